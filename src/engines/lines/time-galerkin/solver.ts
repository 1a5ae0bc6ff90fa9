/** Chooses how (I - a kron L) c = b is solved. That matrix is never stored. */
import { LefflerError } from '../../../error.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import type { Matrix } from '../../../numeric/matrix.js'
import type { Work } from '../../../work.js'
import type { Approximation } from '../../approximation.js'
import { checkMemory } from '../../memory-limit.js'
import { type ConstantOperator, diagonalSolver } from './diagonal.js'
import type { Differences } from './differences.js'
import type { IntegratedForm, SpaceTerm } from './form.js'
import { orderingOf, solveBanded, solveIteratively } from './general.js'
import type { Lattice } from './lattice.js'

export interface GalerkinSystem {
  readonly form: IntegratedForm
  readonly lattice: Lattice
  readonly a: Matrix
  /** Of each term of L, at the inner nodes. */
  readonly coefficients: readonly Float64Array[]
  readonly differences: () => Differences
}

const isEven = ({ orders }: SpaceTerm): boolean => !orders.includes(1)

const isDiagonal = ({ terms }: IntegratedForm): boolean =>
  terms.every((term) => isEven(term) && freeSymbols(term.coefficient).size === 0)

/** GMRES keeps as many vectors as fit in the bytes, within these bounds. */
const KRYLOV = { least: 12, most: 80, bytes: 1e9 }
/** Elimination in the band is taken at once up to the first number of steps, and up to the second if GMRES fails. */
const BANDED_WORK = { cheap: 3e8, bearable: 1e11 }

/** The arrays of all modes at all nodes that a solve needs. */
export function copiesNeeded(form: IntegratedForm): number {
  return isDiagonal(form) ? 2 : form.sides.length === 1 ? 6 : KRYLOV.least + 8
}

/** Replaces b by c, and tells how. */
export function* solveGalerkin(system: GalerkinSystem, b: Float64Array): Work<Approximation['stats']> {
  const { form, lattice, a } = system
  const diagonal = (): ReturnType<typeof diagonalSolver> => diagonalSolver(a, lattice, meanOperator(system))
  if (isDiagonal(form)) {
    yield* diagonal()(b)
    return { solver: 'transforms' }
  }
  const differences = system.differences()
  const width = lattice.size / Math.max(...lattice.axes.map(({ nodes }) => nodes))
  const work = b.length * (width * (form.sides.every(({ faces }) => faces) ? 1 : 2)) ** 2
  if (work > BANDED_WORK.cheap) {
    const restart = Math.max(KRYLOV.least, Math.min(KRYLOV.most, Math.floor(KRYLOV.bytes / b.byteLength)))
    const iterations = yield* solveIteratively(a, differences, { approximate: diagonal(), restart }, b)
    if (iterations !== undefined) return { solver: 'gmres', iterations }
  }
  if (work > BANDED_WORK.bearable)
    throw new LefflerError('diverged', 'GMRES does not converge, as the coefficients vary too much; lower n or modes')
  const ordering = orderingOf(differences, lattice.size)
  checkMemory(16 * lattice.size * (2 * ordering.lower + ordering.upper + 1), 'the banded factors', 'lower n')
  yield* solveBanded(a, differences, ordering, b)
  return { solver: 'banded' }
}

/** L with each coefficient replaced by its mean, and without first derivatives. */
function meanOperator({ form: { terms, sides }, coefficients }: GalerkinSystem): ConstantOperator {
  const meanOf = (axis: number): number => {
    const values = coefficients[terms.findIndex((term) => isEven(term) && term.orders.indexOf(2) === axis)]
    return values ? values.reduce((sum, value) => sum + value) / values.length : 0
  }
  return { reaction: meanOf(-1), diffusion: sides.map((_, axis) => meanOf(axis)) }
}
