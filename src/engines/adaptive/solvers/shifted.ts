import { boundedCache } from '../../../cache.js'
import { type Complex, complex, pow, scale } from '../../../number/complex.js'
import { eigensystem } from '../../../numeric/factor/eigen.js'
import { inverseOf, luOf } from '../../../numeric/factor/lu.js'
import { createMatrix, identity, type Matrix, rowOf } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { Gmres } from '../../../numeric/solvers/gmres.js'
import { gather } from '../links/linear.js'
import type { Nodes } from '../nodes.js'
import type { Stage } from '../stage.js'
import type { StepSolver } from '../system.js'

/** The derivative of a large system's equations, at the signals of the present step. */
export interface Linearization {
  /**
   * Factors the sum over the signals k of gain(k) dF/d(signal k), at the middle node, as a matrix in the unknowns.
   * The gain of an unknown is 1, and all targets of a link whose sources are alike have the same. Undefined if singular.
   * `shift` numbers the calls of one linearization, so that their storage can be used again.
   * An integral of order mu has the gain `base`^mu.
   */
  factor(gain: (signal: number) => Complex, shift: number, base: Complex): ShiftedSolve | undefined
  /**
   * The change in the residuals for a change in the signals, a row for each node. With it, GMRES makes up for all that
   * `factor` leaves out. Give it where the equations hold several orders, or their Jacobian varies much in a step.
   */
  apply?(change: Matrix, residual: Matrix): void
  /** True if the equations are linear, and `factor` leaves nothing out. */
  readonly isExact?: boolean
}

/** Overwrites re + i im with the solution for that right side. */
export type ShiftedSolve = (re: Float64Array, im: Float64Array) => void

/** A real basis in which an integral's matrix is block diagonal: two columns for each pair of eigenvalues. */
interface Modes {
  /** One of each pair, as its root of the integral's order: a step h multiplies the mode by (h root)^mu under I^mu. */
  readonly roots: readonly Complex[]
  readonly basis: Matrix
  readonly inverse: Matrix
}

const KRYLOV_TOLERANCE = 1e-3
const modesByOrder = boundedCache<string, Modes>(64)

/**
 * Newton's method for many unknowns (after Butcher 1976). In the eigenvectors of one integral's matrix, a step falls
 * apart into s/2 complex systems of the size of one node. Integrals of other orders are taken as powers of that one.
 */
export function shiftedSolver(stage: Stage, linearize: () => Linearization, reference?: number): StepSolver {
  const { nodes, system, depths } = stage
  const n = system.unknownCount
  let modes: Modes | undefined
  let linearization: Linearization | undefined
  let solves: ShiftedSolve[] = []
  let transformed = createMatrix(0, n)
  const asMatrix = (data: Float64Array): Matrix => ({ rows: nodes.count, columns: n, data })

  const precondition = (b: Float64Array): void => {
    if (!modes) return
    multiply(modes.inverse, asMatrix(b), { into: transformed })
    for (const [k, solve] of solves.entries()) solve(rowOf(transformed, 2 * k), rowOf(transformed, 2 * k + 1))
    multiply(modes.basis, transformed, { into: asMatrix(b) })
  }
  const refine = krylovRefinement(stage, precondition, (change, data) => linearization?.apply?.(change, asMatrix(data)))

  return {
    keepBelow: 0.5,
    linearize() {
      const order = reference ?? referenceOrder(stage)
      modes = modesByOrder(`${nodes.count} ${order}`, () => modesOf(nodes, order))
      if (transformed.rows !== modes.inverse.rows) transformed = createMatrix(modes.inverse.rows, n)
      linearization = linearize()
      solves = []
      for (const [shift, root] of modes.roots.entries()) {
        const base = scale(root, stage.step.length)
        const gainAt = gains(base)
        const solve = linearization.factor((signal) => gainAt(depths[signal]), shift, base)
        if (!solve) return false
        solves.push(solve)
      }
      return true
    },
    isExact: () => linearization?.isExact ?? false,
    solve(b) {
      precondition(b)
      if (linearization?.apply) refine(b)
    },
  }
}

