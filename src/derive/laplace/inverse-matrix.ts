import { LefflerError } from '../../error.js'
import { collect, expandIfSmall } from '../../expr/algebra/expand.js'
import type { Node } from '../../expr/node.js'
import { isZeroFraction } from '../../expr/simplify/fraction.js'
import { div, isZero, mul, neg, ONE, sumOf, ZERO } from '../../expr/tree/arithmetic.js'

const signed = (place: number, node: Node): Node => (place % 2 === 0 ? node : neg(node))

/** By Cramer's rule. A minor that is one product stays one, so that the factors of a triangular system cancel. */
export function inverseMatrix(matrix: readonly (readonly Node[])[], s: string): Node[][] {
  const known = new Map<string, Node>()
  const minor = (rows: readonly number[], columns: readonly number[]): Node => {
    const key = `${rows} ${columns}`
    const value = known.get(key) ?? (rows.length === 0 ? ONE : alongFirstRow(rows, columns))
    known.set(key, value)
    return value
  }
  const alongFirstRow = ([first, ...rows]: readonly number[], columns: readonly number[]): Node => {
    const terms = columns
      .map((column, k) => {
        const entry = matrix[first][column]
        return isZero(entry) ? ZERO : signed(k, mul(entry, minor(rows, columns.toSpliced(k, 1))))
      })
      .filter((term) => !isZero(term))
    if (terms.length < 2) return sumOf(terms)
    return sumOf(collect(expandIfSmall(sumOf(terms)), s).map(({ coefficient, kernel }) => mul(coefficient, kernel)))
  }
  const all = matrix.map((_, k) => k)
  const determinant = minor(all, all)
  if (isZeroFraction(determinant)) throw new LefflerError('problem', 'the equations are not independent; change one')
  return all.map((j) =>
    all.map((i) => signed(i + j, div(minor(all.toSpliced(i, 1), all.toSpliced(j, 1)), determinant))),
  )
}
