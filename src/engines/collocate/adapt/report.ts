/** What the user must be told of a solution. */

import { LefflerError } from '../../../error.js'
import { num, sub } from '../../../expr/tree/arithmetic.js'
import { unknown } from '../../../expr/tree/operators.js'
import { shortNumber } from '../../../wording.js'
import { shortfall } from '../../shortfall.js'
import { legendreBasis } from '../bases/legendre.js'
import type { Equation } from '../index.js'
import { createSpace } from '../space.js'
import { assemble } from '../system.js'
import type { Restated } from './form/restated.js'
import type { Lengthened } from './infinite/beyond.js'
import type { Setup } from './setup.js'

export function warningsOf({ variable, unknowns, toOld }: Restated, solution: Lengthened, tol: number): string[] {
  const { margins, relative, roundingError, horizon } = solution
  const warnings = margins.map(({ at, width, isUnbounded }) => {
    const distances = [at - width, at + width].map((x) => Math.abs(toOld(x) - toOld(at))).filter(Number.isFinite)
    const distance = Math.max(...distances) || width
    const cause = isUnbounded
      ? 'is unbounded'
      : jumpsAt(solution, at)
        ? 'jumps away from its value'
        : 'is too steep to resolve'
    return `The solution ${cause} at ${variable} = ${shortNumber(toOld(at))}, so tol and the error estimate leave out a distance of ${distance.toExponential(0)} from there.`
  })
  if (horizon)
    warnings.push(
      `The solution was not seen to settle far out, and may not meet its conditions there, so tol and the error estimate hold only as far as ${variable} = ${shortNumber(toOld(horizon))}.`,
    )
  const names = unknowns.filter(({ isAuxiliary }) => !isAuxiliary).map(({ name }) => name)
  const cause = roundingError > Math.max(relative / 30, 1e-13) ? ', as the problem is ill-conditioned' : ''
  return [...warnings, ...shortfall(names, solution, tol, cause)]
}

/** True if an unknown changes within the smallest cells and then hardly at all, as where it cannot keep a given value. */
function jumpsAt({ cells, curves, sizes }: Lengthened, at: number): boolean {
  return cells.some(({ from, to, tip }) => {
    const step = tip?.at === at ? from + to - 2 * at : 0
    return sizes.some((size, j) => {
      const [own, near, far] = [0, 1e5, 1e7].map((factor) => curves[j](at + factor * step))
      return Math.abs(near - own) > Math.max(size / 100, 10 * Math.abs(far - near))
    })
  })
}

/** A condition that was set aside may be missed by this many times the error. It may hold derivatives. */
const SLACK = 1e4

/** Refuses a solution that does not meet the conditions that were set aside. */
export function checkSpare(setup: Setup & { spare: readonly Equation[] }, { pieces, errors, sizes }: Lengthened): void {
  const { variable, hinge, spare } = setup
  const order = setup.unknowns.find(({ name }) => name === hinge?.name)?.order ?? 0
  const sides = ([-1, 1] as const).map((side) =>
    unknown(hinge?.name ?? '', [variable], { args: [num(hinge?.at ?? 0)], orders: [order - 1], sides: [side] }),
  )
  const equations: Equation[] = [...spare, ...(hinge ? [{ residual: sub(sides[0], sides[1]) }] : [])]
  const unknowns = pieces.map(({ mesh, series }, j) => ({
    name: setup.unknowns[j].name,
    bases: [
      legendreBasis(
        mesh,
        series.map(({ length }) => length - 1),
      ),
    ],
  }))
  const misses = new Float64Array(equations.length)
  assemble(equations, createSpace({ unknowns })).residual(
    Float64Array.from(pieces.flatMap(({ series }) => series.flatMap((terms) => [...terms]))),
    misses,
  )
  const allowed = SLACK * Math.max(...errors, 1e-12 * Math.max(...sizes))
  const missed = misses.findIndex((miss) => !(Math.abs(miss) <= allowed))
  if (missed < 0) return
  const reason =
    'there are more conditions than the orders need, and no solution was found that meets them all; remove or correct one'
  throw new LefflerError('diverged', reason, equations[missed].span)
}
