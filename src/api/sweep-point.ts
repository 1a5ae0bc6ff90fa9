import { LefflerError } from '../error.js'
import { evaluate } from '../expr/evaluate.js'
import { readExpression } from '../expr/read.js'
import type { SweepRow } from '../render/sweep.js'
import { pointsAt } from './places.js'
import { checkedProblem, problem } from './problem.js'
import type { SolveOptions } from './request.js'
import { solve } from './solve.js'

/** A sweep as plain data, which can be sent to a worker. Exact values travel as text. */
export interface SweepJob {
  readonly text: string
  readonly set: Readonly<Record<string, string>>
  readonly axes: readonly { readonly name: string; readonly values: readonly string[] }[]
  readonly at: unknown
  readonly options: SolveOptions
}

/** The rows of one combination of values. The last constant runs fastest. */
export async function solvePoint(
  { text, set, axes, at, options }: SweepJob,
  task: number,
  signal?: AbortSignal,
): Promise<SweepRow[]> {
  const chosen = axes.map(({ name, values }, k) => {
    const stride = axes.slice(k + 1).reduce((count, later) => count * later.values.length, 1)
    return [name, values[Math.floor(task / stride) % values.length]] as const
  })
  const constants = Object.fromEntries(chosen.map(([name, value]) => [name, evaluate(readExpression(value))]))
  try {
    const subject = problem(text, { set: { ...set, ...Object.fromEntries(chosen) } })
    const checked = checkedProblem(subject)
    const grid = pointsAt(at, checked)
    const time = checked.kind === 'partial' ? checked.variables.findIndex(({ name }) => name === checked.time) : -1
    const solution = await solve(subject, {
      times: time < 0 ? undefined : grid.map((point) => point[time]),
      ...options,
      signal,
    })
    const { error, warnings, variables } = solution
    const points = grid.map((coordinates) => Object.fromEntries(variables.map((name, k) => [name, coordinates[k]])))
    return points.map((point) => ({ ...constants, ...point, ...solution.at(point), error, warnings }))
  } catch (error) {
    if (error instanceof LefflerError) return [{ ...constants, failure: error.reason }]
    throw error
  }
}
