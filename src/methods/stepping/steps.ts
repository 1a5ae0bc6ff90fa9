/** The option `steps`, and what a run of equal steps needs before its first. */

import { hasVariableOrder, type SteppingForm } from '../../engines/march/form/form.js'
import { outside } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { typicalValue } from '../../problem/traits/symbolic-orders.js'
import { whole } from '../options.js'

export const STEPS = whole('the number of equal time steps', 1024)

export const withTwiceTheSteps = <Options extends { readonly steps: number }>(options: Options): Options => ({
  ...options,
  steps: 2 * options.steps,
})

export function withConstantOrders(form: SteppingForm): SteppingForm {
  if (form.terms.some((term) => hasVariableOrder(form, term))) throw outside('it has a variable order')
  return form
}

/** Where Newton's method first looks for each component: its initial value, else the user's guess, else 0. */
export function firstGuesses(
  { components, variable, from, unknowns, typical }: SteppingForm,
  guess: ReadonlyMap<string, Node> = new Map(),
): number[] {
  return components.map(({ name, initial }, k) => {
    const start = initial ?? (k < unknowns ? guess.get(name) : undefined)
    return start ? evaluate(substitute(start, typical), [[variable, typicalValue(from, typical)]]) : 0
  })
}
