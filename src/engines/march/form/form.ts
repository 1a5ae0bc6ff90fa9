/** An initial value problem as equations in t and in terms, each of which is linear in one function. */

import { outside } from '../../../error.js'
import { expandDerivatives } from '../../../expr/calculus/differentiate.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { isZero, sub, sumOf, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, holdsUnknown } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { initialData } from '../../../problem/forms/initial-value.js'
import { isTerm } from '../../../problem/forms/terms.js'
import type { Problem } from '../../../problem/problem.js'
import { featureBeyond } from '../../../problem/traits/features.js'
import { largestOrder } from '../../../problem/traits/orders.js'
import { type Typical, typicalValues } from '../../../problem/traits/symbolic-orders.js'
import { type Operator, unwrap } from './operators.js'
import { InitialPowers, type Power } from './powers.js'

/** An unknown, or an expression that stands under an operator and so gets an equation of its own. */
export interface Component {
  readonly name: string
  /** The terms that are the component itself, and its derivative of highest order. */
  readonly plain: number
  readonly highest: number
  /** The part that the initial data give. */
  readonly powers: readonly Power[]
  /** Its value at the start, where the data give a finite one. */
  readonly initial?: Node
}

export interface Term {
  readonly symbol: SymbolNode
  /** As it stands in the problem. */
  readonly source: Node
  readonly component: number
  /** Innermost first. */
  readonly operators: readonly Operator[]
  /** Their orders added up, and the largest value of that sum. An integral's order is negative. */
  readonly order: Node
  readonly height: number
}

export interface SteppingForm {
  readonly variable: string
  readonly from: Node
  readonly to: number
  /** The problem's unknowns come first. */
  readonly components: readonly Component[]
  readonly unknowns: number
  readonly terms: readonly Term[]
  readonly equations: readonly Node[]
  /** Empty unless the problem holds symbols. The heights and `to` are taken at these values. */
  readonly typical: Typical
}

export const hasVariableOrder = ({ variable }: SteppingForm, { order }: Term): boolean => dependsOn(order, variable)

/** The highest order of each component. */
export const heightsOf = ({ components, terms }: SteppingForm): number[] =>
  components.map(({ highest }) => terms[highest].height)

/** A method asks twice: to see whether it fits, and to solve. */
const forms = new WeakMap<Problem, SteppingForm>()

/** Throws a refusal of code `unsupported` for a problem that has no such form. */
export function steppingForm(problem: Problem): SteppingForm {
  const form = forms.get(problem) ?? deriveForm(problem)
  forms.set(problem, form)
  return form
}

function deriveForm(problem: Problem): SteppingForm {
  const [{ name: variable, from, to = from }] = problem.variables
  if (problem.kind === 'boundary-value') throw outside('it is not an initial value problem')
  // A value such as y(0) counts as a shift, but the initial data may give it.
  const feature = featureBeyond(problem, 'system', 'variableOrder', 'shift')
  if (feature) throw outside(feature)

  const data = problem.conditions.length > 0 ? initialData(problem) : new NodeMap<Node>()
  const typical = typicalValues(problem)
  const [start, end] = [from, to].map((point) => substitute(point, typical))
  const operands: Node[] = problem.unknowns.map((name) => unknown(name, [variable]))
  const places = new NodeMap(operands.map((operand, k) => [operand, k] as const))
  const known = new NodeMap<Term>()
  const termFor = (source: Node): Term =>
    known.obtain(source, () => {
      const { operand, operators } = unwrap(source, variable)
      const component = places.obtain(operand, () => operands.push(operand) - 1)
      const order = sumOf([ZERO, ...operators.map((operator) => operator.order)])
      const isLag = operators.some(({ orderAt }) => orderAt === 'lag')
      const range = { ...problem.variables[0], from: isLag ? ZERO : start, to: isLag ? sub(end, start) : end }
      const height = largestOrder(substitute(order, typical), [range]) ?? evaluate(order)
      return { symbol: sym(`z#${known.size}`), source, component, operators, order, height }
    })
  const inTerms = (root: Node): Node =>
    replace(root, (node) =>
      holdsUnknown(node) ? (data.get(node) ?? (isTerm(node) ? termFor(node).symbol : undefined)) : node,
    )

  const equations = problem.equations.map(({ residual }) => inTerms(expandDerivatives(residual)))
  for (let k = problem.unknowns.length; k < operands.length; k++) {
    const meaning = inTerms(operands[k])
    equations.push(sub(termFor(operands[k]).symbol, meaning))
  }
  const used = known.size
  const plains = operands.map(termFor)
  const terms = known.values()
  const initial = new InitialPowers(problem, data, typical)
  const components = plains.map((plain, k): Component => {
    const own = terms.slice(0, used).filter(({ component }) => component === k)
    const top = own.reduce((best, term) => (term.height > best.height ? term : best), own[0] ?? plain)
    const name = problem.unknowns[k] ?? 'w'
    return { name, plain: terms.indexOf(plain), highest: terms.indexOf(top), ...initial.of(operands[k], top) }
  })
  if (equations.some(isZero)) throw outside('one of its equations holds for every function')
  return { variable, from, to: evaluate(end), components, unknowns: problem.unknowns.length, terms, equations, typical }
}
