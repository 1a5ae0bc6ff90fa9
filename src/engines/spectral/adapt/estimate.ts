import { maxNorm } from '../../../numeric/vector.js'
import { decaysOf, type Errors, gapBetween, type Part, scalesOf, worstOf } from './gap.js'
import { HEAD, type Level } from './level.js'
import { isInMargin } from './window.js'

/** The least relative error that is ever aimed at or claimed. */
export const FINEST = 2e-14
/** Errors are taken to fall by no less than this from one grid to the next. */
const SLOWEST = 0.8
/** A difference is put down to the coarser grid if it is within this factor of that grid's last coefficients. */
const EXPLAINED = 30
const SAFETY = 8

/**
 * The difference of two solutions is the error of the coarser, and is given for the finer. While the finer still misses
 * the target, the error is taken to fall as the last coefficients did. No estimate lies below those, nor below what a
 * step was allowed, since two solutions can be wrong alike.
 */
export function estimate(coarse: Level, fine: Level, target: number): Errors {
  const gap = gapBetween(coarse, fine, HEAD * fine.aim.end)
  const scales = scalesOf(fine)
  const bounded = (differences: Float64Array, part: Part, tail = worstOf(decaysOf(fine, [part]))): Float64Array => {
    const before = worstOf(decaysOf(coarse, [part]))
    const ratio = Math.min(worstOf(decaysOf(fine, [part])) / before || 0, SLOWEST)
    const least = Math.max(tail, fine.grid.form.clock ? fine.aim.accuracy : 0, FINEST)
    return differences.map((difference, j) => {
      // Errors that fall by `ratio` from grid to grid leave ratio/(1 - ratio) times the difference.
      const isExplained = tail > 4 * target && difference <= EXPLAINED * before * scales[j]
      const share = Math.max(isExplained ? Math.min(SAFETY * ratio, 1) : 1, tail > target ? ratio / (1 - ratio) : 0)
      return Math.max(share * difference, fine.sizes[j] > 0 ? least * scales[j] : 0)
    })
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
