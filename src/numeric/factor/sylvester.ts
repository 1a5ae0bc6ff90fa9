import { applyAlong, sizeOf } from '../kronecker.js'
import { type Matrix, matrixOf, transpose } from '../matrix.js'
import { addScaled } from '../vector.js'
import { luOf, solveLu } from './lu.js'
import { type ComplexMatrix, complexSchur } from './schur.js'

interface ComplexArray {
  readonly re: Float64Array
  readonly im: Float64Array
}

/**
 * Replaces b by the solution of x - sum of A_k x = b, where A_k acts along axis k of the array x. One axis takes LU;
 * several take a Schur form each (Bartels and Stewart 1972). A singular system gives entries that are not finite.
 */
export function sylvesterSolver(matrices: readonly Matrix[]): (b: Float64Array) => void {
  if (matrices.length === 1) {
    const [{ rows, data }] = matrices
    const lu = luOf(matrixOf(rows, rows, (i, j) => Number(i === j) - data[i * rows + j]))
    return (b) => (lu ? solveLu(lu, b) : void b.fill(Number.NaN))
  }
  const forms = matrices.map(complexSchur)
  const strides = matrices.map((_, k) => sizeOf(matrices.slice(k + 1).map(({ rows }) => rows)))
  const adjoints = forms.map(({ q }) => ({
    re: transpose(q.re),
    im: { ...q.im, data: transpose(q.im).data.map((value) => -value) },
  }))
  const [triangles, vectors] = [forms.map(({ t }) => t), forms.map(({ q }) => q)]
  const transformed = (factors: readonly ComplexMatrix[], x: ComplexArray): ComplexArray =>
    factors.reduce((values, factor, k) => applyComplex(factor, values, strides[k]), x)
  return (b) => {
    const x = transformed(adjoints, { re: b, im: new Float64Array(b.length) })
    substituteBack(triangles, strides, x)
    b.set(transformed(vectors, x).re)
  }
}

function applyComplex(a: ComplexMatrix, x: ComplexArray, stride: number): ComplexArray {
  const [re, im] = [applyAlong(a.re, x.re, stride), applyAlong(a.re, x.im, stride)]
  addScaled(re, -1, applyAlong(a.im, x.im, stride))
  addScaled(im, 1, applyAlong(a.im, x.re, stride))
  return { re, im }
}

/** With triangular factors, an entry depends only on later ones along each axis. */
function substituteBack(
  triangles: readonly ComplexMatrix[],
  strides: readonly number[],
  { re, im }: ComplexArray,
): void {
  for (let at = re.length - 1; at >= 0; at--) {
    let [x, y, c, d] = [re[at], im[at], 1, 0]
    for (let axis = 0; axis < triangles.length; axis++) {
      const { rows: size, data: tRe } = triangles[axis].re
      const tIm = triangles[axis].im.data
      const stride = strides[axis]
      const i = Math.floor(at / stride) % size
      c -= tRe[i * size + i]
      d -= tIm[i * size + i]
      for (let entry = i * size + i + 1, later = at + stride; entry < (i + 1) * size; entry++, later += stride) {
        x += tRe[entry] * re[later] - tIm[entry] * im[later]
        y += tRe[entry] * im[later] + tIm[entry] * re[later]
      }
    }
    re[at] = (x * c + y * d) / (c * c + d * d)
    im[at] = (y * c - x * d) / (c * c + d * d)
  }
}
