/** Where each scheme is stable on D^a u = λ u. */
import type { Generating } from '../../derive/weights/generating.js'
import { abs, arg, type Complex, complex, conj, mul, polar, scale, sub } from '../../number/complex.js'
import { toNumber } from '../../number/rational.js'
import { gamma } from '../../special/gamma.js'
import { zeta } from '../../special/zeta.js'

/** Whether μ = λ h^a is inside, for a run of `steps` steps. */
export type Region = (mu: Complex, order: number, steps: number) => boolean

/** A mode that grows by less than e to this power over the whole run does no harm. */
const HARMLESS_GROWTH = 2

/** Each ζ with ζ^a = μ on the principal sheet. The solution has a mode exp(ζ n) for each. */
function modesOf(mu: Complex, order: number): Complex[] {
  const turns = Math.ceil(order / 2)
  return Array.from({ length: 2 * turns + 1 }, (_, k) => (arg(mu) + 2 * Math.PI * (k - turns)) / order)
    .filter((angle) => Math.abs(angle) <= Math.PI)
    .map((angle) => polar(Math.min(abs(mu) ** (1 / order), 1e12), angle))
}

/** The growth in one step, as an exponent, past which a scheme no longer follows the mode ζ. */
const allowedGrowth = (mode: Complex, steps: number): number => 2 * Math.max(mode.re, 0) + HARMLESS_GROWTH / steps

/** The scheme's modes are z^-n, at the roots of d(z) = ζ (Lubich 1986, "A stability analysis"). */
export function multistepRegion({ numerator, denominator }: Generating): Region {
  const length = Math.max(numerator.length, denominator.length)
  const [top, bottom] = [numerator, denominator].map((a) =>
    Array.from({ length }, (_, j) => (a[j] ? toNumber(a[j]) : 0)),
  )
  return (mu, order, steps) =>
    modesOf(mu, order).every((mode) => {
      const radius = Math.exp(-allowedGrowth(mode, steps))
      return hasNoRootInDisc(top.map((value, j) => scale(sub(complex(value), scale(mode, bottom[j])), radius ** j)))
    })
}

/** Whether d has no zero and no pole inside the unit circle, so that the weights of its powers do not grow geometrically. */
export function isZeroStable({ numerator, denominator }: Generating): boolean {
  return [numerator, denominator].every((a) =>
    hasNoRootInDisc(a.map((value, j) => complex(toNumber(value) * 0.999 ** j))),
  )
}

/** The test of Schur and Cohn, for the closed unit disc. */
function hasNoRootInDisc(a: readonly Complex[]): boolean {
  const degree = a.length - 1
  if (degree === 0) return true
  const size = abs(a[0])
  if (!(size > abs(a[degree]))) return false
  const reduced = (j: number): Complex => sub(mul(conj(a[0]), a[j]), mul(a[degree], conj(a[degree - j])))
  return hasNoRootInDisc(a.slice(1).map((_, j) => scale(reduced(j), 1 / size ** 2)))
}

/** Heun's method multiplies a mode by 1 + ζ + ζ²/2. Damping is left out, so only steps past 1/ω count. */
export const heunRegion: Region = (mu, order, steps) =>
  modesOf(mu, order).every((mode) => {
    const factor = sub(scale(mul(mode, complex(mode.re + 2, mode.im)), 1 / 2), complex(-1))
    return abs(mode) < 1 || Math.log(abs(factor)) <= allowedGrowth(mode, steps)
  })

/** The sharp bound on λ h^q for the explicit L1 scheme on D^q u = -λ u: 4 η(q - 1)/Γ(2 - q). */
export function explicitL1Limit(q: number): number {
  return (4 * (1 - 2 ** (2 - q)) * zeta(q - 1)) / gamma(2 - q)
}

/** The bound for the Adams predictor-corrector, where its corrector stops contracting: Γ(a + 2). */
export const adamsLimit = (order: number): number => gamma(order + 2)

/** The region of an explicit scheme, by its bound on the negative axis. */
export function belowLimit(limit: (order: number) => number): Region {
  return (mu, order) => mu.re > 0 || abs(mu) <= limit(order)
}
