import type { Node } from '../expr/node.js'
import { badValue, readOptions } from '../methods/options.js'
import { problemToLatex, problemToText } from '../problem/print.js'
import type { Problem as Checked, ProblemKind } from '../problem/problem.js'
import { readProblem } from '../problem/read.js'
import { SET } from './arguments/values.js'
import type { ExprLike } from './expr.js'

/** Text is accepted wherever a Problem is. */
export type ProblemLike = Problem | string

export interface ProblemOptions {
  /** Values for constants, in place of those in the text. */
  readonly set?: Readonly<Record<string, ExprLike>>
}

const contents = new WeakMap<Problem, Checked>()

/** An immutable, checked problem. */
export class Problem {
  readonly kind: ProblemKind
  readonly unknowns: readonly string[]
  readonly variables: readonly string[]

  /** @internal */
  constructor(checked: Checked) {
    contents.set(this, checked)
    this.kind = checked.kind
    this.unknowns = Object.freeze([...checked.unknowns])
    this.variables = Object.freeze(checked.variables.map(({ name }) => name))
    Object.freeze(this)
  }

  /** The statements as they were typed, one a line. It reads back as the same problem. */
  toString(): string {
    return problemToText(checkedProblem(this))
  }

  /** An `aligned` block for math mode. */
  toLatex(): string {
    return problemToLatex(checkedProblem(this))
  }
}

export function problem(text: ProblemLike, options?: ProblemOptions): Problem {
  return new Problem(problemFor('problem', text, options))
}

/** The data behind a user's problem, with `set` applied. */
export function checkedProblem(subject: unknown, set: ReadonlyMap<string, Node> = new Map()): Checked {
  if (typeof subject === 'string') return readProblem(subject, set)
  const checked = subject instanceof Problem ? contents.get(subject) : undefined
  if (!checked) throw badValue('the problem', subject, 'text or a Problem')
  return set.size === 0 ? checked : readProblem(checked.text, new Map([...checked.set, ...set]))
}

/** For a function whose only option is `set`. */
export function problemFor(owner: string, subject: unknown, options: unknown): Checked {
  return checkedProblem(subject, readOptions({ set: SET }, options, owner).set)
}

/** The text of a problem, and the values that were set in it. Text is not read, since it may lack values yet. */
export function sourceOf(subject: unknown): Pick<Checked, 'text' | 'set'> {
  return typeof subject === 'string' ? { text: subject, set: new Map() } : checkedProblem(subject)
}
