import { LefflerError } from '../../error.js'
import { abs, type Complex, sub } from '../../number/complex.js'
import * as long from '../../number/long.js'
import * as complex from '../../number/long-complex.js'
import type { Node } from '../node.js'
import { evaluateLong } from '../precise/evaluate.js'
import { E, factorsOf, productOf } from '../tree/arithmetic.js'
import { FUNCTIONS } from '../tree/functions.js'
import { holdsHeld } from '../tree/held.js'
import { dependsOn, findAll } from '../tree/search.js'
import { children, equal } from '../tree/structure.js'
import { evaluatorAlong, type Line, remembering } from '../values/evaluate.js'
import type { Values } from './probe.js'

/**
 * Integrands that lose their digits near 0, as (t - sin t)/t^3 and 1/sqrt(-log(1 - t)) do, or far out, as
 * e^t (1 - tanh t) does. The quadrature cannot see this, since such a formula rounds to a smooth but wrong one.
 * So rounding errors are followed through the formula.
 */

/** Where a loss is looked for, and where the size of the integral is judged. */
const PROBES = [0.1, 1e-4, 1e-12]
const FAR_PROBES = [7, 20, 50, 1e3, 1e6]
const TYPICAL_POINTS = [0.41, 0.13, 0.01]

/** As shares of the integral: the loss that calls for long numbers, and the loss that is then left at any point. */
const HARMFUL = 1e-12
const HARMLESS = 1e-14

/** Far out, a loss below this share of the value is only that of a large angle, and averages away. */
const FAR_LOSS = 1e-7

const FIRST_BITS = 128
const MOST_BITS = 2048
/** An integrand that needs more long values is given up, and so refused. */
const MOST_LONG_VALUES = 30_000

/** The integrand on [0, 1/2] or [0, inf), computed in long numbers at the points where doubles would spoil it. */
export function integrandAlong(operand: Node, variable: string, values: Values, end = 0.5): Line {
  const factors = factorsOf(operand)
  const formula = productOf(factors.filter((factor) => !holdsHeld(factor)))
  const rounded = roundedAlong(formula, variable, values)
  // Near 0 the nodes are spaced in proportion to x, so a value counts x times its size.
  const size = Math.max(...TYPICAL_POINTS.map((x) => x * Math.abs(rounded(x).value)))
  const loses = ({ value, error }: Rounded, x: number, share: number): boolean =>
    !(error * x <= share * size || error <= share * Math.abs(value))
  const longLine = longAlong(formula, variable, values)
  const precise = (x: number): number | undefined => {
    const z = longLine(x)
    return z?.im === 0 ? z.re : undefined
  }
  const losesFar = (x: number): boolean =>
    x < end && rounded(x).error > FAR_LOSS * Math.abs(rounded(x).value) && loses(rounded(x), x, HARMFUL)
  // No precision gives a digit of a formula that is zero throughout, such as sin(t)^2 + cos(t)^2 - 1.
  const [isNear, isFar] = [PROBES.find((x) => loses(rounded(x), x, HARMFUL)), FAR_PROBES.find(losesFar)].map(
    (x) => x !== undefined && precise(x) !== undefined,
  )
  if (!isNear && !isFar) return evaluatorAlong(operand, variable, values)
  const rest = evaluatorAlong(productOf(factors.filter(holdsHeld)), variable, values)
  let count = 0
  return (x) => {
    const plain = rounded(x)
    const mayLose = x > 1 ? isFar && Number.isFinite(plain.value) : isNear
    if (!mayLose || !loses(plain, x, HARMLESS)) return plain.value * rest(x)
    if (++count > MOST_LONG_VALUES) return Number.NaN
    return (precise(x) ?? plain.value) * rest(x)
  }
}

/** The same for a complex integrand, which `plain` computes in doubles. Its loss is measured, at the probes alone. */
export function complexIntegrandAlong(
  operand: Node,
  variable: string,
  values: Values,
  plain: (x: number) => Complex,
  end: number,
): (x: number) => Complex {
  if (holdsHeld(operand)) return plain
  const longLine = longAlong(operand, variable, values)
  const precise = (x: number): Complex => longLine(x) ?? plain(x)
  const size = Math.max(...TYPICAL_POINTS.map((x) => x * abs(plain(x))))
  const loses = (x: number, share: number): boolean => {
    const value = precise(x)
    return abs(sub(value, plain(x))) > Math.max((HARMFUL * size) / x, share * abs(value))
  }
  const isNear = PROBES.some((x) => loses(x, HARMFUL))
  const isFar = FAR_PROBES.some((x) => x < end && loses(x, FAR_LOSS))
  return (x) => ((x > 1 ? isFar : isNear) ? precise(x) : plain(x))
}

