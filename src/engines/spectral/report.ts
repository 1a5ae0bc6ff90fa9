import { maxNorm } from '../../numeric/vector.js'
import { shortNumber } from '../../wording.js'
import { placeText } from '../adaptive/form/system.js'
import type { Approximation } from '../approximation.js'
import { scalesOf } from './adapt/gap.js'
import { EARLY } from './adapt/level.js'
import type { Found } from './adapt/search.js'

/** The error, and all that the user must know about it. */
export function reportOn(
  { level, errors, isRough, levelCount }: Found,
  tol: number,
): Pick<Approximation, 'error' | 'warnings' | 'stats'> {
  const { grid, stats, aim } = level
  const { clock, components, variables } = grid.form
  const scales = scalesOf(level)
  const relative = (own: Float64Array): Float64Array => own.map((value, j) => value / scales[j])
  const [early, late] = [maxNorm(relative(errors.early)), maxNorm(relative(errors.late))]
  const leavesOutStart = clock !== undefined && early > tol && (isRough ? early > late : early > 10 * late)
  const error = leavesOutStart ? errors.late : errors.late.map((value, j) => Math.max(value, errors.early[j]))
  const warnings: string[] = []

  if (leavesOutStart) {
    const from = `tol and the error estimate hold from ${clock.name} = ${placeText(clock, EARLY * aim.end)} on`
    const pole = components.find(({ value, regularPart }) => value !== regularPart)
    warnings.push(
      pole
        ? `${pole.name} is unbounded at the start, so ${from}.`
        : `The solution starts rough, so ${from}; before that, the error may reach ${maxNorm(errors.early).toExponential(0)}.`,
    )
  }
  for (const [k, { layout }] of grid.axes.entries())
    if (layout.window)
      warnings.push(
        `The data do not settle towards infinity, so tol and the error estimate hold for ${variables[k].name} in [${layout.window.map(shortNumber).join(', ')}] only.`,
      )
  const shares = relative(error)
  const worst = maxNorm(shares)
  const j = shares.indexOf(worst)
  if (worst > 0.3)
    warnings.push('No digit can be trusted: the solution is too rough or too unstable for the grids that were tried.')
  else if (worst > tol)
    warnings.push(
      `tol was not reached: the error of ${components[j].name} is about ${error[j].toExponential(0)}, or ${worst.toExponential(0)} of its size.`,
    )
  const inTime = clock && { steps: stats.steps, degree: aim.nodeCount - 1 }
  return {
    error,
    warnings,
    stats: { points: grid.shape.join(' x '), grids: levelCount, ...inTime, newtonIterations: stats.newtonIterations },
  }
}
