import { rational } from '../../number/rational.js'
import type { Work } from '../../work.js'
import type { Ring } from './ring.js'

/** A quotient of polynomials, lowest degree first. The denominator need not start with 1. */
export interface Quotient<T> {
  readonly numerator: readonly T[]
  readonly denominator: readonly T[]
}

/**
 * The [L/L] Padé approximant of the sum of c_k s^k, which needs c_0 ... c_2L: the q_j solve
 * sum of q_j c_(L+i-j) = 0 for i = 1 ... L. Where that system is singular, L is lowered.
 */
export function* padeApproximant<T>(ring: Ring<T>, c: readonly T[], degree: number): Work<Quotient<T>> {
  const rows = Array.from({ length: degree }, (_, i) => Array.from({ length: degree + 1 }, (_, j) => c[i + j + 1]))
  const solution = yield* nullVector(ring, rows)
  if (!solution) return yield* padeApproximant(ring, c, degree - 1)
  const denominator = solution.toReversed()
  const numerator = denominator.map((_, i) => ring.dot(denominator.slice(0, i + 1), c.slice(0, i + 1).reverse()))
  return { numerator, denominator }
}

/**
 * The solution of n equations in n + 1 unknowns whose last entry is the determinant of the other columns; undefined if
 * that is zero. Every division of this elimination is exact (Bareiss 1968), so it serves polynomials as well as floats.
 */
function* nullVector<T>(ring: Ring<T>, rows: T[][]): Work<T[] | undefined> {
  const minusOne = ring.constant(rational(-1))
  const sizeOf = (a: T): number => ring.size?.(a) ?? (ring.isZero(a) ? Number.NEGATIVE_INFINITY : 0)
  let previous = ring.one
  for (let k = 0; k < rows.length; k++) {
    const best = rows.reduce((at, row, i) => (i > k && sizeOf(row[k]) > sizeOf(rows[at][k]) ? i : at), k)
    if (ring.isZero(rows[best][k])) return undefined
    const [pivotRow] = rows.splice(best, 1)
    rows.splice(k, 0, pivotRow)
    for (const row of rows.slice(k + 1)) {
      yield 0
      const factors = [pivotRow[k], ring.mul(row[k], minusOne)]
      for (let j = k + 1; j < row.length; j++) row[j] = ring.div(ring.dot(factors, [row[j], pivotRow[j]]), previous)
    }
    previous = pivotRow[k]
  }
  const solution = [previous]
  for (let k = rows.length - 1; k >= 0; k--)
    solution.unshift(ring.div(ring.mul(ring.dot(rows[k].slice(k + 1), solution), minusOne), rows[k][k]))
  return solution
}
