/** What a stepping method must say of equations that are singular at the start. */

import { isBelow } from '../../engines/march/form/exponents.js'
import { heightsOf, type SteppingForm, type Term } from '../../engines/march/form/form.js'
import { startingExponents } from '../../engines/march/form/integrated.js'
import { ZERO } from '../../expr/tree/arithmetic.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { shortNumber } from '../../wording.js'

const SWAMPED = 'The equations are so singular at the start that the solution may not take its initial values.'

/** For a method with starting weights. */
export function singularStartWarnings(
  form: SteppingForm,
  order: number,
  { exponents, irregular }: ReturnType<typeof startingExponents>,
): string[] {
  const warnings: string[] = []
  if (irregular)
    warnings.push(
      `The equations are singular at the start in a way that starting weights cannot follow, so the order is below ${order}, or there is no solution.`,
    )
  // The lowest power of I^a φ must lie above every power that the initial data give.
  const swampsData = (a: number): boolean => a > 0 && !isBelow(Math.ceil(a) - 1, exponents[0] + a)
  if (exponents.length > 0 && form.components.every(({ initial }) => initial) && heightsOf(form).every(swampsData))
    warnings.push(SWAMPED)
  return warnings
}

/** Any value will do for a term, if no function is likely to have a pole there. */
const SOME_VALUE = 0.618

/** For a method with none. A forcing like t^γ, γ < 0, leaves it the order γ + alpha near the start. */
export function infiniteStartWarnings(form: SteppingForm): string[] {
  const { variable, from, terms, equations } = form
  const start = terms.map(({ symbol }): [string, number] => [symbol.name, SOME_VALUE])
  start.push([variable, evaluate(from)])
  if (equations.every((equation) => Number.isFinite(evaluate(equation, start)))) return []
  const frozen = terms.map((term) => withFirstOrder(term, form))
  const { lowest } = startingExponents({ ...form, terms: frozen }, 0)
  if (!isBelow(lowest, 0)) return []
  const heights = form.components.map(({ highest }) => evaluate(frozen[highest].order))
  const order = lowest + Math.min(1, ...heights.filter((height) => height > 0))
  if (!isBelow(0, order)) return [SWAMPED]
  return [`The equations are infinite at the start, so there the order may fall to ${shortNumber(order)}; use auto.`]
}

/** A term of one operator at most, with a variable order held at its value at the start. */
function withFirstOrder(term: Term, { variable, from }: SteppingForm): Term {
  const order = substitute(term.order, [[variable, term.operators[0]?.orderAt === 'lag' ? ZERO : from]])
  return { ...term, order, operators: term.operators.map((operator) => ({ ...operator, order })) }
}
