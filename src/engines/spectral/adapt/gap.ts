import { applyKronecker } from '../../../numeric/kronecker.js'
import { addScaled, maxNorm } from '../../../numeric/vector.js'
import { interpolation } from '../space/axis.js'
import type { Grid } from '../space/grid.js'
import { EARLY, type Level } from './level.js'
import { type Decay, Spectrum } from './spectrum.js'
import { isInMargin, isOutside, largestWithin } from './window.js'

/** The error of each unknown. */
export interface Errors {
  /** In the `EARLY` part of the interval, and after it. */
  readonly early: Float64Array
  readonly late: Float64Array
  /** The late and the early one, away from singular points. */
  readonly inner: Float64Array
  readonly earlyInner: Float64Array
}

export type Part = 'early' | 'late'

/** Where a step is sampled. A polynomial through Radau points is worst at the left end. */
const SAMPLES = [1e-4, 0.6]
/** An unknown is measured against no less than this part of the largest, since it may be zero but for rounding. */
const LEAST_SHARE = 1e-6

/** What the errors of each unknown are measured against. */
export function scalesOf({ sizes }: Level): Float64Array {
  return sizes.map((size) => Math.max(size, LEAST_SHARE * maxNorm(sizes), Number.MIN_VALUE))
}

/** Takes the unknowns on one grid to those on another. */
export function transfer(from: Grid, to: Grid): (values: Float64Array) => Float64Array {
  const matrices = from.axes.map((axis, k) => interpolation(axis, to.axes[k].samples))
  return (values) => applyKronecker(matrices, values)
}

/** The largest difference in each unknown, on the finer grid. Times before `from` are left out. */
export function gapBetween(coarse: Level, fine: Level, from: number): Errors {
  const { grid, aim } = fine
  const move = transfer(coarse.grid, grid)
  const [early, late, inner, earlyInner] = [0, 1, 2, 3].map(() => new Float64Array(fine.sizes.length))
  const times = aim.times ?? [
    ...fine.trajectory.pieces.flatMap(({ origin, offset, length }) => SAMPLES.map((u) => origin + offset + u * length)),
    aim.end,
  ]
  for (const time of grid.form.clock ? times.filter((own) => own >= from) : [aim.end]) {
    const difference = move(coarse.at(time))
    addScaled(difference, -1, fine.at(time))
    const [errors, away] = time < EARLY * aim.end ? [early, earlyInner] : [late, inner]
    for (const j of errors.keys()) {
      const own = difference.subarray(j * grid.size, (j + 1) * grid.size)
      errors[j] = Math.max(errors[j], largestWithin(grid, own))
      away[j] = Math.max(away[j], largestWithin(grid, own, isInMargin))
    }
  }
  return { early, late, inner, earlyInner }
}

/** By axis and cell, over all unknowns and the given parts of the interval. A cell outside a window follows the last inside. */
export function decaysOf(level: Level, parts: readonly Part[]): Decay[][] {
  const scales = scalesOf(level)
  return level.grid.axes.map((axis, k) => {
    const total = new Spectrum(axis)
    for (const part of parts) for (const [j, scale] of scales.entries()) total.merge(level.spectra[part][j][k], scale)
    const decays = total.decays()
    const { layout } = axis
    const inside = [...decays.keys()].filter(
      (cell) => !isOutside(layout, (layout.cells[cell].from + layout.cells[cell].to) / 2),
    )
    return decays.map((_, cell) => decays[Math.min(Math.max(cell, inside[0]), inside[inside.length - 1])])
  })
}

export const worstOf = (decays: readonly (readonly Decay[])[]): number =>
  Math.max(...decays.flat().map(({ error }) => error))
