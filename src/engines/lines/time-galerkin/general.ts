/** Solvers of (I - a kron L) c = b for any L. Each replaces b, which is zero on the faces, by c. */
import { complexIndex, createComplexLu, factorComplexLu, solveComplexLu } from '../../../numeric/factor/complex-lu.js'
import { type BandOrdering, bandOrdering } from '../../../numeric/factor/ordering.js'
import { complexSchur } from '../../../numeric/factor/schur.js'
import { createMatrix, type Matrix, rowOf } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { Gmres } from '../../../numeric/solvers/gmres.js'
import { addScaled, scale } from '../../../numeric/vector.js'
import { finish, type Work } from '../../../work.js'
import { addDifferences, type Differences } from './differences.js'

const fieldsOf = (data: Float64Array, count: number): Matrix => ({ rows: count, columns: data.length / count, data })

/** A numbering of the nodes that gives L a narrow band, also where it wraps round. */
export function orderingOf({ rows, arms }: Differences, size: number): BandOrdering {
  const pattern = Array.from({ length: size }, (_, node) => [node])
  for (const { columns } of arms) for (const [i, row] of rows.entries()) pattern[row].push(columns[i])
  return bandOrdering(pattern)
}

/** With a = Q S Q^H and z = Q^H b: (I - S_pp L) y_p = z_p + the sum of S_pq L y_q over q > p, and c = Q y. */
export function* solveBanded(a: Matrix, differences: Differences, ordering: BandOrdering, b: Float64Array): Work<void> {
  const { t, q } = complexSchur(a)
  const { position } = ordering
  const [count, size] = [a.rows, position.length]
  const [re, im] = [q.re, q.im].map((part) => multiply(part, fieldsOf(b, count), { transposeA: true }))
  scale(im.data, -1)
  const lu = createComplexLu(size, ordering)
  const [x, y] = [new Float64Array(size), new Float64Array(size)]
  for (let p = count - 1; p >= 0; p--) {
    lu.re.fill(0)
    lu.im.fill(0)
    for (let i = 0; i < size; i++) lu.re[complexIndex(lu, i, i)] = 1
    for (const { columns, weights } of differences.arms)
      for (let i = 0; i < columns.length; i++) {
        const at = complexIndex(lu, position[differences.rows[i]], position[columns[i]])
        lu.re[at] -= t.re.data[p * count + p] * weights[i % weights.length]
        lu.im[at] -= t.im.data[p * count + p] * weights[i % weights.length]
      }
    if (!factorComplexLu(lu)) return void b.fill(Number.NaN)
    const [ownRe, ownIm] = [rowOf(re, p), rowOf(im, p)]
    for (let i = 0; i < size; i++) [x[position[i]], y[position[i]]] = [ownRe[i], ownIm[i]]
    solveComplexLu(lu, x, y)
    for (let i = 0; i < size; i++) [ownRe[i], ownIm[i]] = [x[position[i]], y[position[i]]]
    addDifferences(differences, ownRe, x.fill(0))
    addDifferences(differences, ownIm, y.fill(0))
    for (let above = 0; above < p; above++) {
      const [c, d] = [t.re.data[above * count + p], t.im.data[above * count + p]]
      addScaled(rowOf(re, above), c, x)
      addScaled(rowOf(re, above), -d, y)
      addScaled(rowOf(im, above), c, y)
      addScaled(rowOf(im, above), d, x)
    }
    yield 1 - p / count
  }
  multiply(q.re, re, { into: fieldsOf(b, count) })
  addScaled(b, -1, multiply(q.im, im).data)
}

const TOLERANCE = 1e-11
/** Where rounding stops GMRES short of its tolerance, this much is still accepted. */
const ACCEPTED = 1e-8
const MOST_CYCLES = 40

/** By GMRES with at most `restart` vectors. It gives the number of iterations, or undefined and leaves b if it fails. */
export function* solveIteratively(
  a: Matrix,
  differences: Differences,
  { approximate, restart }: { readonly approximate: (b: Float64Array) => Work<void>; readonly restart: number },
  b: Float64Array,
): Work<number | undefined> {
  const images = createMatrix(a.rows, b.length / a.rows)
  const minusA = { ...a, data: a.data.map((value) => -value) }
  const apply = (x: Float64Array, y: Float64Array): void => {
    images.data.fill(0)
    for (let p = 0; p < a.rows; p++) addDifferences(differences, rowOf(fieldsOf(x, a.rows), p), rowOf(images, p))
    y.set(x)
    multiply(minusA, images, { into: fieldsOf(y, a.rows), accumulate: true })
  }
  const precondition = (x: Float64Array, y: Float64Array): void => {
    y.set(x)
    finish(approximate(y))
  }
  const gmres = new Gmres(
    { size: b.length, apply, precondition },
    { tolerance: TOLERANCE, restart, maxIterations: restart },
  )
  const x = new Float64Array(b.length)
  for (let cycle = 1, total = 0, last = 1; ; cycle++) {
    const { converged, iterations, residual } = gmres.solve(b, x)
    total += iterations
    if (converged || !(residual < 0.9 * last) || cycle === MOST_CYCLES) {
      if (!(residual <= ACCEPTED)) return undefined
      b.set(x)
      return total
    }
    last = residual
    yield Math.log(residual) / Math.log(TOLERANCE)
  }
}
