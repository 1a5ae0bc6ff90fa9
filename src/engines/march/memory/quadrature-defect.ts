/**
 * What the weights w_j of d(z)^-beta miss when they integrate a power:
 *
 *     E(n) = Γ(γ + 1)/Γ(γ + 1 + β) n^(γ+β) - sum of w_(n-j) j^γ over j = 1 ... n.
 *
 * The two parts agree to within n^-p, so at n in the millions their difference in doubles has no correct digit.
 * Far from the start it comes from its asymptotic series.
 */
import { consistencyOrder, type Generating } from '../../../derive/weights/generating.js'
import { toNumber } from '../../../number/rational.js'
import { Convolution, ConvolutionHeap, convolutionSize } from '../../../numeric/transforms/convolution.js'
import { addScaled } from '../../../numeric/vector.js'
import { gamma, gammaRatio, reciprocalGamma } from '../../../special/gamma.js'
import { zeta } from '../../../special/zeta.js'

/** Writes E(n) for each exponent γ. */
export type Defects = (node: number, defects: Float64Array) => void

/** By this node the other roots of the Gear polynomials have died away: for order 6, like 0.87^n. */
const SERIES_FROM = 256
const SERIES_TERMS = 8
/** Over n/2^8 nodes a cubic follows a power of n to ten digits, and E is itself a correction of relative size 1/n. */
const SPAN_BITS = 8
/** A cubic takes four values of the series, so it pays over a span of this many nodes. */
const LEAST_SPAN = 8

/** `weights` are those of d(z)^-beta, as many as there are nodes. */
export function quadratureDefects(
  generating: Generating,
  beta: number,
  exponents: readonly number[],
  weights: Float64Array,
): Defects {
  const near = bySumming(beta, exponents, weights.subarray(0, SERIES_FROM + 1))
  if (weights.length <= SERIES_FROM + 1) return near
  const far = bySeries(generating, beta, exponents)
  // A typed formula may have roots on or near the unit circle, which the series does not see.
  const [summed, expanded] = [new Float64Array(exponents.length), new Float64Array(exponents.length)]
  const rounding = 1e-13 * weights.subarray(0, SERIES_FROM).reduce((total, weight) => total + Math.abs(weight), 0)
  near(SERIES_FROM, summed)
  far(SERIES_FROM, expanded)
  const agree = exponents.every(
    (exponent, k) => Math.abs(summed[k] - expanded[k]) <= rounding * SERIES_FROM ** exponent,
  )
  if (!agree) return bySumming(beta, exponents, weights)
  const farther = byCubics(far, exponents.length)
  return (node, defects) => {
    if (node >> SPAN_BITS >= LEAST_SPAN) farther(node, defects)
    else if (node > SERIES_FROM) far(node, defects)
    else near(node, defects)
  }
}

/** Saves the series' powers, which would cost as much as the rest of a step. */
function byCubics(exact: Defects, count: number): Defects {
  // The value at `from`, and its forward differences over thirds of the span.
  const differences = Array.from({ length: 4 }, () => new Float64Array(count))
  const [value, first, second, third] = differences
  let from = 0
  let span = 0
  const moveTo = (node: number): void => {
    from = node
    span = node >> SPAN_BITS
    for (let j = 0; j < 4; j++) exact(from + (j * span) / 3, differences[j])
    for (let round = 1; round < 4; round++)
      for (let j = 3; j >= round; j--) addScaled(differences[j], -1, differences[j - 1])
  }
  return (node, defects) => {
    if (node < from || node > from + span) moveTo(node)
    const x = (3 * (node - from)) / span
    const bend = (x - 1) / 2
    const twist = (x - 2) / 3
    for (let k = 0; k < count; k++) defects[k] = value[k] + x * (first[k] + bend * (second[k] + twist * third[k]))
  }
}

function bySumming(beta: number, exponents: readonly number[], weights: Float64Array): Defects {
  const [length, count] = [weights.length, exponents.length]
  const convolution = new Convolution(weights, count, new ConvolutionHeap(length, convolutionSize(length, count), 'js'))
  const factors = exponents.map((exponent) => gammaRatio(exponent + 1, exponent + 1 + beta))
  const table = new Float64Array(length * count)
  const [powers, sums] = [new Float64Array(count), new Float64Array(count)]
  for (let n = 1; n < length; n++) {
    convolution.push(powers, sums)
    const growth = n ** beta
    for (let k = 0; k < count; k++) {
      powers[k] = n ** exponents[k]
      table[n * count + k] = (factors[k] * growth - weights[0]) * powers[k] - sums[k]
    }
  }
  return (node, defects) => {
    for (let k = 0; k < count; k++) defects[k] = table[node * count + k]
  }
}

/**
 * With z = e^-s, d(z)^-β = s^-β sum of c_k s^k, and the sum of j^γ z^j is Γ(γ + 1) s^(-γ-1) + sum of
 * ζ(-γ - k) (-s)^k/k!. In their product each s^-μ stands for n^(μ-1)/Γ(μ). The first term is the exact integral,
 * the next p - 1 vanish, and -E(n) is all the rest: one series from the smooth part, and one from the start.
 */
function bySeries(generating: Generating, beta: number, exponents: readonly number[]): Defects {
  const order = consistencyOrder(generating)
  const size = order + SERIES_TERMS
  const c = product(
    power(atExponential(generating.numerator, size + 1).slice(1), -beta),
    power(atExponential(generating.denominator, size), beta),
  )
  const table = (row: (exponent: number) => number[]): Float64Array => Float64Array.from(exponents.flatMap(row))
  const smooth = table((exponent) =>
    c.slice(order).map((value, k) => value * gammaRatio(exponent + 1, exponent + 1 + beta - order - k)),
  )
  const start = table((exponent) => {
    const zetas = c.slice(0, SERIES_TERMS).map((_, k) => ((-1) ** k * zeta(-exponent - k)) / gamma(k + 1))
    return product(zetas, c).map((value, k) => value * reciprocalGamma(beta - k))
  })
  const growths = Float64Array.from(exponents, (exponent) => exponent + beta - order)
  return (node, defects) => {
    const inverse = 1 / node
    const log = Math.log(node)
    const kernel = Math.exp((beta - 1) * log)
    for (let k = 0; k < growths.length; k++) {
      let fromSmooth = 0
      let fromStart = 0
      for (let j = (k + 1) * SERIES_TERMS - 1; j >= k * SERIES_TERMS; j--) {
        fromSmooth = fromSmooth * inverse + smooth[j]
        fromStart = fromStart * inverse + start[j]
      }
      defects[k] = -fromSmooth * Math.exp(growths[k] * log) - fromStart * kernel
    }
  }
}

/** The first Taylor coefficients of a(e^-s). */
function atExponential(a: Generating['numerator'], count: number): number[] {
  return Array.from(
    { length: count },
    (_, k) => a.reduce((sum, coefficient, j) => sum + toNumber(coefficient) * (-j) ** k, 0) / gamma(k + 1),
  )
}

function product(a: readonly number[], b: readonly number[]): number[] {
  return a.map((_, k) => a.slice(0, k + 1).reduce((sum, value, j) => sum + value * b[k - j], 0))
}

/** The series of (a/a_0)^exponent, by Miller's recurrence. */
function power(a: readonly number[], exponent: number): number[] {
  const b = [1]
  for (let k = 1; k < a.length; k++)
    b.push(b.reduce((sum, value, j) => sum + (exponent * (k - j) - j) * a[k - j] * value, 0) / (k * a[0]))
  return b
}
