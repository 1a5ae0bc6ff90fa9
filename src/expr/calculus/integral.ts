import { ANTIDERIVATIVES, DEFINITE_INTEGRALS } from '../../../rules/integrals.js'
import { type Assumptions, atMost, less } from '../algebra/assumptions.js'
import { areAlike, expandIfSmall } from '../algebra/expand.js'
import type { IntegralNode, Node } from '../node.js'
import { Divergence, lookUp } from '../rewrite/rewrite.js'
import { between } from '../rewrite/scopes.js'
import {
  add,
  asPower,
  div,
  factorsOf,
  isInfinite,
  isZero,
  mul,
  neg,
  num,
  ONE,
  pow,
  sub,
  sym,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'
import { call, piecewise } from '../tree/call.js'
import { fractional, integral } from '../tree/operators.js'
import { dependsOn, freshName } from '../tree/search.js'
import { substitute } from '../tree/substitute.js'
import { closeFractional } from './fractional.js'
import { limit } from './limit.js'
import { termByTerm } from './separate.js'
import { splitAtSwitch } from './split.js'
import { asLine } from './switches.js'

/** The integral in closed form, if every term of its operand has one. */
export function closeIntegral(node: Range, assumptions: Assumptions): Node | undefined {
  const { from, to } = node
  const variable = freshName('sigma', [node.operand, from, to])
  const operand = substitute(node.operand, [[node.variable, sym(variable)]])
  if (!assumptions.proves(less(to, from))) return close({ operand, variable, from, to }, assumptions)
  const turned = close({ operand, variable, from: to, to: from }, assumptions)
  return turned && neg(turned)
}

type Range = Pick<IntegralNode, 'operand' | 'variable' | 'from' | 'to'>

function close(range: Range, outer: Assumptions): Node | undefined {
  const { operand, variable, from, to } = range
  if (isZero(operand) || areAlike(from, to)) return ZERO
  const split = splitAtSwitch(operand, variable, outer, (point) => outer.proves(atMost(from, point)))
  if (!split)
    return termByTerm(operand, variable, between(variable, from, to, outer), (kernel) =>
      closeKernel({ ...range, operand: kernel }, outer),
    )
  const { point, before, after } = split
  const isShort = atMost(to, point)
  const short = outer.decide(isShort) === false ? ZERO : close({ ...range, operand: before }, outer.with(isShort))
  if (!short || outer.proves(isShort)) return short
  const first = close({ ...range, operand: before, to: point }, outer)
  const second = close({ ...range, operand: after, from: point }, outer.with(less(point, to)))
  if (!first || !second) return undefined
  return outer.decide(isShort) === false
    ? add(first, second)
    : piecewise([{ when: isShort, value: short }], add(first, second))
}

function closeKernel(range: Range, outer: Assumptions): Node | undefined {
  const { operand, variable, from, to } = range
  return (
    byAntiderivative(range, outer) ??
    lookUp(integral(operand, variable, from, to), DEFINITE_INTEGRALS, outer, variable) ??
    outer.attempt(() => byAbelKernel(range, outer)) ??
    byShift(range, outer)
  )
}

function byAntiderivative({ operand, variable, from, to }: Range, outer: Assumptions): Node | undefined {
  const antiderivative = lookUp(operand, ANTIDERIVATIVES, between(variable, from, to, outer), variable)
  if (!antiderivative) return undefined
  const [start, end] = [limit(antiderivative, variable, from, 1, outer), limit(antiderivative, variable, to, -1, outer)]
  if ([start, end].some((value) => value && isInfinite(value))) throw new Divergence(operand)
  return start && end && sub(end, start)
}

/** The factors that are a power of a line, but no polynomial. */
function singularLines({ operand, variable }: Range): { factor: Node; exponent: Node; slope: Node; zero: Node }[] {
  return factorsOf(operand).flatMap((factor) => {
    const { base, exponent } = asPower(factor)
    const isLogarithm = base.kind === 'call' && base.name === 'log'
    const line = asLine(isLogarithm ? base.args[0] : base, variable)
    const isSingular = isLogarithm || (!dependsOn(exponent, variable) && (wholeValue(exponent) ?? -1) < 0)
    return line && isSingular ? [{ factor, exponent: isLogarithm ? ZERO : exponent, ...line }] : []
  })
}

/** The integral of (b - s)^q f(s) up to b is Γ(q + 1) times the fractional integral of order q + 1 at b. */
function byAbelKernel(range: Range, outer: Assumptions): Node | undefined {
  const { operand, variable, from, to } = range
  const kernel = singularLines(range).find(
    ({ exponent, slope, zero }) => !isZero(exponent) && areAlike(zero, to) && outer.sign(slope) === -2,
  )
  const order = kernel && add(kernel.exponent, ONE)
  if (!kernel || !order || !outer.presume(less(ZERO, order))) return undefined
  const operator = fractional({ name: 'fracint', operand: div(operand, kernel.factor), variable, order, from })
  const value = operator.kind === 'fractional' ? closeFractional(operator, outer) : undefined
  return (
    value && mul(pow(neg(kernel.slope), kernel.exponent), call('gamma', order), substitute(value, [[variable, to]]))
  )
}

/** With the one singular line as the new variable, the rest may multiply out. */
function byShift(range: Range, outer: Assumptions): Node | undefined {
  const { operand, variable, from, to } = range
  const [line, ...others] = singularLines(range)
  if (!line || others.length > 0 || isZero(line.zero) || isInfinite(from) || Math.abs(outer.sign(line.slope)) < 2)
    return undefined
  const { slope, zero } = line
  const shifted = expandIfSmall(substitute(operand, [[variable, add(zero, div(sym(variable), slope))]]))
  const [start, end] = [from, to].map((point) =>
    isInfinite(point) ? mul(num(outer.sign(slope)), point) : mul(slope, sub(point, zero)),
  )
  const isRising = outer.sign(slope) > 0
  const value = close({ operand: shifted, variable, from: isRising ? start : end, to: isRising ? end : start }, outer)
  return value && div(value, isRising ? slope : neg(slope))
}
