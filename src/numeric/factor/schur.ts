import { createMatrix, type Matrix, matrixOf } from '../matrix.js'
import { maxNorm } from '../vector.js'
import { makeReflector, reflect } from './householder.js'
import { eigenvalueFailure, isNegligible } from './tridiagonal-eigen.js'

/** A = Q T Q^T with Q orthogonal, or A = Q T Q^H with Q unitary. */
export interface Similarity<Entries = Matrix> {
  readonly t: Entries
  readonly q: Entries
}

export interface ComplexMatrix {
  readonly re: Matrix
  readonly im: Matrix
}

const MOST_SWEEPS = 300

/** T is zero below its first subdiagonal. */
export function hessenberg(a: Matrix): Similarity {
  const n = a.rows
  const order = isolatingOrder(a)
  const t = matrixOf(n, n, (i, j) => a.data[order[i] * n + order[j]])
  const q = matrixOf(n, n, (i, j) => Number(i === order[j]))
  for (let k = 1; k < n - 1; k++) clearColumn({ t, q }, k - 1, k, n)
  return { t, q }
}

/**
 * An order of the rows and columns that makes A upper triangular as far as its zeros allow. The eigenvalues that this
 * lays bare stay exact, where rounding would scatter the repeated ones of a lower triangular matrix.
 */
function isolatingOrder({ rows: n, data }: Matrix): number[] {
  const [top, bottom]: number[][] = [[], []]
  const rest = Array.from({ length: n }, (_, k) => k)
  const findBare = (down: number, across: number): number =>
    rest.findIndex((i) => rest.every((j) => i === j || data[i * down + j * across] === 0))
  for (let at = findBare(n, 1); at >= 0; at = findBare(n, 1)) bottom.unshift(...rest.splice(at, 1))
  for (let at = findBare(1, n); at >= 0; at = findBare(1, n)) top.push(...rest.splice(at, 1))
  return [...top, ...rest, ...bottom]
}

/**
 * The real Schur form, by the double-shift QR method (Francis 1962; Golub and Van Loan, section 7.5).
 * T is upper triangular but for a 2 by 2 block for each pair of complex eigenvalues.
 */
export function realSchur(a: Matrix): Similarity {
  if (!Number.isFinite(maxNorm(a.data))) throw eigenvalueFailure()
  const form = hessenberg(a)
  let sweeps = 0
  for (let last = a.rows - 1; last > 0; ) {
    const first = deflate(form.t, last, sweeps)
    if (first < last - 1) {
      if (++sweeps > MOST_SWEEPS) throw eigenvalueFailure()
      francisSweep(form, first, last, sweeps % 10 === 0)
      continue
    }
    if (first < last) splitRealPair(form, first)
    last = first - 1
    sweeps = 0
  }
  return form
}

/** The Schur form with a triangular T. A complex pair is adjacent, the positive imaginary part first. */
export function complexSchur(a: Matrix): Similarity<ComplexMatrix> {
  const n = a.rows
  const real = realSchur(a)
  const t = { re: real.t, im: createMatrix(n, n) }
  const q = { re: real.q, im: createMatrix(n, n) }
  for (let k = 0; k < n - 1; k++) {
    const below = t.re.data[(k + 1) * n + k]
    if (below === 0) continue
    const { half, mean, discriminant } = pairAt(t.re, k)
    const im = Math.sqrt(-discriminant)
    // The block's unit eigenvector (x + i y, s) is the first column of the rotation.
    const length = Math.hypot(half, im, below)
    const [x, y, s] = [half / length, im / length, below / length]
    for (let j = k; j < n; j++) rotatePair(t, k * n + j, n, x, -y, s)
    for (let i = 0; i <= k + 1; i++) rotatePair(t, i * n + k, 1, x, y, s)
    for (let i = 0; i < n; i++) rotatePair(q, i * n + k, 1, x, y, s)
    t.re.data.set([0, mean], (k + 1) * n + k)
    t.im.data.set([0, -im], (k + 1) * n + k)
    t.re.data[k * n + k] = mean
    t.im.data[k * n + k] = im
  }
  return { t, q }
}