/**
 * The share of an integrand that is rounding, where integrals in it cancel. Long numbers would be too slow for these,
 * and a quadrature that asked for more would never settle.
 */
export function noiseOf(operand: Node, variable: string, values: Values): number {
  if (!findAll(operand, 'sum').some(holdsHeld)) return 0
  const samples = TYPICAL_POINTS.map(roundedAlong(operand, variable, values))
  const size = Math.max(...samples.map(({ value }) => Math.abs(value)))
  return Math.min(Math.max(...samples.map(({ error }) => error)) / size, 1) || 0
}

/** A double, and an estimate of what rounding has done to it. */
interface Rounded {
  readonly value: number
  readonly error: number
}

/** Each step adds its own rounding to the change that the errors of its arguments make in it. */
function roundedAlong(root: Node, variable: string, values: Values): (x: number) => Rounded {
  const build = (node: Node): ((x: number) => Rounded) => {
    const apply = dependsOn(node, variable) ? operationOf(node) : undefined
    if (!apply) {
      const line = evaluatorAlong(node, variable, values)
      return (x) => ({ value: line(x), error: 0 })
    }
    const parts = children(node).map(visit)
    return (x) => {
      const args = parts.map((part) => part(x))
      const plain = args.map(({ value }) => value)
      const value = apply(plain)
      const change = (k: number, moved: number): number => Math.abs(apply(plain.with(k, moved)) - value)
      let error = (Number.EPSILON / 2) * Math.abs(value)
      for (const [k, arg] of args.entries()) {
        // The constants of a sum are rounded too: pi - pi*x.
        if (node.kind === 'sum') error += arg.error + (Number.EPSILON / 2) * Math.abs(arg.value)
        else if (arg.error !== 0) error += change(k, arg.value + arg.error)
        // An argument with no digit left may as well be 0, where the step may have a pole.
        if (2 * arg.error > Math.abs(arg.value)) error += change(k, 0)
      }
      return { value, error: Number.isFinite(value) ? error : Number.NaN }
    }
  }
  const lines = new Map<Node, (x: number) => Rounded>()
  const visit = (node: Node): ((x: number) => Rounded) => {
    const line = lines.get(node) ?? remembering(build(node))
    lines.set(node, line)
    return line
  }
  return visit(root)
}

function operationOf(node: Node): ((args: readonly number[]) => number) | undefined {
  if (node.kind === 'sum') return (terms) => terms.reduce((a, b) => a + b)
  if (node.kind === 'product') return (factors) => factors.reduce((a, b) => a * b)
  if (node.kind === 'power') return equal(node.base, E) ? ([, y]) => Math.exp(y) : ([x, y]) => x ** y
  return node.kind === 'call' ? (args) => FUNCTIONS[node.name].value(...args) : undefined
}

/** Once the longest numbers have failed far out, they are not tried further out. */
function longAlong(formula: Node, variable: string, values: Values): (x: number) => Complex | undefined {
  let reach = Number.POSITIVE_INFINITY
  return (x) => {
    const value = x < reach ? longValue(formula, new Map(values).set(variable, x)) : undefined
    if (!value && x > 1) reach = Math.min(reach, x)
    return value
  }
}

/** The nearest doubles, if the formula has a value that long numbers can find. */
function longValue(formula: Node, values: Values): Complex | undefined {
  const used = [...values].filter(([name]) => dependsOn(formula, name))
  if (!used.every(([, x]) => Number.isFinite(x))) return undefined
  const exact = used.map(([name, x]) => [name, complex.real(long.fromDouble(x))] as const)
  try {
    for (let bits = FIRST_BITS; bits <= MOST_BITS; bits *= 2) {
      const { re, im } = evaluateLong(formula, bits, exact)
      if (Math.max(re.error, im.error) < Math.max(re.size, im.size) - 54)
        return { re: long.toDouble(re), im: long.sign(im) === 0 ? 0 : long.toDouble(im) }
    }
  } catch (error) {
    if (!(error instanceof LefflerError)) throw error
  }
  return undefined
}
