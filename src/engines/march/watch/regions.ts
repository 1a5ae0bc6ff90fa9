/** Where each scheme is stable on D^a u = λ u. */
import type { Generating } from '../../../derive/weights/generating.js'
import { abs, add, arg, type Complex, complex, conj, mul, polar, scale, sub } from '../../../number/complex.js'
import { toNumber } from '../../../number/rational.js'
import { gamma } from '../../../special/gamma.js'
import { zeta } from '../../../special/zeta.js'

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

/** With the new displacement in its second stage, Heun's method is Verlet's, which needs ω h < 2. */
export const verletRegion: Region = (mu) => abs(mu) < 4

/** Heun's method multiplies a mode by 1 + ζ + ζ²/2. Damping is left out, so only steps past 1/ω count. */
export const heunRegion: Region = (mu, order, steps) =>
  modesOf(mu, order).every((mode) => {
    const factor = add(add(complex(1), mode), scale(mul(mode, mode), 1 / 2))
    return abs(mode) < 1 || Math.log(abs(factor)) <= allowedGrowth(mode, steps)
  })

/** On the negative axis the explicit L1 scheme is stable just where |μ| < 4 η(q - 1)/Γ(2 - q). */
export const explicitL1Limit = (q: number): number => (4 * (1 - 2 ** (2 - q)) * zeta(q - 1)) / gamma(2 - q)

/**
 * Off the negative axis, that bound is shrunk as for the explicit Grünwald scheme, whose boundary is known, and whose
 * modes grow by about |ζ|²/2q near 0.
 */
export const explicitL1Region: Region = (mu, q, steps) => {
  const angle = angleInSector(mu, q)
  if (angle < 0) return true
  // The limit is never below 1, which spares most steps its zeta function.
  const size = abs(mu) / Math.sin(angle / 2) ** q
  if (size <= 1 || size <= explicitL1Limit(q)) return true
  return abs(mu) < 1 && steps * abs(mu) ** (2 / q) <= 2 * q * HARMLESS_GROWTH
}

/**
 * On the negative axis the Adams corrector contracts while |μ| < Γ(a + 2), and at order 2 the bound is 4.
 * Towards the edge of the stable sector it falls to about half; that part is fitted to experiments.
 */
export const adamsRegion: Region = (mu, order) => {
  const angle = order > 1 ? Math.PI : angleInSector(mu, order)
  return angle < 0 || abs(mu) < Math.min(gamma(order + 2), 4) * Math.min(1, 0.45 + angle / 3)
}

/** 0 at the edge of the sector in which solutions decay, and π on the negative axis. */
function angleInSector(mu: Complex, order: number): number {
  return (Math.abs(arg(mu)) - (order * Math.PI) / 2) / (1 - order / 2)
}

/** Whether a mode grows more than e-fold in a step. No scheme follows that, and an implicit one may even damp it. */
export const outgrowsStep = (mu: Complex, order: number): boolean =>
  abs(mu) > 1 && modesOf(mu, order).some(({ re }) => re > 1)
