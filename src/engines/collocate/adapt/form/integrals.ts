/** Operators that have no rows of their own, written out as integrals. */

import { differentiate } from '../../../../expr/calculus/differentiate.js'
import type { FractionalNode, Node } from '../../../../expr/node.js'
import {
  add,
  div,
  factorsOf,
  isOne,
  mul,
  neg,
  num,
  ONE,
  pow,
  sub,
  sumOf,
  sym,
  TWO,
  termsOf,
  wholeValue,
  ZERO,
} from '../../../../expr/tree/arithmetic.js'
import { call, comparison, piecewise } from '../../../../expr/tree/call.js'
import { fractional, integral, isIntegralOperator, isRightSided, terminalOf } from '../../../../expr/tree/operators.js'
import { mapUpwards, replace } from '../../../../expr/tree/rebuild.js'
import { dependsOn, freeSymbols, freshName, holdsUnknown } from '../../../../expr/tree/search.js'
import { equal } from '../../../../expr/tree/structure.js'
import { substitute } from '../../../../expr/tree/substitute.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { unitGaussJacobi } from '../../../../numeric/quadrature/gauss.js'
import { termsIn } from '../../../../problem/forms/terms.js'
import { conditionsFor, largestOrder } from '../../../../problem/traits/orders.js'
import { singularIntegrand } from '../../sampling/integrand.js'
import { cannotCollocate, held } from '../../sampling/operators.js'
import type { Restated } from './restated.js'

export function asIntegrals(root: Node, form: Restated, isChosen: (node: FractionalNode) => boolean): Node {
  return mapUpwards(root, (node) => (node.kind === 'fractional' && isChosen(node) ? writtenOut(node, form) : node))
}

/** The converse: Abel's kernel on a bare unknown is a fractional integral, whose rows are far cheaper than quadrature. */
export function withAbelOperators(root: Node, { variable, from, to }: Restated): Node {
  const x = sym(variable)
  return replace(root, (node) => {
    const singular = node.kind === 'integral' && singularIntegrand(node.operand, node)
    if (node.kind !== 'integral' || !singular || !equal(singular.at, x) || freeSymbols(singular.power).size > 0)
      return undefined
    const [term, other] = factorsOf(singular.rest).filter((factor) => dependsOn(factor, node.variable))
    if (other || term?.kind !== 'unknown' || !equal(term.args[0], sym(node.variable))) return undefined
    const order = add(singular.power, ONE)
    const [hasLeft, hasRight] = [equal(node.from, from), equal(node.to, to)]
    const orientation = evaluate(singular.orientation, [[variable, Number.NaN]])
    const isLeftSound = hasLeft ? orientation <= 0 : equal(node.from, x)
    const isRightSound = hasRight ? orientation >= 0 : equal(node.to, x)
    if (!(isLeftSound && isRightSound && evaluate(order) > 0)) return undefined
    const fields = { operand: substitute(term, [[node.variable, x]]), variable, order, from, to }
    const sides = add(
      hasLeft ? fractional({ ...fields, name: 'fracint' }) : ZERO,
      hasRight ? fractional({ ...fields, name: 'fracint_right' }) : ZERO,
    )
    return mul(div(singular.rest, term), call('gamma', order), sides)
  })
}

/** True for an operator with a scale, and for a Riemann-Liouville derivative of more than a bare unknown. */
export function lacksRows({ name, variable, operand, order, scale, weight }: FractionalNode): boolean {
  if (!equal(scale, sym(variable))) return true
  const isBare =
    isOne(weight) &&
    termsOf(operand).every((term) => termsIn(term).every((part) => !dependsOn(div(term, part), variable)))
  return (
    name.startsWith('rl') &&
    freeSymbols(order).size === 0 &&
    wholeValue(order) === undefined &&
    holdsUnknown(operand) &&
    !isBare
  )
}

/** 1/w (d/dz)^count (w f), in the direction in which the operator runs. */
export function scaledDerivative({ name, variable, scale, weight }: FractionalNode, f: Node, count: number): Node {
  const slope = mul(num(isRightSided(name) ? -1 : 1), differentiate(scale, variable))
  let result = mul(weight, f)
  for (let k = 0; k < count; k++) result = div(differentiate(result, variable), slope)
  return div(result, weight)
}

