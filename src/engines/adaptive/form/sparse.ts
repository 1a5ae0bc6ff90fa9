import {
  type ComplexLu,
  complexIndex,
  createComplexLu,
  factorComplexLu,
  solveComplexLu,
} from '../../../numeric/complex-lu.js'
import { bandOrdering } from '../../../numeric/ordering.js'
import { coupledSolver, type SparseJacobian } from '../coupled.js'
import { KernelLink } from '../links/kernel.js'
import { type Linearization, shiftedSolver } from '../shifted.js'
import type { Stage } from '../stage.js'
import type { StepSolver } from '../system.js'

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
  const { position } = ordering
  const band = 2 * ordering.lower + ordering.upper < n ? ordering : undefined
  const factors: ComplexLu[] = []
  const [x, y] = [new Float64Array(n), new Float64Array(n)]

  const solve = (lu: ComplexLu, re: Float64Array, im: Float64Array): void => {
    for (let k = 0; k < n; k++) {
      x[position[k]] = re[k]
      y[position[k]] = im[k]
    }
    solveComplexLu(lu, x, y)
    for (let k = 0; k < n; k++) {
      re[k] = x[position[k]]
      im[k] = y[position[k]]
    }
  }

  return () => {
    const entries = jacobian.at(stage.signals).data
    return {
      factor(gain, shift) {
        factors[shift] ??= createComplexLu(n, band)
        const lu = factors[shift]
        lu.re.fill(0)
        lu.im.fill(0)
        for (let k = 0, middle = (nodes.count >> 1) * rows.length; k < rows.length; k++) {
          const at = complexIndex(lu, position[rows[k]], position[roots[columns[k]]])
          const { re, im } = gain(columns[k])
          lu.re[at] += re * entries[middle + k]
          lu.im[at] += im * entries[middle + k]
        }
        return factorComplexLu(lu) ? (re, im) => solve(lu, re, im) : undefined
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
