/** The eigenfunctions of an operator along one axis, under that axis's conditions. */
import { eigensystem, symmetricEigensystem } from '../../../numeric/factor/eigen.js'
import { inverseOf, luOf } from '../../../numeric/factor/lu.js'
import { applyAlong } from '../../../numeric/kronecker.js'
import { identity, type Matrix, matrixOf, transpose } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { addScaled, maxNorm, norm } from '../../../numeric/vector.js'
import type { Effort } from '../effort.js'

/** The conditions along an axis, solved for the values at their slots. */
export interface Closure {
  readonly slots: readonly number[]
  readonly inner: readonly number[]
  /** The values at the slots are `lift` times the right sides, plus `response` times the inner values. */
  readonly lift: Matrix
  readonly response: Matrix
}

/** A complex matrix, whose imaginary part is missing if it is zero. */
interface Transform {
  readonly re: Matrix
  readonly im?: Matrix
}

export interface Modes {
  /** From the modes to the inner values, and back. */
  readonly vectors: Transform
  readonly inverse: Transform
}

/** `rows` has one row for each slot. Undefined if they do not fix the values there. */
export function closureOf(slots: readonly number[], rows: Matrix): Closure | undefined {
  const inner = [...Array(rows.columns).keys()].filter((i) => !slots.includes(i))
  const part = (columns: readonly number[], sign: number): Matrix =>
    matrixOf(slots.length, columns.length, (i, j) => sign * rows.data[i * rows.columns + columns[j]])
  if (slots.length === 0) return { slots, inner, lift: identity(0), response: part(inner, 1) }
  const lu = luOf(part(slots, 1))
  const lift = lu && inverseOf(lu)
  return lift && { slots, inner, lift, response: multiply(lift, part(inner, -1)) }
}

/** The inner rows of an operator, in some of its columns. */
export function innerRows({ columns, data }: Matrix, { inner }: Closure, chosen: readonly number[]): Matrix {
  return matrixOf(inner.length, chosen.length, (i, j) => data[inner[i] * columns + chosen[j]])
}

/** The inner rows of an operator, on the functions that meet the conditions. */
export function reduced(operator: Matrix, closure: Closure): Matrix {
  const { slots, inner, response } = closure
  const into = innerRows(operator, closure, inner)
  return slots.length > 0 ? multiply(innerRows(operator, closure, slots), response, { into, accumulate: true }) : into
}

/** An eigenvalue counts as real if its imaginary part is no larger than this, relatively. */
const REAL = 1e-10

export function modesOf(operator: Matrix, effort: Effort): Modes {
  const n = operator.rows
  const size = maxNorm(operator.data)
  const plain = { vectors: { re: identity(n) }, inverse: { re: identity(n) } }
  if (!(size > 0 && size < Number.POSITIVE_INFINITY)) return plain
  const mirrored = transpose(operator)
  const isSymmetric = operator.data.every((entry, at) => Math.abs(entry - mirrored.data[at]) <= 1e-12 * size)
  effort.add(n ** 3 * (isSymmetric ? 6 : 25))
  if (isSymmetric) {
    const { vectors } = symmetricEigensystem(operator)
    return { vectors: { re: vectors }, inverse: { re: transpose(vectors) } }
  }
  const { values, vectors } = eigensystem(operator)
  // Rounding splits the double eigenvalues of a ring into pairs. Re x and Im x span the plane of such a pair.
  if (values.every(({ re, im }) => Math.abs(im) <= REAL * Math.abs(re))) {
    const re = matrixOf(n, n, (i, k) => {
      const at = i * n + k
      if (values[k].im === 0) return vectors.re.data[at] + vectors.im.data[at]
      return values[k].im > 0 ? vectors.re.data[at] : vectors.im.data[at - 1]
    })
    const lu = luOf(re)
    return lu ? { vectors: { re }, inverse: { re: inverseOf(lu) } } : plain
  }
  const doubled = matrixOf(2 * n, 2 * n, (i, j) => {
    const at = (i % n) * n + (j % n)
    return i < n === j < n ? vectors.re.data[at] : i < n ? -vectors.im.data[at] : vectors.im.data[at]
  })
  const lu = luOf(doubled)
  if (!lu) return plain
  const { data } = inverseOf(lu)
  const [re, im] = [0, n].map((first) => matrixOf(n, n, (i, j) => data[(first + i) * 2 * n + j]))
  return { vectors, inverse: { re, im } }
}

/** The diagonal of an operator in the modes: the real parts, then the imaginary ones. */
export function symbolOf(operator: Matrix, { vectors, inverse }: Modes, effort: Effort): Float64Array {
  const n = operator.rows
  const [re, im] = [vectors.re, vectors.im].map((part) => part && multiply(operator, part).data)
  effort.addProduct(operator, 2 * n)
  const symbol = new Float64Array(2 * n)
  for (let m = 0; m < n; m++)
    for (let i = 0; i < n; i++) {
      const [a, b] = [inverse.re.data[m * n + i], inverse.im?.data[m * n + i] ?? 0]
      const [c, d] = [re?.[i * n + m] ?? 0, im?.[i * n + m] ?? 0]
      symbol[m] += a * c - b * d
      symbol[n + m] += a * d + b * c
    }
  return symbol
}

/** Whether the modes are near enough to eigenfunctions of an operator for its symbol to stand for it. */
export function isNearlyDiagonal(operator: Matrix, { vectors }: Modes, symbol: Float64Array): boolean {
  const n = operator.rows
  const [re, im] = [vectors.re, vectors.im].map((part) => part?.data ?? new Float64Array(n * n))
  const [a, b] = [re, im].map((data) => multiply(operator, { rows: n, columns: n, data }).data)
  const misses = a.map((_, at) => {
    const [x, y] = [symbol[at % n], symbol[n + (at % n)]]
    return Math.hypot(a[at] - x * re[at] + y * im[at], b[at] - x * im[at] - y * re[at])
  })
  return norm(misses) <= 0.7 * Math.hypot(norm(a), norm(b))
}

/** A transform along an axis, of an array whose real part is followed by its imaginary part. */
export function transformed(
  { re, im }: Transform,
  values: Float64Array,
  stride: number,
  effort: Effort,
  into?: Float64Array,
): Float64Array {
  effort.addProduct(re, ((im ? 2 : 1) * values.length) / re.columns)
  const result = applyAlong(re, values, stride, into)
  if (!im) return result
  const [turned, half] = [applyAlong(im, values, stride), result.length / 2]
  addScaled(result.subarray(0, half), -1, turned.subarray(half))
  addScaled(result.subarray(half), 1, turned.subarray(0, half))
  return result
}
