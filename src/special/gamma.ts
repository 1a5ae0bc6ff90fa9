import { sinPi } from './half-turns.js'

/** The Taylor coefficients of 1/Γ(1 + x), from that of x on. */
export const RECIPROCAL_TAYLOR = [
  0.5772156649015329, -0.6558780715202539, -0.04200263503409524, 0.16653861138229148, -0.04219773455554433,
  -0.009621971527876973, 0.0072189432466631, -0.0011651675918590652, -0.00021524167411495098, 0.0001280502823881162,
  -2.013485478078824e-5, -1.2504934821426706e-6, 1.133027231981696e-6, -2.056338416977607e-7, 6.116095104481416e-9,
  5.002007644469223e-9, -1.18127457048702e-9, 1.0434267116911005e-10, 7.782263439905071e-12, -3.696805618642206e-12,
  5.100370287454476e-13,
]

/** The Bernoulli numbers B_2, B_4, ..., B_20. */
export const EVEN_BERNOULLI = [
  1 / 6,
  -1 / 30,
  1 / 42,
  -1 / 30,
  5 / 66,
  -691 / 2730,
  7 / 6,
  -3617 / 510,
  43867 / 798,
  -174611 / 330,
]

/** From here on Stirling's series, cut after B_20, is right to the last bit. */
export const STIRLING_FROM = 10
export const LOG_ROOT_TWO_PI = 0.9189385332046728
const ROOT_TWO_PI = 2.5066282746310007
const LARGEST_FACTORIAL = 170

let factorials: Float64Array | undefined

function factorial(n: number): number {
  if (!factorials) {
    factorials = new Float64Array(LARGEST_FACTORIAL + 1).fill(1)
    for (let k = 1, product = 1n; k <= LARGEST_FACTORIAL; k++) {
      product *= BigInt(k)
      factorials[k] = Number(product)
    }
  }
  return n > LARGEST_FACTORIAL ? Number.POSITIVE_INFINITY : factorials[n]
}

export function isGammaPole(x: number): boolean {
  return x <= 0 && Number.isInteger(x)
}

/** 1/Γ(1 + x) - 1, for |x| ≤ 1/2. */
function reciprocalExcess(x: number): number {
  const square = x * x
  let sum = 0
  for (let k = RECIPROCAL_TAYLOR.length - 2; k > 0; k -= 2)
    sum = sum * square + (RECIPROCAL_TAYLOR[k] + RECIPROCAL_TAYLOR[k + 1] * x)
  return (RECIPROCAL_TAYLOR[0] + sum * x) * x
}

/** log Γ(x) - (x - 1/2) log x + x - log √(2π). */
function stirlingRemainder(x: number): number {
  const step = 1 / (x * x)
  let sum = 0
  for (let k = EVEN_BERNOULLI.length; k >= 1; k--) sum = sum * step + EVEN_BERNOULLI[k - 1] / (2 * k * (2 * k - 1))
  return sum / x
}

/** √Γ(x) up to a modest factor: Γ(x) = root² · stirlingFactor(x), and neither part overflows before Γ does. */
const stirlingRoot = (x: number): number => x ** (x / 2 - 0.25)
const stirlingFactor = (x: number): number => ROOT_TWO_PI * Math.exp(-x) * Math.exp(stirlingRemainder(x))

/** Γ(x), within a few ulp and correctly rounded at whole numbers. NaN at the poles. */
export function gamma(x: number): number {
  if (Number.isInteger(x)) return x > 0 ? factorial(x - 1) : Number.NaN
  if (Math.abs(x) < STIRLING_FROM) {
    const whole = Math.round(x)
    let product = 1
    for (let k = 1; k < whole; k++) product *= x - k
    for (let k = 0; k <= -whole; k++) product *= x + k
    const reciprocal = 1 + reciprocalExcess(x - whole)
    return whole > 0 ? product / reciprocal : 1 / (product * reciprocal)
  }
  if (Math.abs(x) > 200) return x > 0 ? Number.POSITIVE_INFINITY : 0 * sinPi(x)
  const root = stirlingRoot(Math.abs(x))
  if (x > 0) return root * stirlingFactor(x) * root
  return -Math.PI / (x * sinPi(x) * root * stirlingFactor(-x)) / root
}

/** 1/Γ(x), which is zero at 0, -1, -2, ... */
export function reciprocalGamma(x: number): number {
  if (isGammaPole(x)) return 0
  return Math.abs(x) < 1e-17 ? x : 1 / gamma(x)
}

/** The sign of Γ(x); zero at the poles. */
export function gammaSign(x: number): number {
  return x > 0 ? 1 : Math.sign(sinPi(x))
}

