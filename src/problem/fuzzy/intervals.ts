import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import {
  add,
  div,
  MINUS_ONE,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  sub,
  TWO,
  wholeValue,
  ZERO,
} from '../../expr/tree/arithmetic.js'
import { call, comparison, piecewise } from '../../expr/tree/call.js'
import { equal } from '../../expr/tree/structure.js'

/** Interval arithmetic on expressions: each operation gives its range as its arguments run over theirs. */
export type Interval = readonly [lower: Node, upper: Node]

export const isCrisp = ([lower, upper]: Interval): boolean => equal(lower, upper)

export const eachEnd = ([lower, upper]: Interval, change: (end: Node) => Node): Interval => [
  change(lower),
  change(upper),
]

const swapped = ([lower, upper]: Interval): Interval => [upper, lower]

export const negated = (interval: Interval): Interval => swapped(eachEnd(interval, neg))

export const plus = (a: Interval, b: Interval): Interval => [add(a[0], b[0]), add(a[1], b[1])]

function spanning(values: readonly Node[]): Interval {
  return [values.reduce((a, b) => call('min', a, b)), values.reduce((a, b) => call('max', a, b))]
}

/** `signOf` tells the sign of a crisp factor where that is certain, and gives 0 where it is not. */
export function times(a: Interval, b: Interval, signOf: (factor: Node) => number): Interval {
  if (!isCrisp(a) && !isCrisp(b)) return spanning(a.flatMap((x) => b.map((y) => mul(x, y))))
  const [[factor], other] = isCrisp(a) ? [a, b] : [b, a]
  const products = eachEnd(other, (end) => mul(factor, end))
  const sign = isCrisp(other) ? 1 : signOf(factor)
  if (sign !== 0) return sign > 0 ? products : swapped(products)
  // Weights that split the factor by its sign keep a linear equation linear.
  const [above, below] = [call('max', factor, ZERO), call('min', factor, ZERO)]
  return [add(mul(above, other[0]), mul(below, other[1])), add(mul(above, other[1]), mul(below, other[0]))]
}

function magnitude([lower, upper]: Interval): Interval {
  return [call('max', call('max', lower, neg(upper)), ZERO), call('max', neg(lower), upper)]
}

export function raised(base: Interval, exponent: Interval): Interval {
  if (isCrisp(base) && isCrisp(exponent)) return eachEnd(base, (end) => pow(end, exponent[0]))
  const [power] = exponent
  if (!isCrisp(exponent) || power.kind !== 'number')
    return spanning(base.flatMap((x) => exponent.map((y) => pow(x, y))))
  const powers = eachEnd((wholeValue(power) ?? 1) % 2 === 0 ? magnitude(base) : base, (end) => pow(end, power))
  return power.value.s < 0n ? swapped(powers) : powers
}

/** cos reaches 1 on [m - w, m + w] if cos(m) >= cos(min(w, pi)), and -1 likewise. */
function cosine([lower, upper]: Interval): Interval {
  const middle = call('cos', div(add(lower, upper), TWO))
  const reach = call('cos', call('min', div(sub(upper, lower), TWO), PI))
  const [least, most] = spanning([call('cos', lower), call('cos', upper)])
  const extreme = (value: Node, end: Node): Node =>
    piecewise([{ when: comparison([reach, mul(value, middle)], ['<=']), value }], end)
  return [extreme(MINUS_ONE, least), extreme(ONE, most)]
}

const RISING = 'exp log sqrt sinh tanh tan asin atan asinh acosh atanh erf sign min max piecewise'.split(' ')
const FALLING = ['acos', 'erfc']

/** The range of a built-in function, which `apply` computes for crisp arguments. */
export function rangeOf(name: string, args: readonly Interval[], apply: (args: readonly Node[]) => Node): Interval {
  const [first] = args
  const atEnds: Interval = [apply(args.map(([lower]) => lower)), apply(args.map(([, upper]) => upper))]
  if (RISING.includes(name)) return atEnds
  if (FALLING.includes(name)) return swapped(atEnds)
  if (name === 'abs') return magnitude(first)
  if (name === 'cosh') return eachEnd(magnitude(first), (end) => call('cosh', end))
  if (name === 'cos') return cosine(first)
  if (name === 'sin') return cosine(eachEnd(first, (end) => sub(end, mul(num(1, 2), PI))))
  throw new LefflerError('unsupported', `it takes ${name} of a fuzzy value`)
}
