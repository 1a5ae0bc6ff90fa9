/**
 * The integrated form. Each component is u = T + I^a φ, where a is its highest order and T its initial part.
 * A term of order b is then that of T plus I^(a-b) φ, so no weight is large and round-off does not grow with the steps.
 */
import { add, isZero, sub, sym, ZERO } from '../../expr/arithmetic.js'
import type { Node } from '../../expr/node.js'
import { substitute } from '../../expr/substitute.js'
import { typicalValue } from '../../problem/symbolic-orders.js'
import { ExponentFinder, type Exponents, isBelow, sameExponents, shifted, unionOf } from './exponents.js'
import type { SteppingForm, Term } from './form.js'
import { knownPart } from './powers.js'

/** The highest order of each component. */
export const heightsOf = ({ components, terms }: SteppingForm): number[] =>
  components.map(({ highest }) => terms[highest].height)

/** a - b. */
function depthOf({ components, terms }: SteppingForm, { component, order, height }: Term): Node {
  const top = terms[components[component].highest]
  return top.height === height ? ZERO : sub(top.order, order)
}

/** The value of each term, given each component's φ and a way to take the integrals of φ. */
export function integratedTerms(
  form: SteppingForm,
  highest: readonly Node[],
  integral: (order: Node, component: number) => Node,
): Node[] {
  return form.terms.map((term) => {
    const depth = depthOf(form, term)
    return add(knownPart(form, term), isZero(depth) ? highest[term.component] : integral(depth, term.component))
  })
}

/** Each round adds the next exponent at least, and only a few are wanted. */
const MOST_ROUNDS = 16

/**
 * The powers of t - t_0 in φ, for all components together, and whether it also holds something that is no power.
 * They are the least set that the equations reproduce. The search ends once those below `bound` have settled.
 */
export function startingExponents(form: SteppingForm, bound: number): { exponents: Exponents; irregular: boolean } {
  // From here on, the variable stands for the time since the start.
  const elapsed = sym(form.variable)
  const values = new Map(form.terms.map((term) => [term.symbol.name, add(knownPart(form, term, elapsed), term.symbol)]))
  const equations = form.equations.map((equation) =>
    substitute(substitute(equation, values.set(form.variable, add(form.from, elapsed))), form.typical),
  )
  const depths = form.terms.map((term) => typicalValue(depthOf(form, term), form.typical))
  let exponents: Exponents = []
  for (let round = 1; ; round++) {
    const ofTerms = form.terms.map(({ symbol }, k) => [symbol.name, shifted(exponents, depths[k])] as const)
    const finder = new ExponentFinder(new Map([...ofTerms, [elapsed.name, [1]]]))
    const found = unionOf(...equations.map((equation) => finder.of(equation)))
    const next = found.filter((exponent) => isBelow(-1, exponent) && isBelow(exponent, bound))
    if (sameExponents(next, exponents) || round === MOST_ROUNDS)
      return { exponents: next, irregular: finder.irregular || (found.length > 0 && !isBelow(-1, found[0])) }
    exponents = next
  }
}
