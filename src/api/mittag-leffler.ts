import { LefflerError } from '../error.js'
import { badValue, numberIn, recordOf } from '../methods/options.js'
import type { Complex } from '../number/complex.js'
import type { Fraction } from '../number/rational.js'
import { ml, mlArray, mlComplex } from '../special/mittag-leffler/index.js'
import { shortNumber } from '../wording.js'

/** Each is a number, a Fraction or text such as `'1/2'`. */
export interface MittagLefflerOptions {
  /** Positive. */
  readonly alpha: number | string | Fraction
  /** 1 by default. */
  readonly beta?: number | string | Fraction
  /** 1 by default. */
  readonly gamma?: number | string | Fraction
}

/**
 * The Mittag-Leffler function E^γ_{α,β}(z) = Σ (γ)_k z^k/(k! Γ(αk + β)), for α > 0 and any real β and γ.
 * Wherever the value is a normal double, its relative error is within 1e-13 max(1, |z E'(z)/E(z)|).
 * As with `Math.exp`, an overflow gives Infinity and NaN gives NaN.
 *
 * @example mittagLeffler(-1, { alpha: 1 / 2 }) // e erfc(1) = 0.42758...
 */
export function mittagLeffler(z: number, options: MittagLefflerOptions): number
export function mittagLeffler(z: Complex, options: MittagLefflerOptions): Complex
export function mittagLeffler(z: Float64Array, options: MittagLefflerOptions): Float64Array
export function mittagLeffler(z: unknown, options: MittagLefflerOptions): number | Complex | Float64Array {
  // The options are read by hand: a table of them would cost more than the value does.
  const given = recordOf(options ?? {}, 'the options of mittagLeffler')
  for (const name in given)
    if (name !== 'alpha' && name !== 'beta' && name !== 'gamma' && given[name] !== undefined)
      throw new LefflerError('problem', `mittagLeffler has no option ${name}; it takes alpha, beta and gamma`)
  if (given.alpha === undefined)
    throw new LefflerError('problem', 'alpha is missing; give it, as in mittagLeffler(z, { alpha: 0.5 })')
  const alpha = finite('alpha', given.alpha)
  const beta = finite('beta', given.beta)
  const gamma = finite('gamma', given.gamma)
  if (alpha <= 0) throw badValue('alpha', given.alpha, 'a positive number')

  if (typeof z === 'number') return checked(ml(alpha, beta, gamma, z), z, 0)
  if (z instanceof Float64Array) {
    const values = mlArray(alpha, beta, gamma, z)
    for (let k = 0; k < z.length; k++) checked(values[k], z[k], 0)
    return values
  }
  if (!isComplex(z)) throw badValue('z', z, 'a number, { re, im } or a Float64Array')
  const value = mlComplex(alpha, beta, gamma, z)
  checked(value.re, z.re, z.im)
  return value
}

function finite(name: string, value: unknown): number {
  const number = value === undefined ? 1 : numberIn(value)
  if (Number.isFinite(number)) return number
  throw badValue(name, value, 'a finite real number')
}

function isComplex(z: unknown): z is Complex {
  return typeof (z as Complex | undefined)?.re === 'number' && typeof (z as Complex).im === 'number'
}

/** NaN at a finite point means that no method reached the accuracy. */
function checked(value: number, re: number, im: number): number {
  if (!Number.isNaN(value) || !Number.isFinite(re) || !Number.isFinite(im)) return value
  const point = im === 0 ? shortNumber(re) : `{ re: ${shortNumber(re)}, im: ${shortNumber(im)} }`
  throw new LefflerError('limit', `mittagLeffler cannot reach its accuracy at ${point}; use milder parameters`)
}
