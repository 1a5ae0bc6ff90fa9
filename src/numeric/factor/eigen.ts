import { abs, type Complex, complex, div, sub } from '../../number/complex.js'
import { createMatrix, type Matrix, matrixOf, rowOf, transpose } from '../matrix.js'
import { multiply } from '../product.js'
import { maxNorm, norm, scale } from '../vector.js'
import { unitScale } from './equilibrate.js'
import { type ComplexMatrix, complexSchur, hessenberg } from './schur.js'
import { diagonalizeTridiagonal } from './tridiagonal-eigen.js'

/** Column k of `vectors` has length 1 and belongs to `values[k]`. */
export interface Eigensystem<Values, Vectors> {
  readonly values: Values
  readonly vectors: Vectors
}

const MOST_BALANCING_SWEEPS = 200

/** The eigenvalues of a real matrix, unordered. A real one has `im` 0; a pair is adjacent, the positive `im` first. */
export function eigenvalues(a: Matrix): Complex[] {
  const { balanced, size } = balance(a)
  return diagonalOf(complexSchur(balanced).t, size)
}

/** The same with eigenvectors. Those of a defective matrix are nearly parallel: `complexSchur` is the stable choice. */
export function eigensystem(a: Matrix): Eigensystem<Complex[], ComplexMatrix> {
  const { balanced, size, scales } = balance(a)
  const { t, q } = complexSchur(balanced)
  const y = triangularEigenvectors(t)
  // Row k of Y Q^T is eigenvector k.
  const minusIm = { ...y.im, data: y.im.data.map((value) => -value) }
  const combine = (first: Matrix, second: Matrix): Matrix =>
    multiply(first, q.re, { transposeB: true, accumulate: true, into: multiply(second, q.im, { transposeB: true }) })
  const [re, im] = [combine(y.re, minusIm), combine(y.im, y.re)]
  for (let k = 0; k < a.rows; k++) {
    const parts = [rowOf(re, k), rowOf(im, k)]
    for (const part of parts) for (let i = 0; i < a.rows; i++) part[i] *= scales[i]
    const length = Math.hypot(...parts.map(norm))
    for (const part of parts) scale(part, 1 / length)
  }
  return { values: diagonalOf(t, size), vectors: { re: transpose(re), im: transpose(im) } }
}

/** Rising eigenvalues and orthonormal eigenvectors of a symmetric matrix. */
export function symmetricEigensystem(a: Matrix): Eigensystem<Float64Array, Matrix> {
  const n = a.rows
  const { t, q } = hessenberg(a)
  const values = new Float64Array(n).map((_, k) => t.data[k * n + k])
  const beside = values.map((_, k) => (k + 1 < n ? t.data[(k + 1) * n + k] : 0))
  const basis = transpose(q)
  diagonalizeTridiagonal(values, beside, basis)
  const order = [...values.keys()].sort((i, j) => values[i] - values[j])
  return { values: values.toSorted(), vectors: matrixOf(n, n, (i, k) => basis.data[order[k] * n + i]) }
}

function diagonalOf({ re, im }: ComplexMatrix, size: number): Complex[] {
  const step = re.rows + 1
  return Array.from({ length: re.rows }, (_, k) => complex(size * re.data[k * step], size * im.data[k * step]))
}

/** D^-1 A D / size, with the diagonal D of `scales`. All factors are powers of two, so nothing is rounded. */
function balance(a: Matrix): { balanced: Matrix; size: number; scales: Float64Array } {
  const scales = balancingScales(a).map((factor) => 2 ** Math.round(Math.log2(factor)))
  const balanced = matrixOf(a.rows, a.rows, (i, j) => a.data[i * a.rows + j] * (scales[j] / scales[i]))
  const unit = unitScale(maxNorm(balanced.data))
  scale(balanced.data, unit)
  return { balanced, size: 1 / unit, scales }
}

/**
 * Scales that make each row about as long as its column (Osborne 1960). They are rounded only afterwards: steps by
 * powers of two stop early, and what they leave adds up along a band.
 */
function balancingScales({ rows: n, data }: Matrix): Float64Array {
  const scales = new Float64Array(n).fill(1)
  for (let sweep = 0, changed = true; changed && sweep < MOST_BALANCING_SWEEPS; sweep++) {
    changed = false
    for (let i = 0; i < n; i++) {
      const across = norm(scales.map((factor, j) => data[i * n + j] * (factor / scales[i])))
      const down = norm(scales.map((factor, j) => data[j * n + i] * (scales[i] / factor)))
      const factor = Math.sqrt(across) / Math.sqrt(down)
      if (!(down * factor + across / factor < 0.999 * (down + across))) continue
      scales[i] *= factor
      changed = true
    }
  }
  return scales
}

/** Row k solves (T - T_kk) y = 0 with y_k = 1, by back substitution. Equal eigenvalues are parted by a rounding error. */
function triangularEigenvectors({ re, im }: ComplexMatrix): ComplexMatrix {
  const n = re.rows
  const vectors = { re: createMatrix(n, n), im: createMatrix(n, n) }
  const values = diagonalOf({ re, im }, 1)
  for (const [k, value] of values.entries()) {
    const [x, y] = [rowOf(vectors.re, k), rowOf(vectors.im, k)]
    const leastGap = Number.EPSILON * Math.max(abs(value), Number.EPSILON)
    x[k] = 1
    for (let i = k - 1; i >= 0; i--) {
      let sumRe = 0
      let sumIm = 0
      for (let j = i + 1; j <= k; j++) {
        sumRe += re.data[i * n + j] * x[j] - im.data[i * n + j] * y[j]
        sumIm += re.data[i * n + j] * y[j] + im.data[i * n + j] * x[j]
      }
      const gap = sub(value, values[i])
      const entry = div(complex(sumRe, sumIm), abs(gap) < leastGap ? complex(leastGap) : gap)
      x[i] = entry.re
      y[i] = entry.im
      if (abs(entry) > 1e100) for (const part of [x, y]) scale(part, 1e-100)
    }
  }
  return vectors
}