/** log |Γ(x)|. Infinity at the poles. */
export function logGamma(x: number): number {
  if (isGammaPole(x) || x === Number.POSITIVE_INFINITY) return Number.POSITIVE_INFINITY
  if (x >= STIRLING_FROM) return (x - 0.5) * (Math.log(x) - 1) + (LOG_ROOT_TWO_PI - 0.5 + stirlingRemainder(x))
  if (x <= -STIRLING_FROM) return Math.log(Math.PI / Math.abs(x * sinPi(x))) - logGamma(-x)
  if (Math.abs(x - 1) <= 0.5) return 0 - Math.log1p(reciprocalExcess(x - 1))
  if (Math.abs(x - 2) <= 0.5) return Math.log1p(x - 2) - Math.log1p(reciprocalExcess(x - 2))
  return -Math.log(Math.abs(reciprocalGamma(x)))
}

/** Γ(a)/Γ(b), also where both overflow. Where both are poles, it is the limit along a - b constant. */
export function gammaRatio(a: number, b: number): number {
  if (isGammaPole(b)) return isGammaPole(a) ? ((a - b) % 2 === 0 ? 1 : -1) * gammaRatio(1 - b, 1 - a) : 0
  if (isGammaPole(a)) return Number.NaN
  if (Number.isInteger(a) && Number.isInteger(b) && Math.abs(a - b) <= 20) {
    let product = 1
    for (let k = Math.abs(a - b) - 1; k >= 0; k--) product *= Math.min(a, b) + k
    return a < b ? 1 / product : product
  }
  if (Math.max(Math.abs(a), Math.abs(b)) <= LARGEST_FACTORIAL) return gamma(a) / gamma(b)
  if (a < 0 && b < 0) return ((b * sinPi(b)) / (a * sinPi(a))) * gammaRatio(-b, -a)
  if (Math.min(a, b) >= STIRLING_FROM) return shiftedGammaRatio(b, a - b)
  return gammaSign(a) * gammaSign(b) * Math.exp(logGamma(a) - logGamma(b))
}

/** Γ(x + shift)/Γ(x) by Stirling's series, with the large parts cancelled by hand. */
function shiftedGammaRatio(x: number, shift: number): number {
  const remainders = stirlingRemainder(x + shift) - stirlingRemainder(x)
  const rest = (x + shift - 0.5) * Math.log1p(shift / x) - shift + remainders
  if (Math.abs(shift) > 400) return Math.exp(shift * Math.log(x) + rest)
  const root = x ** (shift / 2)
  return root * Math.exp(rest) * root
}

/** B(a, b) = Γ(a) Γ(b)/Γ(a + b). */
export function beta(a: number, b: number): number {
  if (Math.abs(a) < Math.abs(b)) return beta(b, a)
  if (isGammaPole(b) && !isGammaPole(a)) return gamma(a) * gammaRatio(b, a + b)
  if (Math.min(a, a + b) < 2 * STIRLING_FROM) return gamma(b) * gammaRatio(a, a + b)
  if (b < STIRLING_FROM) return gamma(b) / shiftedGammaRatio(a, b)
  const remainders = stirlingRemainder(a) + stirlingRemainder(b) - stirlingRemainder(a + b)
  const powers = Math.exp(remainders - (a - 0.5) * Math.log1p(b / a)) * (b / (a + b)) ** b
  return (ROOT_TWO_PI / Math.sqrt(b)) * powers
}

/** Γ(n + 1)/(Γ(k + 1) Γ(n - k + 1)), for any real n and k. Whole values below 2^53 are exact. */
export function binomial(n: number, k: number): number {
  if (Number.isInteger(n) && Number.isInteger(k)) return wholeBinomial(n, k)
  if (isGammaPole(k + 1) || isGammaPole(n - k + 1)) return 0
  if (Number.isInteger(k) && k <= 30) {
    let product = 1
    for (let j = 0; j < k; j++) product = (product * (n - j)) / (j + 1)
    return product
  }
  // By reflection, so that a small n is not rounded away in n - k.
  if (Number.isInteger(k) && k > n + 1) return (k % 2 === 0 ? 1 : -1) / (k * beta(k, -n))
  return n === -1 ? Number.NaN : 1 / ((n + 1) * beta(k + 1, n - k + 1))
}

function wholeBinomial(n: number, k: number): number {
  if (k < 0 || (n >= 0 && k > n)) return 0
  if (n < 0) return (k % 2 === 0 ? 1 : -1) * wholeBinomial(k - n - 1, k)
  const count = Math.min(k, n - k)
  let product = 1
  for (let j = 1; j <= count && product < Number.POSITIVE_INFINITY; j++) {
    // Dividing first, with the remainder kept apart, holds every step below the result.
    const rest = product % j
    product = ((product - rest) / j) * (n - count + j) + (rest * (n - count + j)) / j
  }
  return product
}
