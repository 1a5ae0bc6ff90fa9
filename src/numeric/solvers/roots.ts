import { abs, add, type Complex, complex, div, mul, sub } from '../../number/complex.js'
import { eigenvalues } from '../factor/eigen.js'
import { matrixOf } from '../matrix.js'

/**
 * A point between a and b where f changes sign, to the last bit or to the absolute `tolerance`. NaN if f has one sign
 * at both ends or is NaN on the way; infinite values are fine. Inverse quadratic interpolation is used where it is
 * monotone, and bisection elsewhere (Chandrupatla 1997).
 */
export function bracketedRoot(f: (x: number) => number, a: number, b: number, tolerance = 0): number {
  let [newest, other] = [sample(f, a), sample(f, b)]
  if (!(Math.sign(newest.y) * Math.sign(other.y) <= 0)) return Number.NaN
  let dropped = newest
  for (;;) {
    const best = Math.abs(newest.y) < Math.abs(other.y) ? newest : other
    const margin = (Number.EPSILON * Math.abs(best.x) + tolerance) / 2 + Number.MIN_VALUE
    if (best.y === 0 || Math.abs(other.x - newest.x) <= 2 * margin) return best.x
    const [low, high] = [Math.min(newest.x, other.x), Math.max(newest.x, other.x)]
    const x = Math.min(Math.max(nextPoint(newest, other, dropped), low + margin), high - margin)
    const next = sample(f, x > low && x < high ? x : low / 2 + high / 2)
    if (Number.isNaN(next.y)) return Number.NaN
    if (!(next.x > low && next.x < high)) return best.x
    ;[dropped, other] = Math.sign(next.y) === Math.sign(newest.y) ? [newest, other] : [other, newest]
    newest = next
  }
}

interface Sample {
  readonly x: number
  readonly y: number
}

function sample(f: (x: number) => number, x: number): Sample {
  return { x, y: f(x) }
}

function nextPoint(p: Sample, q: Sample, r: Sample): number {
  const xi = (p.x - q.x) / (r.x - q.x)
  const phi = (p.y - q.y) / (r.y - q.y)
  if (!(phi * phi < xi && (1 - phi) ** 2 < 1 - xi)) return p.x / 2 + q.x / 2
  const towardsQ = (p.y / (q.y - p.y)) * (r.y / (q.y - r.y))
  const towardsR = (p.y / (r.y - p.y)) * (q.y / (r.y - q.y))
  return p.x + towardsQ * (q.x - p.x) + towardsR * (r.x - p.x)
}

/**
 * All roots of the sum of `coefficients[k]` z^k, by rising modulus: the eigenvalues of the companion matrix, polished by
 * Newton's method. A simple real root has `im` 0. A root of multiplicity m keeps about 16/m digits.
 */
export function polynomialRoots(coefficients: ArrayLike<number>): Complex[] {
  const all = Array.from(coefficients)
  const zeros = all.findIndex((value) => value !== 0)
  if (zeros < 0) return []
  const c = all.slice(zeros, all.findLastIndex((value) => value !== 0) + 1)
  const n = c.length - 1
  const roots = eigenvalues(matrixOf(n, n, (i, j) => (i === 0 ? -c[n - 1 - j] / c[n] : Number(i === j + 1))))
  const atZero = Array.from({ length: zeros }, () => complex(0))
  return [...atZero, ...roots.map((root) => polished(c, root))].sort((p, q) => abs(p) - abs(q))
}

/** Newton steps while the value stands above its rounding error and falls. */
function polished(c: readonly number[], guess: Complex): Complex {
  let z = guess
  let at = horner(c, z)
  for (let round = 0; round < 8 && abs(at.value) > at.rounding; round++) {
    const next = sub(z, div(at.value, at.slope))
    const atNext = horner(c, next)
    if (!(abs(atNext.value) < abs(at.value))) break
    ;[z, at] = [next, atNext]
  }
  return z
}

function horner(c: readonly number[], z: Complex): { value: Complex; slope: Complex; rounding: number } {
  let [value, slope, size] = [complex(0), complex(0), 0]
  for (const coefficient of c.toReversed()) {
    slope = add(mul(slope, z), value)
    value = add(mul(value, z), complex(coefficient))
    size = size * abs(z) + Math.abs(coefficient)
  }
  return { value, slope, rounding: Number.EPSILON * size }
}