function writtenOut(node: FractionalNode, form: Restated): Node {
  const { name, variable, order, weight, scale, orderAt } = node
  const isRiemann = name.startsWith('rl')
  if (!(name.startsWith('caputo') || isIntegralOperator(name) || (isRiemann && !dependsOn(order, variable))))
    throw cannotCollocate(node, 'is beyond the default solver')
  const [x, terminal] = [sym(variable), terminalOf(node)]
  if (isIntegralOperator(name)) return memoryOf(node, order, 0, terminal, x)
  const [from, to] = orderAt === 'lag' ? [ZERO, sub(form.to, form.from)] : [form.from, form.to]
  const count = conditionsFor(largestOrder(order, [{ name: variable, from, to, periodic: false }]) ?? 1)
  const mu = sub(num(count), order)
  if (equal(mu, ZERO)) return scaledDerivative(node, node.operand, count)
  if (!isRiemann) return memoryOf(node, mu, count, terminal, x)
  // By parts only from halfway, since the derivatives may be singular at the terminal; but no jump is to count.
  const middle = form.interfaces.length > 0 ? terminal : div(add(terminal, x), TWO)
  const sign = isRightSided(name) ? -1 : 1
  const distance = mul(num(sign), sub(x, middle), meanSlope(scale, variable, middle))
  const endTerms = Array.from({ length: count }, (_, k) => {
    const value = held(mul(weight, scaledDerivative(node, node.operand, k)), variable, middle, sign)
    return div(mul(value, pow(distance, sub(num(k), order))), mul(weight, call('gamma', sub(num(k + 1), order))))
  })
  return add(memoryOf(node, neg(order), 0, terminal, middle), ...endTerms, memoryOf(node, mu, count, middle, x))
}

/** The part from `far` to `near` of the operator's integral of order `order`, of its operand's `count`-th derivative. */
function memoryOf(node: FractionalNode, order: Node, count: number, far: Node, near: Node): Node {
  const { variable, weight, scale, orderAt } = node
  const past = freshName('s', [node])
  const [x, s, isRight] = [sym(variable), sym(past), isRightSided(node.name)]
  const lag = isRight ? sub(s, x) : sub(x, s)
  const [mu, nearMu] = [{ current: x, lag, past: s }[orderAt], orderAt === 'lag' ? ZERO : x].map((point) =>
    substitute(order, [[variable, point]]),
  )
  // The kernel is the power that it has at s = x, which quadrature takes as a weight, times a bounded rest.
  const rests = [pow(meanSlope(scale, variable, s), sub(mu, ONE)), pow(lag, sub(mu, nearMu))]
  const density = mul(differentiate(scale, variable), weight, scaledDerivative(node, node.operand, count))
  const integrand = mul(
    pow(lag, sub(nearMu, ONE)),
    ...rests.map((rest) => (isOne(rest) ? rest : held(rest, past, s))),
    div(substitute(density, [[variable, s]]), call('gamma', mu)),
  )
  return div(isRight ? integral(integrand, past, near, far) : integral(integrand, past, far, near), weight)
}

/** Where z(x) - z(s) is less than this part of z(x), it would lose digits. */
const CANCELLING = 1e-2
const SLOPE_POINTS = 4

/** (z(x) - z(s))/(x - s); where that cancels, the mean of z' by Gauss's rule. */
function meanSlope(scale: Node, variable: string, s: Node): Node {
  const x = sym(variable)
  if (equal(scale, x)) return ONE
  const z = sumOf(termsOf(scale).filter((term) => dependsOn(term, variable)))
  const rise = sub(z, substitute(z, [[variable, s]]))
  const { nodes, weights } = unitGaussJacobi(SLOPE_POINTS, 0, 0)
  const slopeAt = (part: number): Node =>
    substitute(differentiate(z, variable), [[variable, add(s, mul(num(part), sub(x, s)))]])
  const mean = sumOf(Array.from(nodes, (part, k) => mul(num(weights[k]), slopeAt(part))))
  const size = add(call('abs', z), call('abs', mul(x, differentiate(z, variable))))
  const cancels = comparison([pow(rise, num(2)), pow(mul(num(CANCELLING), size), num(2))], ['<='])
  return piecewise([{ when: cancels, value: mean }], div(rise, sub(x, s)))
}
