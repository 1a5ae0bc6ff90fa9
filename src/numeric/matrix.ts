/** A dense matrix by rows: entry (i, j) is `data[i * columns + j]`. */
export interface Matrix {
  readonly rows: number
  readonly columns: number
  readonly data: Float64Array
}

/** A matrix of zeros. */
export function createMatrix(rows: number, columns: number): Matrix {
  return { rows, columns, data: new Float64Array(rows * columns) }
}

/** The matrix whose entry (i, j) is `entry(i, j)`. */
export function matrixOf(rows: number, columns: number, entry: (i: number, j: number) => number): Matrix {
  const matrix = createMatrix(rows, columns)
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) matrix.data[i * columns + j] = entry(i, j)
  return matrix
}

export function identity(size: number): Matrix {
  return matrixOf(size, size, (i, j) => (i === j ? 1 : 0))
}

export function transpose({ rows, columns, data }: Matrix): Matrix {
  const result = createMatrix(columns, rows)
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result.data[j * rows + i] = data[i * columns + j]
  return result
}

/** Row `i`, as a view. */
export function rowOf({ columns, data }: Matrix, i: number): Float64Array {
  return data.subarray(i * columns, (i + 1) * columns)
}

/** y = A x. */
export function multiplyVector(a: Matrix, x: Float64Array, y: Float64Array = new Float64Array(a.rows)): Float64Array {
  const { rows, columns, data } = a
  for (let i = 0; i < rows; i++) {
    let sum = 0
    for (let j = 0, at = i * columns; j < columns; j++, at++) sum += data[at] * x[j]
    y[i] = sum
  }
  return y
}

/** y = A^T x. */
export function multiplyTransposedVector(
  a: Matrix,
  x: Float64Array,
  y: Float64Array = new Float64Array(a.columns),
): Float64Array {
  const { rows, columns, data } = a
  y.fill(0, 0, columns)
  for (let i = 0; i < rows; i++) {
    const factor = x[i]
    for (let j = 0, at = i * columns; j < columns; j++, at++) y[j] += factor * data[at]
  }
  return y
}
