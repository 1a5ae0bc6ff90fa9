import { maxNorm } from '../../../numeric/vector.js'
import { decaysOf, type Errors, gapBetween, type Part, scalesOf, worstOf } from './gap.js'
import { HEAD, type Level } from './level.js'
import { isInMargin } from './window.js'

/** The least relative error that is ever aimed at or claimed. */
export const FINEST = 2e-14
/** Errors are taken to fall by no less than this from one grid to the next. */
const SLOWEST = 0.8

/**
 * The difference of two solutions is the error of the coarser, and is given for the finer. Where the coefficients fall
 * slowly from one to the other, it is raised by what is still to come. No estimate lies below the last coefficients,
 * nor below what a step was allowed, since two solutions can be wrong alike.
 */
export function estimate(coarse: Level, fine: Level, target: number): Errors {
  const gap = gapBetween(coarse, fine, HEAD * fine.aim.end)
  const scales = scalesOf(fine)
  const bounded = (differences: Float64Array, part: Part, tail = worstOf(decaysOf(fine, [part]))): Float64Array => {
    const ratio = Math.min(worstOf(decaysOf(fine, [part])) / worstOf(decaysOf(coarse, [part])) || 0, SLOWEST)
    const rest = tail > target ? Math.max(1, ratio / (1 - ratio)) : 1
    const least = Math.max(tail, fine.grid.form.clock ? fine.aim.accuracy : 0, FINEST)
    return differences.map((difference, j) => Math.max(rest * difference, fine.sizes[j] > 0 ? least * scales[j] : 0))
  }
  return {
    early: bounded(gap.early, 'early'),
    late: bounded(gap.late, 'late'),
    inner: bounded(gap.inner, 'late', innerTail(fine, 'late')),
    earlyInner: bounded(gap.earlyInner, 'early', innerTail(fine, 'early')),
  }
}

function innerTail(level: Level, part: Part): number {
  const reaching = decaysOf(level, [part]).map((decays, k) => {
    const { layout } = level.grid.axes[k]
    return decays.filter(
      (_, cell) => !isInMargin(layout, layout.cells[cell].from) || !isInMargin(layout, layout.cells[cell].to),
    )
  })
  return worstOf(reaching)
}

/** The largest of these errors, relative to the size of its unknown. */
export function relativeError(level: Level, errors: Float64Array): number {
  return maxNorm(scalesOf(level).map((scale, j) => errors[j] / scale))
}
