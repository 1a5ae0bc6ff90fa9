/** An evolution problem on a box, with its operators in time taken apart from what acts in space. */
import { outside } from '../../../error.js'
import { closeOperators } from '../../../expr/calculus/close.js'
import { expandDerivatives } from '../../../expr/calculus/differentiate.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, mul, neg, num, ONE, pow, sub, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { findAll, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { initialValues, timeOf } from '../../../problem/forms/initial-value.js'
import type { Problem } from '../../../problem/problem.js'
import { featureBeyond } from '../../../problem/traits/features.js'
import { largestOrder } from '../../../problem/traits/orders.js'
import { type Typical, typicalValue, typicalValues } from '../../../problem/traits/symbolic-orders.js'
import type { Operator } from '../../march/form/operators.js'
import { type EdgeCondition, edgeConditions } from './conditions.js'

export interface GridAxis {
  readonly name: string
  readonly from: number
  readonly to: number
  readonly periodic: boolean
}

/** One operator in time, on an expression that holds none. */
export interface TimeTerm extends Operator {
  readonly symbol: SymbolNode
  readonly source: Node
  readonly operand: Node
  /** The largest value of the order. */
  readonly height: number
}

export interface GridEquation {
  /** In the coordinates, the time, the unknowns with their space derivatives, and the symbols of `terms`. */
  readonly residual: Node
  /** The highest comes first. */
  readonly terms: readonly TimeTerm[]
}

export interface GridForm {
  readonly problem: Problem
  readonly axes: readonly GridAxis[]
  readonly time: GridAxis
  /** Equation k is the one that advances unknown k. */
  readonly equations: readonly GridEquation[]
  /** For each unknown: its value and its derivatives in time at the start, as many as its order needs. */
  readonly initial: readonly (readonly Node[])[]
  readonly conditions: readonly EdgeCondition[]
  /** Empty unless the problem holds symbols. The heights and the ends are taken at these values. */
  readonly typical: Typical
}

/** The time in the formulas of a grid. */
export const TIME = 'time#'

/** Throws a refusal of code `unsupported` for a problem that has no such form. */
export function gridForm(problem: Problem): GridForm {
  if (problem.variables.length < 2) throw outside('it has no space variable')
  const feature = featureBeyond(problem, 'severalVariables', 'system', 'periodic', 'variableOrder')
  if (feature) throw outside(feature)
  const { name } = timeOf(problem)
  const typical = typicalValues(problem)
  const all = problem.variables.map((variable) => ({
    ...variable,
    from: typicalValue(variable.from, typical),
    to: typicalValue(variable.to ?? variable.from, typical),
  }))
  const equations = problem.equations.map(({ residual }, k) => withTimeTerms(residual, k, problem, typical))
  const initial = initialValues(problem)
  return {
    problem,
    axes: all.filter((axis) => axis.name !== name),
    time: all.filter((axis) => axis.name === name)[0],
    equations: inOrderOfUnknowns(equations, problem.unknowns),
    initial: problem.unknowns.map((unknown) => initial.get(unknown) ?? []),
    conditions: edgeConditions(problem),
    typical,
  }
}

/** The unknown number k at the general point. */
export const plainUnknown = ({ problem }: GridForm, k: number): Node =>
  unknown(
    problem.unknowns[k],
    problem.variables.map(({ name }) => name),
  )

/** The time since the start. */
export const elapsed = ({ problem, time }: GridForm): Node => sub(sym(time.name), timeOf(problem).from)

/** The sum of c_k (t - t_0)^(k - `order`)/Γ(k + 1 - `order`): a Taylor polynomial, or its derivative of that order. */
export function taylorSum(form: GridForm, coefficients: readonly Node[], order: Node = ZERO): Node {
  const term = (coefficient: Node, k: number): Node => {
    const exponent = sub(num(k), order)
    return div(mul(coefficient, pow(elapsed(form), exponent)), call('gamma', add(exponent, ONE)))
  }
  return add(...coefficients.map(term))
}

