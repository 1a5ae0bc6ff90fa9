/**
 * Double-exponential quadrature (Takahasi and Mori 1974). The range is mapped onto the whole line, x = x(y), so that
 * a power of the distance to an end becomes an exponential in y; then y = π sinh t, and the trapezoidal rule in t.
 */

/** `fromStart` and `toEnd` are |x - start| and |end - x|, accurate even where x itself has been rounded to an end. */
export type Integrand = (x: number, fromStart: number, toEnd: number) => number

export interface Integral {
  readonly value: number
  /** The estimated absolute error. Infinity if the integral diverges or the integrand is not a number somewhere. */
  readonly error: number
}

/** f(x(y)) x'(y). */
type Density = (y: number) => number

/** Past `reach` the density is taken to be `value` exp(-rate (|y| - reach)). */
interface Tail {
  readonly reach: number
  readonly value: number
  readonly rate: number
  readonly error: number
}

const FIRST_STEP = 1 / 8
const HALVINGS = 8
const NEAR_REACH = 40
const FAR_REACH = 320

/**
 * The integral of `f` from `start` to `end`, either of which may be infinite. `f` should be smooth inside the range:
 * split it at kinks. Any integrable power may stand at an end, even x^-0.999. `tolerance` is relative to ∫|f|.
 */
export function tanhSinh(f: Integrand, start: number, end: number, tolerance = 1e-14): Integral {
  if (start === end) return { value: 0, error: 0 }
  if (start > end) {
    const { value, error } = tanhSinh((x, fromEnd, toStart) => f(x, toStart, fromEnd), end, start, tolerance)
    return { value: -value, error }
  }
  const density = densityOf(f, start, end)
  const sides = [density, (y: number): number => density(-y)]
  const size = Math.max(...[-3, -1, 0, 1, 3].map((y) => Math.abs(density(y))))
  const tails = sides.map((side) => tailOf(side, size))
  let sum = Math.PI * density(0)
  let mass = Math.abs(sum)
  let value = Number.NaN
  let change = Number.NaN
  for (let level = 0, step = FIRST_STEP; level <= HALVINGS; level++, step /= 2) {
    sides.forEach((side, index) => {
      const { reach, value: last, rate } = tails[index]
      for (let t = step; ; t += level === 0 ? step : 2 * step) {
        const y = Math.PI * Math.sinh(t)
        if (y > reach && !(rate * (y - reach) < 45)) break
        const term = Math.PI * Math.cosh(t) * (y > reach ? last * Math.exp(rate * (reach - y)) : side(y))
        sum += term
        mass += Math.abs(term)
      }
    })
    change = Math.abs(sum * step - value)
    value = sum * step
    if (!Number.isFinite(value) || (change <= tolerance * mass * step && mass > 0) || level === HALVINGS) {
      change += Number.EPSILON * mass * step
      break
    }
  }
  const error = change + tails[0].error + tails[1].error
  return { value, error: Number.isNaN(error) ? Number.POSITIVE_INFINITY : error }
}

function densityOf(f: Integrand, start: number, end: number): Density {
  const far = Number.POSITIVE_INFINITY
  if (start === -far && end === far) return (y) => f(Math.sinh(y), far, far) * Math.cosh(y)
  if (start === -far || end === far)
    return (y) => {
      const distance = Math.exp(y)
      return distance * (end === far ? f(start + distance, distance, far) : f(end - distance, far, distance))
    }
  const length = end - start
  return (y) => {
    const odds = Math.exp(-Math.abs(y))
    const longer = length / (1 + odds)
    const shorter = longer * odds
    return (shorter / (1 + odds)) * (y < 0 ? f(start + shorter, shorter, longer) : f(end - shorter, longer, shorter))
  }
}

/** Goes out until the density is negligible beside `size` or can no longer be computed, and fits its decay there. */
function tailOf(density: Density, size: number): Tail {
  const isNegligible = (y: number): boolean => Math.abs(density(y)) <= 1e-17 * size
  let reach = NEAR_REACH
  while (reach > 1 && !Number.isFinite(density(reach))) reach *= 0.9
  while (reach < FAR_REACH && !isNegligible(reach) && Number.isFinite(density(2 * reach))) reach *= 2
  const value = density(reach)
  if (isNegligible(reach)) return { reach, value, rate: Number.POSITIVE_INFINITY, error: 0 }
  const rateFrom = (y: number): number => Math.log(density(y) / value) / (reach - y)
  const [rate, otherRate] = [rateFrom(0.75 * reach), rateFrom(0.5 * reach)]
  if (rate > 1e-9 && otherRate > 1e-9)
    return { reach, value, rate, error: 10 * Math.abs(value / rate - value / otherRate) }
  const isSmall = Math.abs(value) < 1e-10 * size
  const error = isSmall ? reach * Math.abs(value) : Number.POSITIVE_INFINITY
  return { reach, value, rate: Number.POSITIVE_INFINITY, error }
}
