import { createLu, factorLu, solveLu } from '../../../numeric/factor/lu.js'
import { identity, type Matrix } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import type { Stage } from '../stage.js'
import type { Step, StepSolver } from '../system.js'
import { entriesOn, type SparseJacobian } from './jacobian.js'

/** Newton's exact matrix for all nodes together, factored as it stands. The choice for a few unknowns. */
export function coupledSolver(stage: Stage, jacobian: SparseJacobian): StepSolver {
  const s = stage.nodes.count
  const n = stage.system.unknownCount
  const lu = createLu(s * n)
  const presentEntries = entriesOn(stage, jacobian)
  const responses: Matrix[] = []
  const unit = identity(s)
  let prepared: Step | undefined

  /** How each signal's values change with those of its unknown. */
  const chain = (): void => {
    prepared = stage.step
    for (const { sources, targets, matrix } of stage.links)
      for (let k = 0; k < sources.length; k++) {
        const into = responses[targets[k]]
        responses[targets[k]] = sources[k] < n ? matrix : multiply(matrix, responses[sources[k]] ?? unit, { into })
      }
  }

  const linearize = (): boolean => {
    if (prepared !== stage.step) chain()
    const { rows, columns } = jacobian
    const entries = presentEntries()
    const { data } = lu
    data.fill(0)
    for (let k = 0; k < rows.length; k++) {
      const root = stage.roots[columns[k]]
      if (root < 0) continue
      const response = (responses[columns[k]] ?? unit).data
      for (let i = 0; i < s; i++) {
        const entry = entries[i * rows.length + k]
        for (let j = 0, at = (i * n + rows[k]) * s * n + root; j < s; j++, at += n)
          data[at] += entry * response[i * s + j]
      }
    }
    return factorLu(lu)
  }

  return { keepBelow: n === 1 ? 0.01 : 0.1, linearize, solve: (b) => solveLu(lu, b) }
}
