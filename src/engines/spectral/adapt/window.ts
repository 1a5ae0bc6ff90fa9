import { maxNorm } from '../../../numeric/vector.js'
import { type Grid, offsets } from '../space/grid.js'
import type { Layout } from '../space/layout.js'

const outsideByGrid = new WeakMap<Grid, Int32Array>()

export const isOutside = ({ window }: Layout, x: number): boolean =>
  window !== undefined && (x < window[0] || x > window[1])

/** The largest magnitude of a function on the grid, as far as that is measured. */
export function largestWithin(grid: Grid, values: Float64Array): number {
  const { axes, shape } = grid
  if (axes.every(({ layout }) => !layout.window)) return maxNorm(values)
  const outside =
    outsideByGrid.get(grid) ?? offsets(shape, (k, i) => Number(isOutside(axes[k].layout, axes[k].points[i])))
  outsideByGrid.set(grid, outside)
  return maxNorm(values.map((value, point) => (outside[point] ? 0 : value)))
}
