/** The solver for L = c + sum of k_i d^2/dx_i^2, which a sine or Hartley transform along each axis makes diagonal. */
import { wasmAvailable } from '../../../backends/wasm/assemble.js'
import { realSchur } from '../../../numeric/factor/schur.js'
import { createMatrix, type Matrix } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { hartleyTransform, type RealTransform, sineTransform } from '../../../numeric/transforms/real-transforms.js'
import { maxNorm } from '../../../numeric/vector.js'
import type { Work } from '../../../work.js'
import { type Lattice, type LatticeAxis, nodeIndex } from './lattice.js'

export interface ConstantOperator {
  readonly reaction: number
  readonly diffusion: readonly number[]
}

/** The modes of this many nodes fit in the cache together. */
const CHUNK = 256
/** From this many coefficients on, the transforms pay for loading the assembler. */
const LEAST_FOR_WASM = 5e5

/** Replaces b, which is zero on the faces, by the solution of (I - a kron L) c = b. */
export function diagonalSolver(
  a: Matrix,
  lattice: Lattice,
  { reaction, diffusion }: ConstantOperator,
): (b: Float64Array) => Work<void> {
  const { axes, size } = lattice
  // The eigenvectors of a are nearly parallel, so it is made triangular, not diagonal.
  const { t, q } = realSchur(a)
  const backend = a.rows * size >= LEAST_FOR_WASM && wasmAvailable() ? 'wasm' : 'js'
  const transforms = axes.map(({ faces, intervals }) => (faces ? sineTransform : hartleyTransform)(intervals, backend))
  const gain = transforms.reduce((product, transform) => product * transform.gain, 1)
  const symbols = axes.map(({ faces, nodes, intervals, h }, k) =>
    new Float64Array(nodes).map(
      (_, i) => diffusion[k] * ((2 / h) * Math.sin((Math.PI * i) / (faces ? 2 : 1) / intervals)) ** 2,
    ),
  )
  const width = Math.min(CHUNK, size)
  const [block, rotated, lambdas] = [createMatrix(a.rows, width), createMatrix(a.rows, width), new Float64Array(width)]

  function* transformAll(b: Float64Array, from: number, to: number): Work<void> {
    for (let p = 0; p < a.rows; p++) {
      const field = b.subarray(p * size, (p + 1) * size)
      if (maxNorm(field) !== 0) for (const [k, axis] of axes.entries()) transformLines(field, axis, transforms[k])
      yield from + ((to - from) * (p + 1)) / a.rows
    }
  }

  return function* (b) {
    yield* transformAll(b, 0, 0.3)
    for (let first = 0; first < size; first += width) {
      const count = Math.min(width, size - first)
      lambdas.fill(-reaction)
      for (const [k, axis] of axes.entries())
        for (let i = 0; i < count; i++) lambdas[i] += symbols[k][nodeIndex(axis, first + i)]
      for (let p = 0; p < a.rows; p++) block.data.set(b.subarray(p * size + first, p * size + first + count), p * width)
      multiply(q, block, { transposeA: true, into: rotated })
      solveShifted(t, lambdas, rotated)
      multiply(q, rotated, { into: block })
      for (let p = 0; p < a.rows; p++)
        for (let i = 0; i < count; i++) b[p * size + first + i] = block.data[p * width + i] / gain
      yield 0.3 + (0.2 * first) / size
    }
    yield* transformAll(b, 0.5, 1)
  }
}

function transformLines(field: Float64Array, { nodes, stride }: LatticeAxis, transform: RealTransform): void {
  const lines = field.length / nodes
  const startOf = (line: number): number => Math.floor(line / stride) * nodes * stride + (line % stride)
  for (let line = 0; line < lines; line += 2)
    transform.apply(field, startOf(line), startOf(Math.min(line + 1, lines - 1)), stride)
}

/** Replaces column i of y by the solution of (I + lambdas[i] T) z = y, where T is a real Schur form. */
function solveShifted(
  { rows: size, data: t }: Matrix,
  lambdas: Float64Array,
  { columns: width, data: y }: Matrix,
): void {
  for (let last = size - 1; last >= 0; ) {
    const first = last > 0 && t[last * size + last - 1] !== 0 ? last - 1 : last
    for (let p = first; p <= last; p++)
      for (let j = last + 1; j < size; j++) {
        const entry = t[p * size + j]
        for (let i = 0, to = p * width, from = j * width; i < width; i++) y[to + i] -= entry * lambdas[i] * y[from + i]
      }
    const [a, b, c, d] = [
      t[first * size + first],
      t[first * size + last],
      t[last * size + first],
      t[last * size + last],
    ]
    for (let i = 0; i < width; i++) {
      const lambda = lambdas[i]
      const upper = y[first * width + i]
      const lower = y[last * width + i]
      if (first === last) y[last * width + i] = lower / (1 + lambda * d)
      else {
        const determinant = (1 + lambda * a) * (1 + lambda * d) - lambda * lambda * b * c
        y[first * width + i] = ((1 + lambda * d) * upper - lambda * b * lower) / determinant
        y[last * width + i] = ((1 + lambda * a) * lower - lambda * c * upper) / determinant
      }
    }
    last = first - 1
  }
}
