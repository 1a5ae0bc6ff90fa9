import { createMatrix, type Matrix, transpose } from './matrix.js'

export interface ProductOptions {
  readonly transposeA?: boolean
  readonly transposeB?: boolean
  /** Receives the result. It must not overlap a factor. */
  readonly into?: Matrix
  /** Adds the product to what `into` holds. */
  readonly accumulate?: boolean
}

/** The product A B, with either factor transposed on request. */
export function multiply(a: Matrix, b: Matrix, options: ProductOptions = {}): Matrix {
  const left = options.transposeA ? transpose(a) : a
  const right = options.transposeB ? transpose(b) : b
  const c = options.into ?? createMatrix(left.rows, right.columns)
  if (!options.accumulate) c.data.fill(0)
  const n = c.columns
  for (let i = 0; i < c.rows; i++)
    for (let k = 0; k < left.columns; k++) {
      const factor = left.data[i * left.columns + k]
      for (let j = 0; j < n; j++) c.data[i * n + j] += factor * right.data[k * n + j]
    }
  return c
}
