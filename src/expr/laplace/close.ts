import { type Assumptions, atMost, less } from '../algebra/assumptions.js'
import { collect, expandIfSmall } from '../algebra/expand.js'
import type { Finish } from '../calculus/close.js'
import { limit } from '../calculus/limit.js'
import { separate } from '../calculus/separate.js'
import { asLine, gather } from '../calculus/switches.js'
import type { Node, TransformNode } from '../node.js'
import { Divergence, unlessDivergent } from '../rewrite/rewrite.js'
import {
  add,
  asPower,
  div,
  exp,
  factorsOf,
  isInfinite,
  isZero,
  mul,
  neg,
  sub,
  sumOf,
  sym,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'
import { integral, transform } from '../tree/operators.js'
import { dependsOn, freeSymbols, freshName } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import { Forward, splitExponential } from './forward.js'
import { delayed, invertQuotient } from './invert.js'
import { quotientsOf } from './quotient.js'
import { inverseByRow, type Plane } from './table.js'

const CURES = {
  laplace: 'the operand must be integrable from 0, and grow no faster than an exponential',
  ilaplace: 'only a transform that falls to 0 as its variable grows has a function for its inverse',
}

/** A transform in closed form, as far as its terms have rules. `finish` sees it while its point is known positive. */
export function closeTransform(node: TransformNode, outer: Assumptions, finish: Finish): Node {
  const { name, variable, point } = node
  const target = freshName('omega', [node.operand, point, sym(variable)])
  const isFarRight = freeSymbols(point).size > 0
  const isForward = name === 'laplace'
  if (isForward ? !isFarRight && !outer.isReal(point) : outer.proves(less(point, ZERO))) return node
  const place = isForward && !isFarRight ? atMost(point, sym(target)) : less(ZERO, sym(target))
  const assumptions = outer
    .binding(variable)
    .binding(target)
    .with(less(ZERO, sym(variable)), place)
  const plane = isForward ? { t: variable, s: target, assumptions } : { t: target, s: variable, assumptions }
  const close = (operand: Node): Node | undefined =>
    assumptions.attempt(() => (isForward ? new Forward(plane, isFarRight).of(operand) : inverse(operand, plane)))
  const atPoint = (value: Node): Node => {
    if (isForward || !isZero(point)) return substitute(finish(value, assumptions), [[target, point]])
    const first = limit(value, target, ZERO, 1, outer)
    return first && !isInfinite(first) ? first : transform(name, node.operand, variable, point)
  }
  const terms = collect(node.operand, variable)
  try {
    const whole = close(node.operand)
    if (whole || terms.length < 2 || isZero(point)) return whole ? atPoint(whole) : node
    const values = terms.map(({ coefficient, kernel }) => close(mul(coefficient, kernel)))
    const open = sumOf(terms.flatMap(({ coefficient, kernel }, k) => (values[k] ? [] : mul(coefficient, kernel))))
    const closed = atPoint(sumOf(values.filter((value) => value !== undefined)))
    return isZero(open) ? closed : add(closed, transform(name, open, variable, point))
  } catch (error) {
    if (!(error instanceof Divergence)) throw error
    // What diverges term by term may converge as a whole, as sqrt(s + 1) - sqrt(s) does.
    if (separate(node.operand, variable, assumptions).length > 1) return node
    throw new Divergence(node, CURES[name])
  }
}

function inverse(image: Node, plane: Plane): Node | undefined {
  const { t, s, assumptions } = plane
  const shifted = assumptions.attempt(() => byShift(image, plane))
  if (shifted) return shifted
  const { quotients, others } = quotientsOf(image, plane)
  const values = [
    ...quotients.map((quotient) => {
      const value = invertQuotient(quotient, plane)
      return value && delayed(value, t, quotient.delay)
    }),
    ...collect(others, s).map(({ coefficient, kernel }) => {
      const { rate, rest } = splitExponential(kernel, s)
      const isCausal = isZero(rate) || assumptions.presume(less(rate, ZERO))
      const value = isCausal ? (inverseByRow(rest, plane) ?? byConvolution(rest, plane)) : undefined
      return value && mul(coefficient, delayed(value, t, neg(rate)))
    }),
  ]
  return values.every((value) => value !== undefined) ? sumOf(values) : undefined
}

/** F(s - c) is the transform of exp(c t) f(t). It helps where c is the only branch point. */
function byShift(image: Node, plane: Plane): Node | undefined {
  const { t, s } = plane
  const branching = (node: Node): Node[] => {
    if (node.kind === 'call') return node.name === 'log' ? [...node.args] : []
    const { base, exponent } = asPower(node)
    return wholeValue(exponent) === undefined ? [base] : []
  }
  const [first, ...others] = gather(image, s, branching).flatMap((base) => asLine(base, s)?.zero ?? [])
  if (!first || isZero(first) || others.some((other) => !equal(other, first))) return undefined
  const value = inverse(expandIfSmall(substitute(image, [[s, add(sym(s), first)]])), plane)
  return value && mul(exp(mul(first, sym(t))), value)
}

/** The inverse of G(s) laplace(f) is the convolution of f with the inverse of G. */
function byConvolution(kernel: Node, plane: Plane): Node | undefined {
  const { t, s } = plane
  const held = factorsOf(kernel).find((factor) => factor.kind === 'transform')
  if (held?.name !== 'laplace' || !equal(held.point, sym(s)) || dependsOn(held.operand, s)) return undefined
  const at = (point: Node): Node => substitute(held.operand, [[held.variable, point]])
  if (equal(held, kernel)) return at(sym(t))
  const response = unlessDivergent(() => inverse(div(kernel, held), plane))
  return response && convolution(response, at(sym(t)), t)
}

/** The integral of response(t - τ) f(τ) from `start` to t. */
export function convolution(response: Node, f: Node, t: string, start: Node = ZERO): Node {
  const past = sym(freshName('tau', [response, f, sym(t), start]))
  const operand = mul(substitute(response, [[t, sub(sym(t), past)]]), substitute(f, [[t, past]]))
  return integral(operand, past.name, start, sym(t))
}
