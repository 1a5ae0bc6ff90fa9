/** The option `n` of the methods that run on grids. */
import type { GridForm } from '../../engines/grid/form/form.js'
import { Mesh } from '../../engines/grid/mesh.js'
import type { Problem } from '../../problem/problem.js'
import { mapResolution, optional, type Resolution, resolution, sizesAlong } from '../options.js'

const DEFAULT_INTERVALS = [64, 32, 16]

export const INTERVALS = optional(
  resolution('the intervals along each space variable: 64, 32 or 16 in one, two or three dimensions', 0, {
    least: 2,
    most: 2 ** 27,
  }),
)

const orDefault = (n: Resolution | undefined, { variables }: Problem): Resolution =>
  n ?? DEFAULT_INTERVALS[variables.length - 2]

export function meshOf(form: GridForm, n: Resolution | undefined): Mesh {
  const names = form.axes.map(({ name }) => name)
  return new Mesh(form, sizesAlong(orDefault(n, form.problem), names))
}

export const twiceTheIntervals = (n: Resolution | undefined, problem: Problem): Resolution =>
  mapResolution(orDefault(n, problem), (size) => 2 * size)

/** The factor on the steps that keeps an explicit scheme of this order in time stable when the spacing is halved. */
export function stepFactor(form: GridForm, order: number): number {
  const { halo } = meshOf(form, 1024).lattice
  return Math.max(2, 2 ** ((2 * Math.max(...halo)) / order))
}
