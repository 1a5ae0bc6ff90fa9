/** What a stepping method must say of equations that are singular at the start. */

import { isBelow } from '../../engines/march/form/exponents.js'
import { hasVariableOrder, heightsOf, type SteppingForm } from '../../engines/march/form/form.js'
import { startingExponents } from '../../engines/march/form/integrated.js'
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
  const place = `The equations are infinite at ${variable} = ${shortNumber(evaluate(from))}`
  const vague = [`${place}, so the order may be far below 1; use auto.`]
  if (terms.some((term) => hasVariableOrder(form, term))) return vague
  const { exponents, irregular } = startingExponents(form, 0)
  if (exponents.length === 0) return irregular ? vague : []
  const order = exponents[0] + Math.min(...heightsOf(form).filter((height) => height > 0), 1)
  return [isBelow(0, order) ? `${place}, so the order may fall to ${shortNumber(order)}; use auto or gear.` : SWAMPED]
}
