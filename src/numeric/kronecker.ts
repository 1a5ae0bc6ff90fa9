/** Matrices that act along one axis of an array, whose last axis runs fastest. No Kronecker product is formed. */
import type { Matrix } from './matrix.js'
import { multiply } from './product.js'

export const sizeOf = (shape: readonly number[]): number => shape.reduce((product, size) => product * size, 1)

/** Up to this many entries, a matrix does not repay a general product for each run. */
const SMALL = 64

/**
 * A times each run of `A.columns` entries that lie `stride` apart. The axis then has `A.rows` entries in each run.
 * A given `result` has just that length, does not overlap `values`, and is overwritten.
 */
export function applyAlong(
  a: Matrix,
  values: Float64Array,
  stride: number,
  result: Float64Array = new Float64Array((values.length / a.columns) * a.rows),
): Float64Array {
  const runs = values.length / (a.columns * stride)
  if (a.data.length <= SMALL) return applySmall(a, values, stride, result)
  if (stride === 1) {
    const into = { rows: runs, columns: a.rows, data: result }
    return multiply({ rows: runs, columns: a.columns, data: values }, a, { transposeB: true, into }).data
  }
  const blockOf = (data: Float64Array, rows: number, run: number): Matrix => ({
    rows,
    columns: stride,
    data: data.subarray(run * rows * stride, (run + 1) * rows * stride),
  })
  for (let run = 0; run < runs; run++)
    multiply(a, blockOf(values, a.columns, run), { into: blockOf(result, a.rows, run) })
  return result
}

function applySmall(
  { rows, columns, data }: Matrix,
  values: Float64Array,
  stride: number,
  result: Float64Array,
): Float64Array {
  for (let from = 0, to = 0; from < values.length; from += columns * stride)
    for (let i = 0; i < rows; i++)
      for (let k = 0; k < stride; k++) {
        let sum = 0
        for (let j = 0, at = from + k; j < columns; j++, at += stride) sum += data[i * columns + j] * values[at]
        result[to++] = sum
      }
  return result
}

/** One matrix along each axis. Along axis k it acts on each of `blocks[k]` equal parts, or on the whole. */
export function applyKronecker(
  matrices: readonly Matrix[],
  values: Float64Array,
  blocks: readonly number[] = [],
): Float64Array {
  let [result, stride] = [values, 1]
  for (let axis = matrices.length - 1; axis >= 0; axis--) {
    result = applyAlong(matrices[axis], result, stride)
    stride *= matrices[axis].rows * (blocks[axis] ?? 1)
  }
  return result
}
