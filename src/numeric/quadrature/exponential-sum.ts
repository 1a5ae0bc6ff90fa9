/**
 * The kernel of a fractional integral as a sum of exponentials, for any order mu <= 1:
 *
 *     r^(mu-1)/Gamma(mu) = sin(pi mu)/pi * integral over l > 0 of l^(-mu) exp(-l r) dl = sum_j w_j exp(-l_j r).
 *
 * The trapezoidal rule in log(l) gives a ladder of rates 2^(j/perOctave) (Beylkin and Monzon 2010). Below the
 * ladder's foot, exp(-l r) is interpolated in l at a few Chebyshev points, which stand for all slower rates.
 * The rates do not depend on mu, so one set of states serves every order, and an order that varies.
 */
export interface Rates {
  /** The slow rates, rising from 0 to the foot, and then the ladder above the foot. */
  readonly values: Float64Array
  readonly slowCount: number
  readonly perOctave: number
}

/** Octaves below the foot after which a rate cannot be told from 0. */
const OCTAVES_TO_ZERO = 56

/** Rates that give the kernel on shortest <= r <= longest to the relative `accuracy`, which may be down to 1e-15. */
export function exponentialRates(shortest: number, longest: number, accuracy: number): Rates {
  // The rule's error is about 400 exp(-pi^2 perOctave/log 2) for mu >= -1, that of the interpolant 4^(1-m)/m!.
  const perOctave = Math.ceil((Math.LN2 * Math.log(400 / accuracy)) / Math.PI ** 2)
  let slowCount = 2
  for (let error = 1 / 8; error > accuracy; error /= 4 * slowCount) slowCount++
  const fastest = (Math.log(1 / accuracy) + 6) / shortest
  const rungs = Math.max(0, Math.ceil(perOctave * Math.log2(fastest * longest)))
  const rate = (j: number): number => (j < slowCount ? slowRate(j, slowCount) : 2 ** ((j + 1 - slowCount) / perOctave))
  return { values: Float64Array.from({ length: slowCount + rungs }, (_, j) => rate(j) / longest), slowCount, perOctave }
}

/** The weights w_j for the order mu. A negative mu gives the kernel of a derivative, away from r = 0. */
export function kernelWeights(
  { values, slowCount, perOctave }: Rates,
  mu: number,
  weights: Float64Array = new Float64Array(values.length),
): Float64Array {
  const spacing = Math.LN2 / perOctave
  const factor = (spacing * Math.sin(Math.PI * (mu > 0.5 ? 1 - mu : mu))) / Math.PI
  for (let j = slowCount; j < weights.length; j++) weights[j] = factor * values[j] ** (1 - mu)

  const shares = sharesBelowFoot(slowCount, perOctave)
  const ratio = Math.exp(-spacing * (1 - mu))
  const atFoot = factor * values[slowCount - 1] ** (1 - mu)
  weights.fill(0, 0, slowCount)
  for (let at = 0, weight = atFoot; at < shares.length; at += slowCount, weight *= ratio)
    for (let k = 1; k < slowCount; k++) weights[k] += weight * shares[at + k]
  // The rate 0 takes what is left of the geometric series, which near mu = 1 is nearly all of it.
  weights[0] = mu === 1 ? 1 : -atFoot / Math.expm1(-spacing * (1 - mu))
  for (let k = 1; k < slowCount; k++) weights[0] -= weights[k]
  return weights
}

/** The c_k in exp(-l r) = sum_k c_k exp(-l_k r) over the slow rates, where l is `fraction` of the foot. */
export function slowShares(fraction: number, slowCount: number): Float64Array {
  const shares = new Float64Array(slowCount)
  let total = 0
  for (let k = 0; k < slowCount; k++) {
    const gap = fraction - slowRate(k, slowCount)
    if (gap === 0) return shares.fill(0).fill(1, k, k + 1)
    shares[k] = ((k % 2 === 0 ? 1 : -1) * (k === 0 || k === slowCount - 1 ? 0.5 : 1)) / gap
    total += shares[k]
  }
  for (let k = 0; k < slowCount; k++) shares[k] /= total
  return shares
}

function slowRate(k: number, slowCount: number): number {
  return Math.sin((Math.PI * k) / (2 * slowCount - 2)) ** 2
}

const sharesByShape = new Map<string, Float64Array>()

/** `slowShares` of each rung from the foot downwards, row after row. */
function sharesBelowFoot(slowCount: number, perOctave: number): Float64Array {
  const key = `${slowCount} ${perOctave}`
  let shares = sharesByShape.get(key)
  if (!shares) {
    const rungs = OCTAVES_TO_ZERO * perOctave
    shares = new Float64Array(rungs * slowCount)
    for (let j = 0; j < rungs; j++) shares.set(slowShares(2 ** (-j / perOctave), slowCount), j * slowCount)
    sharesByShape.set(key, shares)
  }
  return shares
}
