import { numberOf } from '../analysis/scheme/accuracy.js'
import type { Stability } from '../analysis/scheme/stability.js'
import { LANGUAGE_NAMES } from '../compile/emit/languages.js'
import type { Plan } from '../engines/plan.js'
import type { Node } from '../expr/node.js'
import { toText } from '../expr/printing/text.js'
import { checkNumeric } from '../methods/fit.js'
import type { Method } from '../methods/method.js'
import { choice, optionsIn, readOptions, recordOf, text } from '../methods/options.js'
import { methodNamed, planOf } from '../methods/registry.js'
import { methodNameIn } from '../methods/request.js'
import type { Problem } from '../problem/problem.js'
import { programOf } from '../render/program/index.js'
import { type Description, describePlan } from '../render/scheme/index.js'
import { linesOf, renderSections, sectionsToLatex } from '../render/scheme/page.js'
import { SET } from './arguments/values.js'
import { Expr } from './expr.js'
import type { ProblemLike, ProblemOptions } from './problem.js'
import { checkedProblem } from './problem.js'
import { Weights } from './weights.js'

export interface SchemeOptions extends ProblemOptions {
  /** `gear` by default. */
  readonly method?: string
  /** Any option of the method, as `solve` takes it. */
  readonly [option: string]: unknown
}

const DEFAULT_METHOD = 'gear'

export const SCHEME_METHOD = text(`the method (default: ${DEFAULT_METHOD}); see leffler methods`, 'NAME')

export const LANGUAGE = choice('write a standalone program in this language', LANGUAGE_NAMES)

const numberOrExpr = (node: Node): number | Expr => numberOf(node) ?? new Expr(node)

/** What a method makes of a problem: its discrete equations, in the problem's own names. */
export class Scheme {
  readonly method: string
  /** The paper. */
  readonly source: string
  /** The promised convergence, in a few words. */
  readonly convergence: string
  /** The order in time, on a smooth solution. An `Expr` if it holds a symbol; missing for a collocation method. */
  readonly order?: number | Expr
  /** The constant of the leading error. */
  readonly errorConstant?: number | Expr
  /** On the test equation D^a u = λ u, in the plane of λ h^a, where a is the problem's highest order in time. */
  readonly stability?: Stability
  /** The first exact weights of the sum for the highest derivative in time: for `gear`, the L1 family and `diffusion-wave`. */
  readonly weights?: Weights
  /** For a collocation method, by variable: where the equations are taken. */
  readonly nodes?: Readonly<Record<string, readonly number[]>>
  /** What the symbols are taken to satisfy. */
  readonly assumptions: readonly string[]
  readonly warnings: readonly string[]
  readonly #derived: DerivedScheme

  /** @internal */
  constructor(derived: DerivedScheme) {
    const { accuracy, stability, weights, nodes, assumptions, warnings } = derived
    const { name, source, convergence } = derived.method
    this.#derived = derived
    this.method = name
    this.source = source
    this.convergence = convergence
    this.order = accuracy && numberOrExpr(accuracy.order)
    this.errorConstant = accuracy && numberOrExpr(accuracy.constant)
    this.stability = stability
    this.weights = weights && new Weights(weights)
    this.nodes = nodes
    this.assumptions = assumptions.map(toText)
    this.warnings = warnings
  }

  /** Every displayed formula, under the title of its section. */
  get formulas(): { readonly section: string; readonly text: string; readonly latex: string }[] {
    return this.#derived.sections.flatMap((section) =>
      linesOf(section).map(({ text, latex }) => ({ section: section.title, text, latex })),
    )
  }

  /** The whole account, with its prose and its tables of weights. */
  toString(): string {
    return renderSections(this.#derived.sections, 'text')
  }

  /** The formulas, as an `aligned` block for math mode. */
  toLatex(): string {
    return sectionsToLatex(this.#derived.sections)
  }

  toJSON(): object {
    return { ...this, formulas: this.formulas }
  }

  /** A program that needs only its language's standard library, and prints the solution as CSV, time first. */
  emit(language: 'c' | 'python' | 'js'): string {
    const name = LANGUAGE.read(language, 'the language')
    const { plan, problem } = this.#derived
    checkNumeric(problem)
    return programOf(plan, problem, `${this.method} (${this.source})`, name)
  }
}

/** The scheme that `solve` runs with the same options. Orders and constants may be symbols. */
export function scheme(subject: ProblemLike, options?: SchemeOptions): Scheme {
  return new Scheme(readScheme(subject, options))
}

export interface DerivedScheme extends Description {
  readonly problem: Problem
  readonly method: Method
  readonly plan: Plan
}

export function readScheme(subject: unknown, options: unknown): DerivedScheme {
  const method = methodNamed(methodNameIn(recordOf(options ?? {}, 'the options'), DEFAULT_METHOD))
  const all = readOptions({ ...method.options, method: SCHEME_METHOD, set: SET }, options, method.name)
  const problem = checkedProblem(subject, all.set)
  const plan = planOf(method, problem, optionsIn(method.options, all))
  return { ...describePlan(plan, problem), problem, method, plan }
}
