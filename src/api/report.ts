import type { Places } from '../analysis/places.js'
import type { Part, ReportFormat } from '../render/report/options.js'
import type { ReportSection } from './arguments/sections.js'
import { readSections } from './arguments/sections.js'
import type { ProblemLike } from './problem.js'
import { checkedProblem } from './problem.js'
import type { SolveOptions } from './solve.js'
import { readSolveOptions } from './solve.js'

export interface ReportOptions extends SolveOptions {
  /** The default is `html`. */
  readonly format?: ReportFormat
  /** By default, the problem's first comment line. */
  readonly title?: string
  /** Only these parts, however long they take. By default, all that apply and take no more than seconds. */
  readonly parts?: readonly Part[]
  /** Where the table gives values. */
  readonly at?: Places
  /** Text, tables and plots of the caller's own. They follow the results. */
  readonly sections?: readonly ReportSection[]
}

/**
 * One document on a problem: its statement, closed form or series, scheme, solution, error and sources.
 *
 *     await report('D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]', { format: 'latex', method: 'gear' })
 */
export async function report(subject: ProblemLike, options?: ReportOptions): Promise<string> {
  const { set, given } = readSolveOptions(options)
  const { sections, ...others } = given
  const { writeReport } = await import('../render/report/write.js')
  return (await writeReport(checkedProblem(subject, set), others, readSections(sections))).text
}
