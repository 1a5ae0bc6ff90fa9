import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { ifDefined, isInfinite } from '../../expr/tree/arithmetic.js'
import { findAll, holdsUnknown } from '../../expr/tree/search.js'
import { substitute, substituteUnknowns } from '../../expr/tree/substitute.js'
import { shortNumber } from '../../wording.js'
import { isolate } from '../forms/linear.js'
import { termsIn } from '../forms/terms.js'
import type { Condition, Problem } from '../problem.js'
import { sampledValues, samplesBetween } from './orders.js'

/** A gap below this, relative to the data, is taken for rounding, or for the tail of a profile that was cut off. */
const NEGLIGIBLE = 1e-7

/** Says where the initial values break a boundary condition at the start. The solution is not smooth there. */
export function cornerWarnings(problem: Problem): string[] {
  const time = problem.variables.find(({ name }) => name === problem.time)
  if (problem.kind !== 'partial' || !time || problem.symbols.size > 0 || problem.level) return []
  const starts = initialFormulas(problem)
  const size = Math.max(0, ...[...starts.values()].map((start) => largestValue(start, problem)))
  const warnings = problem.conditions.flatMap((condition) => {
    if (!isCheckable(condition, problem)) return []
    // Data may have no value as they are written, as sin(r)/r at 0: a solver takes their limit.
    const residual = ifDefined(() =>
      substitute(substituteUnknowns(condition.residual, starts), [[time.name, time.from]]),
    )
    const gap = residual && !holdsUnknown(residual) ? largestValue(residual, problem) : 0
    if (!(gap > NEGLIGIBLE * size)) return []
    const corner = `${condition.variable} = ${toText(condition.points[0])}, ${time.name} = ${toText(time.from)}`
    return [
      `The initial and boundary data disagree by ${shortNumber(gap)} at ${corner}, so the solution is not smooth there.`,
    ]
  })
  return [...new Set(warnings)]
}

/** The initial values say nothing of an edge at infinity, or of derivatives in time. */
function isCheckable({ variable, points, residual }: Condition, { time }: Problem): boolean {
  const isPlain = (term: Node): boolean =>
    term.kind === 'unknown' && term.orders[term.variables.indexOf(time ?? '')] === 0
  return variable !== time && !points.some(isInfinite) && termsIn(residual).every(isPlain)
}

/** By unknown, the value that a condition such as u(x, 0) = sin(x) gives it. */
function initialFormulas({ conditions, time }: Problem): Map<string, Node> {
  const formulas = new Map<string, Node>()
  for (const { residual } of conditions.filter(({ variable }) => variable === time)) {
    const [term, ...others] = findAll(residual, 'unknown')
    const value = others.length === 0 && term.orders.every((order) => order === 0) ? isolate(residual, term) : undefined
    if (value) formulas.set(term.name, value)
  }
  return formulas
}

function largestValue(node: Node, { variables }: Problem): number {
  const sizes = sampledValues(
    node,
    variables.map(({ name, from, to }) => [name, samplesBetween(from, to)]),
  ).map(Math.abs)
  return Math.max(0, ...sizes.filter(Number.isFinite))
}
