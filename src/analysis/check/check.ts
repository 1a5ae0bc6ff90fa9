import { TIDYING } from '../../../rules/identities.js'
import { Assumptions, less } from '../../expr/algebra/assumptions.js'
import { closeOperators } from '../../expr/calculus/close.js'
import { splitAtSwitch } from '../../expr/calculus/split.js'
import type { Node } from '../../expr/node.js'
import { Divergence, rewrite } from '../../expr/rewrite/rewrite.js'
import { shorten, vanishes } from '../../expr/simplify/simplify.js'
import { isInfinite, isZero, sumOf, sym } from '../../expr/tree/arithmetic.js'
import { holdsHeld } from '../../expr/tree/held.js'
import { dependsOn, freeSymbols } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import type { Problem } from '../../problem/problem.js'
import { type Claim, type Claims, claimsOf, GAP } from './claims.js'
import { measure } from './measure.js'
import { type Point, samplePoints } from './points.js'

export type Verdict = 'proved' | 'holds' | 'fails'

/** What was found of one equation or condition. */
export interface Finding<Formula = Node> {
  readonly statement: string
  readonly verdict: Verdict
  /** If it holds: the digits to which its terms cancel, at the worst of the points tried. */
  readonly digits?: number
  /** If it fails: left side minus right side, if that has a closed form. On the right side, it mends the statement. */
  readonly residual?: Formula
  /** If it fails: the worst point, and the residual there, if it has a value. */
  readonly at?: Readonly<Record<string, number>>
  readonly value?: number
  /** If it fails for want of a value: why. */
  readonly reason?: string
}

/** A statement whose terms cancel to fewer digits fails. Quadrature may leave an error near this. */
const LEAST_DIGITS = 10

/** Puts the `exact` lines into each equation and condition. */
export function checkProblem(problem: Problem): Finding[] {
  const all = claimsOf(problem)
  const variables = problem.variables.map(({ name }) => name)
  return all.claims.map((claim) => {
    try {
      return examine(claim, all, variables)
    } catch (error) {
      if (error instanceof Divergence) return { statement: claim.statement, verdict: 'fails', reason: error.reason }
      throw error
    }
  })
}

/** The weakest verdict of any statement; with `holds`, the fewest digits too. */
export function overallVerdict(findings: readonly Finding[]): Pick<Finding, 'verdict' | 'digits'> {
  if (findings.some(({ verdict }) => verdict === 'fails')) return { verdict: 'fails' }
  const digits = findings.flatMap((finding) => finding.digits ?? [])
  return digits.length > 0 ? { verdict: 'holds', digits: Math.min(...digits) } : { verdict: 'proved' }
}

function examine(claim: Claim, { solutions, ranges }: Claims, variables: readonly string[]): Finding {
  const { statement, isEquation } = claim
  const assumptions = new Assumptions(ranges)
  const terms = claim.terms.map((term) => closeOperators(term, assumptions))
  if (terms.some(isInfinite)) return { statement, verdict: 'fails', reason: 'the solution is infinite there' }
  const residual = sumOf(terms)
  if (isProved(residual, variables, assumptions)) return { statement, verdict: 'proved' }

  const names = new Set(terms.flatMap((term) => [...freeSymbols(term)]))
  const points = samplePoints([...terms, ...solutions], ranges, variables)
  // A lone term has nothing to cancel against, so it is held against the size of the solution.
  const least = isEquation && terms.filter((term) => !isZero(term)).length > 1 ? 0 : sizeOf(solutions, points)
  const results = (names.size > 0 ? points : points.slice(0, 1)).map((point) => ({
    point,
    ...measure(terms, point, least),
  }))
  const digits = Math.floor(Math.min(...results.map((result) => result.digits)))
  if (digits >= LEAST_DIGITS) return { statement, verdict: 'holds', digits }

  const size = ({ value }: { value: number }): number =>
    Number.isNaN(value) ? Number.POSITIVE_INFINITY : Math.abs(value)
  const { point, value } = results
    .filter((result) => result.digits < LEAST_DIGITS)
    .reduce((a, b) => (size(b) > size(a) ? b : a))
  const at = Object.fromEntries([...point].filter(([name]) => names.has(name)))
  const outcome = Number.isFinite(value) ? { value } : { reason: 'it has no finite value' }
  const isClosed = !holdsHeld(residual) && !dependsOn(residual, GAP)
  return { statement, verdict: 'fails', ...(isClosed && { residual: shorten(residual, assumptions) }), at, ...outcome }
}

/** Each branch of a piecewise residual is proved on its own range. */
function isProved(residual: Node, variables: readonly string[], assumptions: Assumptions): boolean {
  const node = rewrite(residual, TIDYING, assumptions)
  for (const name of variables) {
    const split = splitAtSwitch(node, name, assumptions, (point) =>
      variables.every((other) => !dependsOn(point, other)),
    )
    if (!split) continue
    return (
      isProved(split.before, variables, assumptions.with(less(sym(name), split.point))) &&
      isProved(split.after, variables, assumptions.with(less(split.point, sym(name))))
    )
  }
  return vanishes(node, assumptions)
}

function sizeOf(solutions: readonly Node[], points: readonly Point[]): number {
  const sizes = points.flatMap((point) => solutions.map((solution) => Math.abs(evaluate(solution, point))))
  // The median, since a solution may grow by many orders over its domain.
  return sizes.filter(Number.isFinite).sort((a, b) => a - b)[sizes.length >> 1] ?? 0
}

/** The warning for whoever measures errors against `exact` lines that fail. */
export function doubtsOfExact(findings: readonly Finding[]): string[] {
  const failed = findings.find(({ verdict }) => verdict === 'fails')
  return failed ? [`The exact solution does not satisfy ${failed.statement}, so errors against it mean little.`] : []
}
