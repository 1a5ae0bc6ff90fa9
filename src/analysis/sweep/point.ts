/** One solve of a sweep. */

import { LefflerError } from '../../error.js'
import { readExpression } from '../../expr/reading/read.js'
import { evaluate } from '../../expr/values/evaluate.js'
import type { Given } from '../../methods/options.js'
import type { Problem } from '../../problem/problem.js'
import { readProblem } from '../../problem/read.js'
import { listsOrEnds, readPlaces, timesIn } from '../places.js'
import type { ByName } from '../readout.js'
import { solveProblem } from '../solve.js'

/** A sweep as plain data, which can be sent to a worker. Exact values travel as text. */
export interface SweepJob {
  readonly text: string
  readonly set: Readonly<Record<string, string>>
  readonly varied: readonly { readonly name: string; readonly values: readonly string[] }[]
  readonly at: unknown
  readonly options: Given
}

/** What one solve gave, in the form in which the command `solve` prints it; or why it gave nothing. */
export interface SweepRow {
  /** The values of the varied constants. */
  readonly set: ByName
  /** For each point, its coordinates and the values there. There are none after a failure. */
  readonly points: readonly ByName[]
  readonly error?: ByName
  readonly warnings: readonly string[]
  readonly failure?: string
}

/** The problem, with one value of each varied constant: the one at `indexOf`. */
export function problemAt({ text, set, varied }: SweepJob, indexOf: (k: number) => number): Problem {
  const values = [...Object.entries(set), ...varied.map(({ name, values }, k) => [name, values[indexOf(k)]])]
  return readProblem(text, new Map(values.map(([name, value]) => [name, readExpression(value)])))
}

/** Solves the combination of values numbered `task`. The last constant runs fastest. */
export async function solvePoint(job: SweepJob, task: number, signal?: AbortSignal): Promise<SweepRow> {
  const { varied, at, options } = job
  const indexOf = (k: number): number => {
    const stride = varied.slice(k + 1).reduce((count, { values }) => count * values.length, 1)
    return Math.floor(task / stride) % varied[k].values.length
  }
  const set = Object.fromEntries(
    varied.map(({ name, values }, k) => [name, evaluate(readExpression(values[indexOf(k)]))]),
  )
  try {
    const problem = problemAt(job, indexOf)
    const lists = listsOrEnds(problem, readPlaces(at, problem))
    const readout = await solveProblem(problem, { ...options, times: options.times ?? timesIn(lists, problem), signal })
    return { set, points: readout.rows(lists), error: readout.error, warnings: readout.approximation.warnings }
  } catch (error) {
    if (error instanceof LefflerError) return { set, points: [], warnings: [], failure: error.reason }
    throw error
  }
}
