import { LefflerError } from '../../../error.js'
import * as long from '../../../number/long.js'
import type { LongComplex } from '../../../number/long-complex.js'
import * as complex from '../../../number/long-complex.js'
import { isGammaPole } from '../gamma.js'
import { mlAsymptotic } from './asymptotic.js'
import { mlSeries } from './series.js'

/** The expansion has about α exponential terms, and the series gets shorter as α grows. */
const LARGEST_ASYMPTOTIC_ALPHA = 100

/** The Mittag-Leffler function E^γ_(α,β)(z) = Σ (γ)_k z^k / (k! Γ(αk + β)) (Prabhakar 1971), for real α > 0, β and γ. */
export function ml(
  alpha: LongComplex,
  beta: LongComplex,
  gamma: LongComplex,
  z: LongComplex,
  bits: number,
): LongComplex {
  const parameters = { alpha, beta, gamma }
  if ([alpha, beta, gamma].some(({ im }) => long.sign(im) !== 0))
    throw new LefflerError('unsupported', 'a parameter of ml is complex; only its last argument may be')
  if (long.sign(alpha.re) < 0 || complex.isZero(alpha))
    throw new LefflerError('problem', 'the order of ml is not positive; use alpha > 0')
  if (Math.max(alpha.re.size, beta.re.size, gamma.re.size) > Math.log2(long.MAX_SIZE)) throw long.overflow()
  const isVague = [alpha, beta, gamma].some((x) => !complex.isReal(x) || x.re.error > -32) || long.sign(alpha.re) === 0
  if (isVague || complex.error(z) > Math.max(0, complex.size(z)) - 8) return complex.UNKNOWN
  const [a, b, c] = [alpha, beta, gamma].map(({ re }) => Math.abs(long.toDouble(re)))
  // The expansion is right to e^-R. With a fractional γ it takes time quadratic in its length, so it starts later.
  const from = (bits * Math.LN2 + 24) * (complex.isWhole(gamma) ? 1 : 4) + 2 * (b + a * c)
  const isLarge = complex.size(z) > a * Math.log2(from) && a <= LARGEST_ASYMPTOTIC_ALPHA && !isGammaPole(gamma)
  return (isLarge && mlAsymptotic(parameters, z, bits)) || mlSeries(parameters, z, bits)
}
