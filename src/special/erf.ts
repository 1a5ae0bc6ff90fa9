/** The trapezoidal rule with this step has an error of exp(-π²/step²) = 7e-18 on the integral for erfcx. */
export const STEP = 0.5
export const NODES = 13
export const TWO_OVER_ROOT_PI = 1.1283791670955126

let weights: Float64Array | undefined

/** exp(sign x²), without the error that rounding x² would bring. */
function expOfSquare(sign: number, x: number): number {
  if (Math.abs(x) > 30) return Math.exp(sign * x * x)
  const head = Math.fround(x)
  return Math.exp(sign * head * head) * Math.exp(sign * (x - head) * (x + head))
}

/** exp(x²) erfc(x), by the midpoint rule with its pole correction (Matta and Reichel 1971). */
export function erfcx(x: number): number {
  if (Math.abs(x) < 0.5) return Math.exp(x * x) * (1 - erf(x))
  if (x < 0) return 2 * expOfSquare(1, x) - erfcx(-x)
  if (x > 1e8) return TWO_OVER_ROOT_PI / 2 / x
  weights ??= Float64Array.from({ length: NODES }, (_, k) => Math.exp(-(((k + 0.5) * STEP) ** 2)))
  let sum = 0
  for (let k = NODES - 1; k >= 0; k--) {
    const node = (k + 0.5) * STEP
    sum += weights[k] / (x * x + node * node)
  }
  const pole = x < Math.PI / STEP ? (2 * Math.exp(x * x)) / (1 + Math.exp((2 * Math.PI * x) / STEP)) : 0
  return ((2 * STEP * x) / Math.PI) * sum + pole
}

export function erfc(x: number): number {
  if (Math.abs(x) < 0.5) return 1 - erf(x)
  return x < 0 ? 2 - erfc(-x) : expOfSquare(-1, x) * erfcx(x)
}

export function erf(x: number): number {
  if (!(Math.abs(x) < 1)) return Math.sign(x) * (1 - expOfSquare(-1, x) * erfcx(Math.abs(x)))
  let sum = 0
  for (let k = 18; k >= 1; k--) sum = ((sum + 1 / (2 * k + 1)) * -x * x) / k
  return TWO_OVER_ROOT_PI * (x + x * sum)
}
