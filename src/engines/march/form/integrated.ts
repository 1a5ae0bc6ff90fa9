/**
 * The integrated form. Each component is u = T + I^a φ, where a is its highest order and T its initial part.
 * A term of order b is then that of T plus I^(a-b) φ, so no weight is large and round-off does not grow with the steps.
 */
import { jacobian } from '../../../compile/jacobian.js'
import { closeOperators } from '../../../expr/calculus/close.js'
import type { Node } from '../../../expr/node.js'
import { add, isZero, sub, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { bracketedRoot } from '../../../numeric/solvers/roots.js'
import { typicalValue } from '../../../problem/traits/symbolic-orders.js'
import { ExponentFinder, type Exponents, isBelow, sameExponents, shifted, unionOf } from './exponents.js'
import type { SteppingForm, Term } from './form.js'
import { knownPart } from './powers.js'

/** How far a term's order lies below the highest of its component. */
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

interface Start {
  readonly exponents: Exponents
  /** The lowest power that the equations ask for, even if it cannot be integrated. */
  readonly lowest: number
  readonly irregular: boolean
}

/** Each round adds the next exponent at least, and only a few are wanted. */
const MOST_ROUNDS = 16

/**
 * The powers of t - t_0 in φ, for all components together, and whether it also holds something that is no power.
 * They are the least set that the equations reproduce. The search ends once those below `bound` have settled.
 */
export function startingExponents(form: SteppingForm, bound: number): Start {
  const equations = sinceStart(form)
  const depths = form.terms.map((term) => typicalValue(depthOf(form, term), form.typical))
  const finderFor = (ofTerm: (depth: number) => Exponents): ExponentFinder =>
    new ExponentFinder(
      new Map(form.terms.map(({ symbol }, k) => [symbol.name, ofTerm(depths[k])])).set(form.variable, [1]),
    )
  const lagWith = (equation: Node, ofTerm: (depth: number) => Exponents): number =>
    lagOf(form, equation, depths, finderFor(ofTerm))
  const lags = equations.map((equation) => lagWith(equation, () => [0]))
  if (equations.length === 1) {
    const [forcing] = finderFor(() => []).of(equations[0])
    lags[0] = balancedLag(forcing, lags[0], (lowest) => lagWith(equations[0], (depth) => [lowest + depth]))
  }
  let exponents: Exponents = []
  for (let round = 1; ; round++) {
    const finder = finderFor((depth) => shifted(exponents, depth))
    const found = unionOf(...equations.map((equation, row) => shifted(finder.of(equation), -lags[row])))
    const next = found.filter((exponent) => isBelow(-1, exponent) && isBelow(exponent, bound))
    const [lowest = Number.POSITIVE_INFINITY] = found
    if (sameExponents(next, exponents) || round === MOST_ROUNDS)
      return { exponents: next, lowest, irregular: finder.irregular || !isBelow(-1, lowest) }
    exponents = next
  }
}

/** The equations with the variable as the time since the start, and each term's symbol as the part that φ gives. */
function sinceStart(form: SteppingForm): Node[] {
  const elapsed = sym(form.variable)
  const values = new Map(form.terms.map((term) => [term.symbol.name, add(knownPart(form, term, elapsed), term.symbol)]))
  values.set(form.variable, add(form.from, elapsed))
  const closed = (node: Node): Node | undefined => (node.kind === 'integral' ? closeOperators(node) : undefined)
  return form.equations.map((equation) => substitute(substitute(replace(equation, closed), values), form.typical))
}

/**
 * By how much the powers of an equation exceed those of φ. It is 0 unless the factor of each highest derivative vanishes
 * at the start: in t y'' + 2 y' = f(t) it is 1.
 */
function lagOf({ terms }: SteppingForm, equation: Node, depths: readonly number[], finder: ExponentFinder): number {
  const slopes = jacobian(
    [equation],
    terms.map(({ symbol }) => symbol),
  )
  if (!slopes.some(({ column }) => depths[column] === 0)) return 0
  return Math.max(0, Math.min(...slopes.map(({ column, slope }) => (finder.of(slope)[0] ?? 0) + depths[column])))
}

/**
 * In φ^3 = t^6 the factor vanishes with φ itself, so the lag grows with φ's lowest power. That power and its lag add up
 * to the lowest power of the forcing. `least` is the lag if no term vanishes at the start.
 */
function balancedLag(forcing: number, least: number, lagAt: (lowest: number) => number): number {
  const excess = (lowest: number): number => lowest + lagAt(lowest) - forcing
  if (!isBelow(least, forcing) || !isBelow(least, lagAt(forcing)) || !(excess(0) < 0)) return least
  return lagAt(bracketedRoot(excess, 0, forcing, Number.EPSILON))
}
