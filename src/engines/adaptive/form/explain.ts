import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { findAll } from '../../../expr/tree/search.js'
import { children } from '../../../expr/tree/structure.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { shortNumber } from '../../../wording.js'
import type { Signal } from './circuit.js'
import type { Translation } from './translate.js'

/** The innermost part of the equations that has no finite value, as the user wrote it. */
export function undefinedPart(translation: Translation, values: ReadonlyMap<string, number>): string | undefined {
  const isDefined = (node: Node): boolean => Number.isFinite(evaluate(node, values))
  const culprit = (node: Node): Node => {
    const parts =
      node.kind === 'piecewise'
        ? [node.branches.find(({ when }) => evaluate(when, values) !== 0)?.value ?? node.otherwise]
        : children(node)
    const inner = parts.find((part) => !isDefined(part))
    return inner ? culprit(inner) : node
  }
  const equation = translation.circuit.equations.find((formula) => !isDefined(formula))
  const part = equation && culprit(equation)
  if (!part || part.kind === 'symbol') return undefined
  return toText(translation.inUsersTerms(part))
}

/** Why a signal does not start from its initial value, but from `limit` if that is known. */
export function inconsistency({ problem, clock }: Translation, { watchedAs, initial }: Signal, limit?: number): string {
  const operators = findAll(
    problem.equations.map(({ residual }) => residual),
    'fractional',
  )
  const place = clock.place(0)
  const target = limit === undefined ? 'at once' : `to ${shortNumber(limit)}`
  const jump = `${watchedAs} would jump from ${shortNumber(initial)} ${target}`
  const bounded = operators.find(({ name }) => name === 'cf' || name === 'abc')
  if (bounded)
    return (
      `there is no continuous solution: ${bounded.name} is 0 at ${place} and the rest of its equation is not, so ${jump}; ` +
      'make the right side vanish at the start, or use caputo'
    )
  const cure = operators.some(({ name }) => name === 'rl')
    ? 'with rl, give the initial value of a fracint, or use caputo'
    : 'give initial values that agree with the equations'
  return `there is no continuous solution: at ${place}, ${jump}; ${cure}`
}
