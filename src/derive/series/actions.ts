/** The terms of an equation as linear maps on series. */
import { LefflerError } from '../../error.js'
import type { IntegralNode, Node, UnknownNode } from '../../expr/node.js'
import { Indeterminates } from '../../expr/polynomial/indeterminates.js'
import { toText } from '../../expr/printing/text.js'
import { asFraction } from '../../expr/simplify/fraction.js'
import {
  add,
  div,
  factorsOf,
  isOne,
  isZero,
  neg,
  num,
  pow,
  productOf,
  sub,
  sym,
  termsOf,
} from '../../expr/tree/arithmetic.js'
import { isAtGeneralPoint, isUnscaled, unknown } from '../../expr/tree/operators.js'
import { dependsOn, holdsUnknown } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import type { Calculus } from '../power-series/calculus.js'
import { Expansion } from '../power-series/expansion.js'
import type { Series } from '../power-series/series.js'

/** A term is the sum of its actions, each applied to the series of its operand. */
export interface Action<T> {
  readonly operand: Node
  apply(series: Series<T>): Series<T>
}

export const isBareUnknown = (node: Node): node is UnknownNode =>
  node.kind === 'unknown' && isAtGeneralPoint(node) && node.orders.every((order) => order === 0)

/** Expands expressions in the variable of `calculus`, with the given series for the unknowns. */
export function expansionWith<T>(calculus: Calculus<T>, seriesOf: (name: string) => Series<T>): Expansion<T> {
  const { algebra, frame } = calculus
  return new Expansion(algebra, [frame.variable], (node, expansion) => {
    if (node.kind === 'unknown' && isBareUnknown(node)) return seriesOf(node.name)
    const actions = actionsOf(node, calculus)
    return actions
      ? algebra.sum(actions.map(({ operand, apply }) => apply(expansion.of(operand))))
      : calculus.ofVariable(node)
  })
}

/** The series of an expression with no unknown. */
export const knownSeries = <T>(calculus: Calculus<T>, node: Node): Series<T> =>
  expansionWith(calculus, () => calculus.algebra.zero).of(node)

const refusal = (node: Node): LefflerError =>
  new LefflerError('unsupported', `${toText(node)} cannot be taken term by term`)

/** Undefined if the node acts point by point. */
export function actionsOf<T>(node: Node, calculus: Calculus<T>): Action<T>[] | undefined {
  switch (node.kind) {
    case 'unknown':
      return [
        { operand: unknown(node.name, node.variables), apply: (series) => valueOfUnknown(node, series, calculus) },
      ]
    case 'derivative':
      return [{ operand: node.operand, apply: (series) => derivativeOf(series, node.variable, node.order, calculus) }]
    case 'fractional': {
      const { name, operand, order, variable } = node
      const isPlain = isUnscaled(node) && equal(node.from, calculus.frame.from) && !dependsOn(order, variable)
      if (variable !== calculus.frame.variable || !isPlain) throw refusal(node)
      if (name === 'caputo') return [{ operand, apply: (series) => calculus.caputo(series, order) }]
      if (name !== 'rl' && name !== 'fracint') throw refusal(node)
      return [{ operand, apply: (series) => calculus.riemannLiouville(series, name === 'rl' ? order : neg(order)) }]
    }
    case 'integral':
      return volterraActions(node, calculus)
    default:
      return undefined
  }
}

function derivativeOf<T>(series: Series<T>, variable: string, order: number, calculus: Calculus<T>): Series<T> {
  const { algebra, frame } = calculus
  if (order === 0) return series
  if (variable === frame.variable) return calculus.caputo(series, num(order))
  const slope = algebra.map(series, (coefficient) => algebra.ring.differentiate(coefficient, variable))
  return derivativeOf(slope, variable, order - 1, calculus)
}

/** A derivative of an unknown, at the general point or at a proportional delay such as t/2. */
function valueOfUnknown<T>(node: UnknownNode, series: Series<T>, calculus: Calculus<T>): Series<T> {
  const { algebra, frame } = calculus
  const derived = node.variables.reduce((u, variable, k) => derivativeOf(u, variable, node.orders[k], calculus), series)
  if (isAtGeneralPoint(node)) return derived
  const place = node.variables.indexOf(frame.variable)
  const ratio = asFraction(div(sub(node.args[place], frame.from), sub(sym(frame.variable), frame.from)))
  const movesOthers = node.args.some((arg, k) => k !== place && !equal(arg, sym(node.variables[k])))
  if (movesOthers || isZero(ratio) || node.variables.some((variable) => dependsOn(ratio, variable))) throw refusal(node)
  const { ring } = algebra
  return algebra.map(derived, (c, n) => ring.mul(c, ring.evaluate(pow(ratio, algebra.exponentOf(derived, n).node))))
}

/** An integral from the start to t, whose operand is a sum of products a(t) k(t - s) b(s). */
function volterraActions<T>(node: IntegralNode, calculus: Calculus<T>): Action<T>[] {
  const { variable, from } = calculus.frame
  const [t, s] = [sym(variable), node.variable]
  if (!equal(node.from, from) || !equal(node.to, t) || s === variable) throw refusal(node)
  const table = new Indeterminates()
  return termsOf(table.toNode(table.fromNode(node.operand))).map((term) => {
    const part = (inT: boolean, inS: boolean): Node =>
      productOf(factorsOf(term).filter((factor) => dependsOn(factor, variable) === inT && dependsOn(factor, s) === inS))
    const kernel = substitute(part(true, true), [[variable, add(sub(t, from), sym(s))]])
    const outside = productOf([part(false, false), part(true, false)])
    if (dependsOn(kernel, s) || holdsUnknown(kernel) || holdsUnknown(outside)) throw refusal(node)
    return {
      operand: substitute(part(false, true), [[s, t]]),
      apply(series) {
        const integral = calculus.convolution(knownSeries(calculus, kernel), series)
        return isOne(outside) ? integral : calculus.algebra.product(knownSeries(calculus, outside), integral)
      },
    }
  })
}
