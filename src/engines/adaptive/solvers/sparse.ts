import { bandOrdering } from '../../../numeric/factor/ordering.js'
import { KernelLink } from '../links/kernel.js'
import type { Stage } from '../stage.js'
import type { StepSolver } from '../system.js'
import { coupledSolver } from './coupled.js'
import { bandedFactors, type Factors } from './factors.js'
import { entriesOn, type SparseJacobian } from './jacobian.js'
import { type Linearization, shiftedSolver } from './shifted.js'

/** Up to so many unknowns, one exact factorization of a whole step is the faster. Tuned. */
const MOST_COUPLED = 6
/** The split leaves out general kernels, which may be all that determines an unknown. */
const MOST_COUPLED_WITH_KERNELS = 40

export function sparseSolver(stage: Stage, jacobian: SparseJacobian): StepSolver {
  const hasKernels = stage.links.some((link) => link instanceof KernelLink)
  if (stage.system.unknownCount <= (hasKernels ? MOST_COUPLED_WITH_KERNELS : MOST_COUPLED))
    return coupledSolver(stage, jacobian)
  return shiftedSolver(stage, bandedLinearizer(stage, jacobian))
}

/** Shifted solves by LU, in an order of the unknowns that keeps the band narrow. */
function bandedLinearizer(stage: Stage, jacobian: SparseJacobian): () => Linearization {
  const { rows, columns } = jacobian
  const { roots, nodes } = stage
  const n = stage.system.unknownCount
  const pattern = Array.from({ length: n }, (): number[] => [])
  for (const [k, row] of rows.entries()) pattern[row].push(roots[columns[k]])
  const ordering = bandOrdering(pattern)
  const factors: Factors[] = []
  const presentEntries = entriesOn(stage, jacobian)

  return () => {
    const entries = presentEntries()
    return {
      factor(gain, shift) {
        factors[shift] ??= bandedFactors(n, ordering)
        const { clear, add, factor } = factors[shift]
        clear()
        for (let k = 0, middle = (nodes.count >> 1) * rows.length; k < rows.length; k++) {
          const { re, im } = gain(columns[k])
          add(rows[k], roots[columns[k]], re * entries[middle + k], im * entries[middle + k])
        }
        return factor()
      },
      apply(change, { data }) {
        data.fill(0)
        for (let i = 0, at = 0; i < nodes.count; i++)
          for (let k = 0; k < rows.length; k++)
            data[i * n + rows[k]] += entries[at++] * change.data[i * change.columns + columns[k]]
      },
    }
  }
}
