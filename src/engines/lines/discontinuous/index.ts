/** The local discontinuous Galerkin method on a Cartesian mesh. Each direction's matrix acts along its own axis. */
import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { isZero, sumOf, termsOf } from '../../../expr/tree/arithmetic.js'
import { dependsOn } from '../../../expr/tree/search.js'
import { applyKronecker, sizeOf } from '../../../numeric/kronecker.js'
import { matrixOf } from '../../../numeric/matrix.js'
import { maxNorm } from '../../../numeric/vector.js'
import { shortNumber } from '../../../wording.js'
import type { Approximation } from '../../approximation.js'
import { legendreBasis } from '../../collocate/bases/legendre.js'
import type { Basis } from '../../collocate/basis.js'
import { gradedMesh } from '../../collocate/mesh.js'
import { march } from '../../march/march.js'
import { timeGrid } from '../../march/time-grid.js'
import { checkMemory } from '../../memory-limit.js'
import { History } from '../history.js'
import type { LinesRun } from '../index.js'
import { cellRow } from './blocks.js'
import { type Direction, VALUE } from './form.js'
import { KRYLOV_VECTORS, MidpointStep } from './midpoint.js'
import { linearOperator, type Splitting } from './operator.js'
import { convectionOf, type Mesh, pointsPerCell, projectionOf } from './projection.js'

/** Square matrices that are alive at once while one direction is set up, and arrays over the points for each. */
const MATRICES = 12
const SAMPLED_ARRAYS = 5
/** A jump between cells of this part of the solution's range is told to the user. Tuned. */
const NOTABLE_JUMP = 0.25
const ROUNDING = 1e-9
const UNRESOLVED = 'The solution jumps between cells, so it is not resolved and may oscillate; raise n.'

export async function marchDiscontinuous(
  mesh: Mesh,
  { steps, splitting }: { readonly steps: number; readonly splitting: Splitting },
  run: LinesRun,
): Promise<Approximation> {
  const { form, counts, degree } = mesh
  const { domain, directions } = form
  const shape = counts.map((count) => count * (degree + 1))
  const size = sizeOf(shape)
  const points = sizeOf(counts.map((count) => count * (pointsPerCell(degree) + 2)))
  const numbers = MATRICES * Math.max(...shape) ** 2 + SAMPLED_ARRAYS * shape.length * points + KRYLOV_VECTORS * size
  checkMemory(8 * numbers, `${sizeOf(counts).toLocaleString('en-US')} cells`, 'lower n')
  const grid = timeGrid(domain.time.from, domain.time.to, steps)
  const history = new History(grid, size, run.times)

  const known = (what: string, node: Node): ((time: number) => Float64Array) => {
    const [zeros, projection] = [new Float64Array(size), projectionOf(node, mesh)]
    return (time) => {
      const values = isZero(node) ? zeros : projection(zeros, time)
      if (Number.isFinite(maxNorm(values))) return values
      const place = `${domain.time.name} = ${shortNumber(time)}`
      throw new LefflerError('problem', `${what} has no finite value in some cell at ${place}; check its formula`)
    }
  }
  const [reaction, forcing] = [true, false].map((moves) =>
    sumOf(termsOf(form.source).filter((term) => dependsOn(term, VALUE) === moves)),
  )
  const u = known('the initial value', form.initial)(grid.from).slice()
  const system = {
    size,
    operators: directions.map((direction, k) =>
      linearOperator(direction, { count: counts[k], degree, periodic: direction.periodic }, splitting),
    ),
    nonlinear: [
      ...directions.flatMap(({ flux }, axis) => (isZero(flux) ? [] : [convectionOf(axis, mesh)])),
      ...(isZero(reaction) ? [] : [projectionOf(reaction, mesh)]),
    ],
    forcing: known('the source', forcing),
  }
  const step = new MidpointStep(system, grid.h, domain.time.name)
  const advance = (node: number, time: number): void => {
    step.advance(u, time)
    history.keep(node, u)
  }
  history.keep(0, u)
  await march(grid, { terms: [], width: size, advance }, run.monitor)
  const bases = directions.map((direction, k) => meanBasis(direction, counts[k], degree))
  return {
    ...history.reader(bases, domain.slot),
    warnings: jumps(u, mesh) ? [UNRESOLVED] : [],
    stats: { unknowns: size, steps, iterations: step.iterations },
  }
}

/** The cells' orthonormal polynomials. On an interface, where they have two values, the mean. */
function meanBasis({ from, to, periodic }: Direction, count: number, degree: number): Basis {
  const legendre = legendreBasis(gradedMesh(from, to, count), degree)
  return {
    from,
    to,
    size: legendre.size,
    derivatives(order, x) {
      const before = legendre.derivatives(order, periodic && x === from ? to : x, -1)
      const after = legendre.derivatives(order, periodic && x === to ? from : x, 1)
      return before.map((value, k) => ((value + after[k]) / 2) * Math.sqrt(2 * (k % (degree + 1)) + 1))
    },
  }
}

/** Compares the values at the corners of neighbouring cells. */
function jumps(u: Float64Array, { counts, degree }: Mesh): boolean {
  const rows = [0, 1].map((z) => cellRow(degree, 0, z))
  const ends = matrixOf(2, degree + 1, (end, j) => rows[end][j])
  const corners = applyKronecker(
    counts.map(() => ends),
    u,
    counts,
  )
  const range = maxNorm(corners.map((value) => value - corners[0])) + ROUNDING * maxNorm(corners)
  return counts.some((count, axis) => {
    const stride = sizeOf(counts.slice(axis + 1).map((other) => 2 * other))
    return corners.some((value, k) => {
      const place = Math.floor(k / stride) % (2 * count)
      return place % 2 === 0 && place > 0 && Math.abs(value - corners[k - stride]) > NOTABLE_JUMP * range
    })
  })
}
