/** The first s steps under starting weights. Each memory then reaches ahead, so they are one system. */
import { jacobian } from '../../../compile/jacobian.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { createLu, factorLu, solveLu } from '../../../numeric/factor/lu.js'
import type { Matrix } from '../../../numeric/matrix.js'
import { startingBlock } from '../memory/starting-weights.js'
import { type TimeGrid, timeAt } from '../time-grid.js'
import type { StepFormula } from './formula.js'
import { residualSizes } from './linearisation.js'
import { newtonFailure, type StepSystem, solveFromAfar } from './newton-step.js'
import type { Registers } from './registers.js'
import { sizesToScales } from './stage-solver.js'

/** A register that holds at node n + 1 the sum of `weight(n, k)` times unknown `source` at node k + 1. */
interface Link {
  readonly symbol: SymbolNode
  readonly source: number
  weight(n: number, k: number): number
}

/**
 * The registers at the nodes 1 ... s, for a formula of one stage whose operands are its unknowns. There are none
 * without starting weights. A memory's whole value is put into its `past`, and its `lead` is 0.
 */
export function solveCoupledStart(formula: StepFormula, registers: Registers, grid: TimeGrid): Float64Array[] {
  const blocks = formula.memories.flatMap(({ rule }) =>
    rule.kind === 'lubich' && rule.fit ? [startingBlock(rule.generating, evaluate(rule.order), rule.fit, grid)] : [],
  )
  if (blocks.length === 0) return []
  const [stage] = formula.stages
  const { residuals, unknowns } = stage
  const [count, width] = [blocks[0].rows, unknowns.length]
  const links = linksOf(formula, blocks)
  const slopes = jacobian(
    residuals,
    links.map(({ symbol }) => symbol),
  )
  const residualKernel = registers.compile(residuals)
  const slopeKernel = registers.compile([...residualSizes(formula.form, stage), ...slopes.map(({ slope }) => slope)])
  const nodes = Array.from({ length: count }, (_, n) => registers.values.slice().fill(timeAt(grid, n + 1), 0, 1))
  const lu = createLu(count * width)
  const scales = new Float64Array(count * width)

  const place = (x: Float64Array): void => {
    for (const { symbol, source, weight } of links)
      for (const [n, values] of nodes.entries())
        values[registers.placeOf(symbol.name)] = nodes.reduce(
          (sum, _, k) => sum + weight(n, k) * x[k * width + source],
          0,
        )
  }
  const system: StepSystem = {
    scales,
    unknowns: count * width,
    residual(x, residual) {
      place(x)
      for (const [n, values] of nodes.entries()) residualKernel(values, residual.subarray(n * width))
    },
    linearize() {
      const found = new Float64Array(width + slopes.length)
      lu.data.fill(0)
      for (const [n, values] of nodes.entries()) {
        slopeKernel(values, found)
        scales.set(found.subarray(0, width), n * width)
        for (const [entry, { row, column }] of slopes.entries())
          for (let k = 0, { source, weight } = links[column]; k < count; k++)
            lu.data[(n * width + row) * lu.rows + k * width + source] += found[width + entry] * weight(n, k)
      }
      if (!factorLu(lu)) return false
      sizesToScales(lu, scales)
      return true
    },
    solve: (b) => solveLu(lu, b),
  }
  const x = scales.map((_, k) => unknowns[k % width].initial)
  const outcome = solveFromAfar(system, x)
  if (outcome !== 'converged') throw newtonFailure(outcome, formula.form.variable, timeAt(grid, count))
  place(x)
  return nodes
}

function linksOf({ stages: [{ unknowns }], memories }: StepFormula, blocks: readonly Matrix[]): Link[] {
  const sources = new Map<Node, number>(unknowns.map(({ symbol }, source) => [symbol, source]))
  return [
    ...unknowns.map(({ symbol }, source): Link => ({ symbol, source, weight: (n, k) => Number(n === k) })),
    ...memories.flatMap(({ columns }, group) =>
      columns.map(({ past, operand }): Link => {
        const { rows, data } = blocks[group]
        return { symbol: past, source: sources.get(operand) ?? 0, weight: (n, k) => data[n * rows + k] }
      }),
    ),
  ]
}