/** The entries u at `at` and v at `at + step` become c u + s v and conj(c) v - s u, where c = x + i y. */
function rotatePair({ re, im }: ComplexMatrix, at: number, step: number, x: number, y: number, s: number): void {
  const [uRe, uIm, vRe, vIm] = [re.data[at], im.data[at], re.data[at + step], im.data[at + step]]
  re.data[at] = x * uRe - y * uIm + s * vRe
  im.data[at] = x * uIm + y * uRe + s * vIm
  re.data[at + step] = x * vRe + y * vIm - s * uRe
  im.data[at + step] = x * vIm - y * vRe - s * uIm
}

/** The eigenvalues of the 2 by 2 block at (k, k) are mean ± sqrt(discriminant). */
function pairAt({ rows: n, data }: Matrix, k: number): { half: number; mean: number; discriminant: number } {
  const at = k * n + k
  const half = (data[at] - data[at + n + 1]) / 2
  return { half, mean: (data[at] + data[at + n + 1]) / 2, discriminant: half * half + data[at + 1] * data[at + n] }
}

/** The first row of the unreduced block that ends at `last`. After many sweeps, small means small beside all of T. */
function deflate({ rows: n, data }: Matrix, last: number, sweeps: number): number {
  const floor = sweeps > 30 ? maxNorm(data) : 0
  for (let k = last; k > 0; k--) {
    const at = k * n + k
    if (!isNegligible(data[at - 1], Math.abs(data[at]) + floor, data[at - n - 1])) continue
    data[at - 1] = 0
    return k
  }
  return 0
}

/** An `exceptional` sweep takes unrelated shifts, which breaks the cycles of matrices such as permutations. */
function francisSweep(form: Similarity, first: number, last: number, exceptional: boolean): void {
  const { rows: n, data } = form.t
  const entry = (i: number, j: number): number => data[i * n + j]
  const size = Math.abs(entry(last, last - 1)) + Math.abs(entry(last - 1, last - 2))
  const { mean, discriminant } = exceptional
    ? { mean: entry(last, last) + 0.75 * size, discriminant: -0.4375 * size * size }
    : pairAt(form.t, last - 1)
  // The first column of (T - mean)² - discriminant.
  const shifted = entry(first, first) - mean
  const below = entry(first + 1, first)
  const v = Float64Array.of(
    shifted * shifted - discriminant + entry(first, first + 1) * below,
    below * (shifted + entry(first + 1, first + 1) - mean),
    below * entry(first + 2, first + 1),
  )
  transform(form, v, makeReflector(v), first, Math.min(first + 4, last + 1))
  for (let k = first + 1; k < last; k++) clearColumn(form, k - 1, k, Math.min(k + 3, last + 1))
}

/** Makes the column zero between the rows `from` and `to`, both left out. */
function clearColumn(form: Similarity, column: number, from: number, to: number): void {
  const { rows: n, data } = form.t
  const v = new Float64Array(to - from)
  for (let i = from; i < to; i++) v[i - from] = data[i * n + column]
  transform(form, v, makeReflector(v), from, Math.min(to + 1, n))
  for (let i = from; i < to; i++) data[i * n + column] = i === from ? v[0] : 0
}

/** T becomes H T H and Q becomes Q H, for a reflection that starts at `start`. Only `rows` rows of T reach it. */
function transform({ t, q }: Similarity, v: Float64Array, tau: number, start: number, rows: number): void {
  if (tau === 0) return
  const n = t.rows
  for (let j = start; j < n; j++) reflect(v, tau, t.data, start * n + j, n)
  for (let i = 0; i < rows; i++) reflect(v, tau, t.data, i * n + start)
  for (let i = 0; i < n; i++) reflect(v, tau, q.data, i * n + start)
}

/** Makes a 2 by 2 block with real eigenvalues triangular, by reflecting an eigenvector onto the first axis. */
function splitRealPair(form: Similarity, k: number): void {
  const { rows: n, data } = form.t
  const { half, discriminant } = pairAt(form.t, k)
  if (discriminant < 0) return
  const v = Float64Array.of(half + (half < 0 ? -1 : 1) * Math.sqrt(discriminant), data[(k + 1) * n + k])
  transform(form, v, makeReflector(v), k, k + 2)
  data[(k + 1) * n + k] = 0
}
