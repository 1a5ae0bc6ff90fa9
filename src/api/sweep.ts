import type { Places } from '../analysis/places.js'
import type { SweepJob, SweepRow } from '../analysis/sweep/point.js'
import { MOST_SOLVES, runSweep } from '../analysis/sweep/sweep.js'
import { LefflerError } from '../error.js'
import type { Node } from '../expr/node.js'
import { toText } from '../expr/printing/text.js'
import { readExpressions } from '../expr/reading/read.js'
import { add, div, mul, num, sub } from '../expr/tree/arithmetic.js'
import { freeSymbols } from '../expr/tree/search.js'
import { badValue, itemsIn, recordOf, whole } from '../methods/options.js'
import { readCallback } from '../methods/request.js'
import { nodeOf } from './arguments/values.js'
import type { ExprLike } from './expr.js'
import type { ProblemLike } from './problem.js'
import { sourceOf } from './problem.js'
import type { SolveOptions } from './solve.js'
import { readSolveOptions } from './solve.js'

export interface SweepOptions extends SolveOptions {
  /** By constant: a list of values, or `'from:to:count'`. Every combination is solved. */
  readonly vary: Readonly<Record<string, string | readonly ExprLike[]>>
  /** Where values are taken: by default at the end of time, and in the middle of any other variable. */
  readonly at?: Places
  /** Called with each row as it is finished. On workers or ranks that may be out of order. Only rank 0 calls it. */
  readonly onRow?: (row: SweepRow) => void
}

export interface Sweep {
  /** One for each solve. The last constant runs fastest. */
  readonly rows: readonly SweepRow[]
}

/** Many solves over a grid of constants. A failed one is a row with its reason, and the rest go on. */
export async function sweep(subject: ProblemLike, options: SweepOptions): Promise<Sweep> {
  const { onRow, ...others } = recordOf(options, 'the options')
  const listener = onRow === undefined ? undefined : readCallback<SweepRow>(onRow, 'onRow')
  const { rows } = await runSweep(readSweep(subject, others), (row) => listener?.(row))
  return { rows }
}

export function readSweep(subject: unknown, options: unknown): SweepJob {
  const { set, given } = readSolveOptions(options)
  const { vary, at, ...others } = given
  const varied = Object.entries(recordOf(vary, 'vary')).map(([name, values]) => ({
    name,
    values: valuesOf(name, values).map(toText),
  }))
  if (varied.length === 0)
    throw new LefflerError('problem', "nothing is varied; give a range such as alpha: '0.1:0.9:9'")
  const source = sourceOf(subject)
  const fixed = [...source.set, ...set].map(([name, node]) => [name, toText(node)])
  return { text: source.text, set: Object.fromEntries(fixed), varied, at, options: others }
}

function valuesOf(name: string, given: unknown): Node[] {
  const values =
    typeof given === 'string'
      ? valuesIn(given, name)
      : itemsIn(given)?.map((item) => nodeOf(item, `a value of ${name}`))
  if (values?.length && values.every((value) => freeSymbols(value).size === 0)) return values
  throw badValue(name, given, 'a list of numbers, or from:to:count')
}

/** A range is exact, so that 0.1:0.9:9 holds 3/10 and not 0.30000000000000004. */
function valuesIn(typed: string, name: string): Node[] | undefined {
  const parts = typed.split(':')
  if (parts.length !== 3) return parts.length === 1 ? readExpressions(typed) : undefined
  const [from, to] = parts.slice(0, 2).map((end) => nodeOf(end, `the range of ${name}`))
  const count = whole('', 1, { most: MOST_SOLVES }).read(parts[2], `the count of ${name}`)
  const step = div(sub(to, from), num(Math.max(1, count - 1)))
  return Array.from({ length: count }, (_, k) => add(from, mul(num(k), step)))
}
