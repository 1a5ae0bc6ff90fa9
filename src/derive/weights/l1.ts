/** The weights of the L1 rule and of the L2-1sigma rule (Alikhanov 2015) in doubles, free of cancellation. */
import { reciprocalGamma } from '../../special/gamma.js'

/** The factor of all these weights, for steps of length h. */
export const l1Factor = (alpha: number, h: number): number => h ** -alpha * reciprocalGamma(2 - alpha)

/** (x + 1)^p - x^p. */
const powerStep = (p: number, x: number): number => x ** p * Math.expm1(p * Math.log1p(1 / x))

/** (j + 1)^(1 - alpha) - j^(1 - alpha), with 0^0 = 0. */
export const l1Weight = (alpha: number, j: number): number => (j === 0 ? 1 : powerStep(1 - alpha, j))

/** Alikhanov's A_l: the L1 weight of the cell l, seen from a point sigma = 1 - alpha/2 into the newest cell. */
export function linearPart(alpha: number, l: number): number {
  return l === 0 ? (1 - alpha / 2) ** (1 - alpha) : powerStep(1 - alpha, l - alpha / 2)
}

/**
 * Alikhanov's B_l: the integral of x^p over the cell l, less its trapezoidal rule, with p = 1 - alpha. B_0 is 0.
 * About the cell's middle m that is -m^p times the sum of binomial(p, k) (2m)^-k k/(k + 1) over even k.
 */
export function quadraticPart(alpha: number, l: number): number {
  if (l === 0) return 0
  const [p, middle] = [1 - alpha, l + (1 - alpha) / 2]
  let [term, sum] = [1, 0]
  for (let k = 2; Math.abs(term) > Number.EPSILON * sum; k += 2) {
    term *= ((p - (k - 2)) * (2 - k - alpha)) / ((k - 1) * k * 4 * middle * middle)
    sum -= (term * k) / (k + 1)
  }
  return sum * middle ** p
}

/** A_j + B_(j+1) - B_j: the weight at the lag j in step number `step`. That of the oldest difference has no B_(j+1). */
export function l21SigmaWeight(alpha: number, j: number, step: number): number {
  return linearPart(alpha, j) + (j + 1 < step ? quadraticPart(alpha, j + 1) : 0) - quadraticPart(alpha, j)
}
