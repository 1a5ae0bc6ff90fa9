import { type Grid, offsets } from '../space/grid.js'
import type { Layout } from '../space/layout.js'

/** The part of an axis, or of its cells, that may be left out beside a singular point. */
const MARGIN = 1e-3

type Exclusion = (layout: Layout, x: number) => boolean

const masks = new WeakMap<Grid, Map<Exclusion, Int32Array>>()

export const isOutside: Exclusion = ({ window }, x) => window !== undefined && (x < window[0] || x > window[1])

export const isInMargin: Exclusion = (layout, x) =>
  isOutside(layout, x) || singularPoints(layout).some((point) => Math.abs(x - point) < marginOf(layout))

export function singularPoints({ cells }: Layout): number[] {
  return [
    ...new Set(cells.flatMap(({ from, to, singularSide }) => (singularSide ? [singularSide < 0 ? from : to] : []))),
  ]
}

export function marginOf({ anchors }: Layout): number {
  return MARGIN * (anchors[anchors.length - 1] - anchors[0] || 1)
}

/** The largest magnitude of a function on the grid, as far as that is measured. */
export function largestWithin(grid: Grid, values: Float64Array, excludes = isOutside): number {
  const { axes, shape } = grid
  const known = masks.get(grid) ?? new Map<Exclusion, Int32Array>()
  const mask = known.get(excludes) ?? offsets(shape, (k, i) => Number(excludes(axes[k].layout, axes[k].points[i])))
  masks.set(grid, known.set(excludes, mask))
  let largest = 0
  for (let point = 0; point < mask.length; point++)
    if (mask[point] === 0) largest = Math.max(largest, Math.abs(values[point]))
  return largest
}