function withTimeTerms(residual: Node, index: number, problem: Problem, typical: Typical): GridEquation {
  const time = timeOf(problem)
  const terms = new NodeMap<TimeTerm>()
  const holdsTimeOperator = (root: Node): boolean =>
    (['unknown', 'derivative', 'fractional'] as const).some((kind) =>
      findAll(root, kind).some((node) => timeOperator(node, time.name)),
    )
  const change = (node: Node): Node | undefined => {
    if (!holdsUnknown(node)) return closeOperators(node)
    const operator = timeOperator(node, time.name)
    if (!operator && node.kind === 'fractional')
      throw outside(`it has the fractional operator in space ${toText(node)}`)
    if (!operator && node.kind === 'derivative' && holdsTimeOperator(node))
      return replace(expandDerivatives(node), (part) =>
        part.kind === 'derivative' ? refuseNested(node) : change(part),
      )
    if (!operator) return undefined
    if (holdsTimeOperator(operator.operand)) refuseNested(node)
    const order = substitute(operator.order, typical)
    if (holdsUnknown(order) || [...freeSymbols(order)].some((name) => name !== time.name))
      throw outside(`the order of ${toText(node)} varies with more than ${time.name}`)
    const isLag = operator.orderAt === 'lag'
    const range = isLag ? { ...time, from: ZERO, to: sub(time.to ?? ZERO, time.from) } : time
    const height = largestOrder(order, [range]) ?? evaluate(order)
    const operand = replace(operator.operand, change)
    const symbol = sym(`term#${index}#${terms.size}`)
    return terms.obtain(node, () => ({ ...operator, operand, source: node, symbol, height })).symbol
  }
  return { residual: replace(residual, change), terms: terms.values().sort((a, b) => b.height - a.height) }
}

function refuseNested(node: Node): never {
  throw outside(`${toText(node)} has an operator in time under another operator`)
}

function timeOperator(node: Node, time: string): (Operator & { operand: Node }) | undefined {
  const whole = (operand: Node, order: number): ReturnType<typeof timeOperator> =>
    order > 0 ? { name: 'caputo', order: num(order), orderAt: 'current', operand } : undefined
  if (node.kind === 'unknown') {
    const place = node.variables.indexOf(time)
    return whole(unknown(node.name, node.variables, { orders: node.orders.with(place, 0) }), node.orders[place])
  }
  if ((node.kind !== 'derivative' && node.kind !== 'fractional') || node.variable !== time) return undefined
  if (node.kind === 'derivative') return whole(node.operand, node.order)
  const { name, operand, order, orderAt } = node
  return { name: name === 'caputo' ? name : 'rl', order: name === 'fracint' ? neg(order) : order, orderAt, operand }
}

/** Each unknown takes the equation with its highest derivative in time, or failing that, in space. */
function inOrderOfUnknowns(equations: readonly GridEquation[], unknowns: readonly string[]): GridEquation[] {
  const claims = equations.flatMap((equation) => {
    const whole = substitute(
      equation.residual,
      equation.terms.map(({ symbol, operand }) => [symbol.name, operand]),
    )
    const inSpace = findAll(expandDerivatives(whole), 'unknown').map(({ name, orders }) => ({
      equation,
      name,
      rank: -1 / (1 + Math.max(...orders)),
    }))
    const inTime = equation.terms.flatMap(({ operand, height }) =>
      height > 0 ? findAll(operand, 'unknown').map(({ name }) => ({ equation, name, rank: height })) : [],
    )
    return [...inTime, ...inSpace]
  })
  const taken = new Map<string, GridEquation>()
  const free = new Set(equations)
  for (const { equation, name } of claims.sort((a, b) => b.rank - a.rank))
    if (!taken.has(name) && free.delete(equation)) taken.set(name, equation)
  const rest = [...free]
  return unknowns.flatMap((name) => taken.get(name) ?? rest.splice(0, 1))
}
