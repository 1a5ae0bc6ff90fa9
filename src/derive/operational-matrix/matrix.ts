import type { Node } from '../../expr/node.js'
import type { Indeterminates } from '../../expr/polynomial/indeterminates.js'
import type { Polynomial } from '../../expr/polynomial/polynomial.js'
import * as polynomial from '../../expr/polynomial/polynomial.js'
import { type Fraction, rational } from '../../number/rational.js'

/** The operator takes the column of basis functions to about `factor` times `entries` times that column. */
export interface ExactMatrix {
  readonly factor: Node
  readonly entries: readonly (readonly Node[])[]
}

/** J^mu, which for a negative mu is a derivative, on an interval of the given length. */
export interface PowerOperator {
  readonly mu: Node
  /** It takes the powers below this one to zero: ceil(alpha) for Caputo's derivative, else 0. */
  readonly lowest: number
  readonly length: Node
}

export type Rows<Entry> = readonly (readonly Entry[])[]

export const squareOf = <Entry>(size: number, entry: (i: number, j: number) => Entry): Entry[][] =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)))

export const constants = (rows: Rows<Fraction>): Rows<Polynomial> => rows.map((row) => row.map(polynomial.constant))

/** The product of square matrices of one size. */
export function productOfMatrices(table: Indeterminates, ...factors: Rows<Polynomial>[]): Rows<Polynomial> {
  return factors.reduce((left, right) => {
    const columns = squareOf(left.length, (j, k) => right[k][j])
    return squareOf(left.length, (i, j) => table.reduce(polynomial.dot(left[i], columns[j])))
  })
}

/** By Gauss-Jordan elimination, for a matrix whose leading minors are not zero. */
export function rationalInverse(matrix: Rows<Fraction>): Rows<Fraction> {
  const size = matrix.length
  let rows = matrix.map((row, i) => [...row, ...row.map((_, j) => rational(Number(i === j)))])
  for (let k = 0; k < size; k++) {
    const pivot = rows[k].map((entry) => entry.div(rows[k][k]))
    rows = rows.map((row, i) =>
      i === k ? pivot : row[k].n === 0n ? row : row.map((entry, j) => entry.sub(row[k].mul(pivot[j]))),
    )
  }
  return rows.map((row) => row.slice(size))
}
