import { blockAt, workspaceIfWorthwhile } from '../backends/wasm/workspace.js'
import { createMatrix, type Matrix } from './matrix.js'

export interface ProductOptions {
  readonly transposeA?: boolean
  readonly transposeB?: boolean
  /** Receives the result. It must not overlap a factor. */
  readonly into?: Matrix
  /** Adds the product to what `into` holds. */
  readonly accumulate?: boolean
}

/** Below this many multiplications, copying to WASM costs more than it saves. */
const LEAST_FOR_SIMD = 500

/** The product A B, with either factor transposed on request. Its WASM and JavaScript paths agree to the last bit. */
export function multiply(a: Matrix, b: Matrix, options: ProductOptions = {}): Matrix {
  const { transposeA = false, transposeB = false } = options
  if (b.columns === 1 && !transposeA && !transposeB) return timesColumn(a, b.data, options)
  const depth = transposeA ? a.rows : a.columns
  const c = options.into ?? createMatrix(transposeA ? a.columns : a.rows, transposeB ? b.rows : b.columns)
  if (options.into && !options.accumulate) c.data.fill(0)
  const startA = c.data.length
  const startB = startA + a.data.length
  const work = c.rows * c.columns * depth
  const space = work < LEAST_FOR_SIMD ? undefined : workspaceIfWorthwhile(startB + b.data.length, work)
  if (space) {
    space.data.set(c.data)
    space.data.set(a.data, startA)
    space.data.set(b.data, startB)
    const left = blockAt(startA, a.columns, transposeA)
    space.addProduct(blockAt(0, c.columns), left, blockAt(startB, b.columns, transposeB), c.rows, c.columns, depth, 1)
    c.data.set(space.data.subarray(0, startA))
  } else addPlainProduct(c, a, b, transposeA, transposeB)
  return c
}

/** A product with one column, whose sums can stay in a register. */
function timesColumn({ rows, columns, data }: Matrix, x: Float64Array, { into, accumulate }: ProductOptions): Matrix {
  const c = into ?? createMatrix(rows, 1)
  for (let i = 0, at = 0; i < rows; i++) {
    let sum = accumulate ? c.data[i] : 0
    for (let k = 0; k < columns; k++) sum += data[at++] * x[k]
    c.data[i] = sum
  }
  return c
}

function addPlainProduct(
  { rows, columns, data }: Matrix,
  a: Matrix,
  b: Matrix,
  transposeA: boolean,
  transposeB: boolean,
): void {
  const depth = transposeA ? a.rows : a.columns
  const left = blockAt(0, a.columns, transposeA)
  const { down, across } = blockAt(0, b.columns, transposeB)
  const right = b.data
  for (let i = 0; i < rows; i++)
    for (let k = 0; k < depth; k++) {
      const factor = a.data[i * left.down + k * left.across]
      for (let to = i * columns, from = k * down, end = to + columns; to < end; to++, from += across)
        data[to] += factor * right[from]
    }
}