/** base^depth, each worked out once. A depth of NaN belongs to a link that the split leaves out. */
function gains(base: Complex): (depth: number) => Complex {
  const known = new Map<number, Complex>([
    [0, complex(1)],
    [Number.NaN, complex(0)],
  ])
  return (depth) => {
    let gain = known.get(depth)
    if (gain) return gain
    gain = pow(base, complex(depth))
    known.set(depth, gain)
    return gain
  }
}

/** The order that leads to the first output, which makes the split exact for equations with a single derivative. */
function referenceOrder({ system, depths }: Stage): number {
  const order = system.outputs.map(({ signals }) => depths[signals[0]]).find((depth) => depth > 0) ?? 1
  return Number.isInteger(order) || order > 2 ? 1 : order
}

function modesOf(nodes: Nodes, order: number): Modes {
  const s = nodes.count
  const matrix = order > 1 ? multiply(nodes.integral(1), nodes.integral(order - 1)) : nodes.integral(order)
  const { values, vectors } = eigensystem(matrix)
  const kept = [...values.keys()].filter((k) => values[k].im >= 0)
  // With the columns Re x and -Im x, the two coordinates of a pair are multiplied as one complex number.
  const basis = createMatrix(s, 2 * kept.length)
  const used: number[] = []
  for (const [pair, k] of kept.entries()) {
    const isReal = values[k].im === 0
    used.push(...(isReal ? [2 * pair] : [2 * pair, 2 * pair + 1]))
    for (let i = 0; i < s; i++) {
      const [re, im] = [vectors.re.data[i * s + k], vectors.im.data[i * s + k]]
      basis.data.set(isReal ? [re + im, 0] : [re, -im], i * basis.columns + 2 * pair)
    }
  }
  const lu = luOf(gather(basis, used))
  const square = lu ? inverseOf(lu) : identity(s)
  const inverse = createMatrix(basis.columns, s)
  for (const [row, place] of used.entries()) inverse.data.set(rowOf(square, row), place * s)
  return { roots: kept.map((k) => pow(values[k], complex(1 / order))), basis, inverse }
}

/** Takes P^-1 b to J^-1 b, by GMRES on P^-1 J in the units of the stage's scales. */
function krylovRefinement(
  stage: Stage,
  precondition: (b: Float64Array) => void,
  apply: (change: Matrix, residual: Float64Array) => void,
): (b: Float64Array) => void {
  const { signals, links, scales, system } = stage
  const n = system.unknownCount
  let gmres: Gmres | undefined
  let change: Matrix | undefined
  const units = new Float64Array(n)
  const right = new Float64Array(scales.length)

  const operate = (x: Float64Array, y: Float64Array): void => {
    change ??= createMatrix(signals.rows, signals.columns)
    const { rows, columns, data } = change
    for (let i = 0, at = 0; i < rows; i++) for (let k = 0; k < n; k++) data[i * columns + k] = x[at++] * units[k]
    for (const link of links) link.respond(change)
    apply(change, y)
    precondition(y)
    for (let at = 0; at < y.length; ) for (let k = 0; k < n; k++) y[at++] /= units[k]
  }

  return (b) => {
    gmres ??= new Gmres(
      { size: b.length, apply: operate },
      { tolerance: KRYLOV_TOLERANCE, restart: 30, maxIterations: 60 },
    )
    for (let k = 0; k < n; k++) units[k] = Math.max(scales[k], 1e-300)
    for (let at = 0; at < b.length; ) for (let k = 0; k < n; k++) units[k] = Math.max(units[k], Math.abs(b[at++]))
    for (let at = 0; at < b.length; ) for (let k = 0; k < n; k++, at++) right[at] = b[at] /= units[k]
    gmres.solve(right, b)
    for (let at = 0; at < b.length; ) for (let k = 0; k < n; k++) b[at++] *= units[k]
  }
}
