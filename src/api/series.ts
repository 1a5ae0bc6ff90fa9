import { adomianPolynomialsOf } from '../derive/series/adomian-polynomials.js'
import { type DerivedSeries, type Result, sumNode, type Terms, termNode } from '../derive/series/derived.js'
import { ModeSeries } from '../derive/series/spectral/mode-series.js'
import { adomianSeries, powerSeries, type TimeSeries } from '../derive/series/time-series.js'
import { TransformSeries } from '../derive/series/transform-series.js'
import { LefflerError, placed } from '../error.js'
import { missingValue } from '../expr/evaluate.js'
import { toText } from '../expr/text.js'
import { badValue, choice, flag, type Option, optional, readOptions, whole } from '../methods/options.js'
import { checkFit, methodNamed } from '../methods/registry.js'
import { USUAL_TOLERANCE } from '../methods/series/approximation.js'
import { VARIANT } from '../methods/series/modified-dtm.js'
import type { Decimal } from '../number/decimal.js'
import type { Problem } from '../problem/problem.js'
import { type Display, seriesToLatex, seriesToText } from '../render/series.js'
import { Expr, type ExprLike } from './expr.js'
import { checkedProblem, type ProblemLike, type ProblemOptions, SET_OPTION } from './problem.js'
import { type Point, Solution } from './solution.js'
import { DIGITS } from './weights.js'

const METHOD_NAMES = ['power-series', 'adomian', 'modified-dtm', 'spectral-decomposition'] as const

export interface SeriesOptions extends ProblemOptions {
  /** The default is `power-series`. */
  readonly method?: (typeof METHOD_NAMES)[number]
  /** Keep the terms numbered 0 to this. */
  readonly terms?: number
  /** For `modified-dtm`: `refreshed`, or `frozen` as published. */
  readonly variant?: 'refreshed' | 'frozen'
}

const USUAL_TERMS = 5

export const SERIES_OPTIONS = {
  method: choice('the kind of series', METHOD_NAMES),
  terms: optional(whole('keep the terms numbered 0 to N', 0, { least: 0, most: 20_000 })),
  variant: optional(VARIANT),
}

type ByUnknown<T> = Readonly<Record<string, T>>

const LAYOUTS = {
  'power-series': 'open',
  adomian: 'components',
  'modified-dtm': 'closed',
  'spectral-decomposition': 'open',
} as const

/** A series and the problem that it solves. Exact terms are derived when first asked for, and numbers never need them. */
export class Series {
  readonly method: (typeof METHOD_NAMES)[number]
  /** What the symbols are taken to satisfy. */
  readonly assumptions: readonly string[]
  /** @internal */
  readonly derived: DerivedSeries
  readonly #problem: Problem
  #exact?: Terms
  #warnings?: readonly string[]

  /** @internal */
  constructor(problem: Problem, method: Series['method'], derived: DerivedSeries) {
    this.method = method
    this.assumptions = problem.assumptions.map(({ comparison }) => toText(comparison))
    this.derived = derived
    this.#problem = problem
  }

  /** The terms numbered 0 to `terms`, each with its power or its mode. For `adomian`, the components. */
  get terms(): ByUnknown<readonly Expr[]> {
    return this.#byUnknown(this.display.terms.map((terms) => terms.map((parts) => new Expr(termNode(parts)))))
  }

  /** The terms without their powers or modes. Adomian's components have several powers each, and stay whole. */
  get coefficients(): ByUnknown<readonly Expr[]> {
    if (this.method === 'adomian') return this.terms
    return this.#byUnknown(this.display.terms.map((terms) => terms.map(([{ coefficient }]) => new Expr(coefficient))))
  }

  get sum(): ByUnknown<Expr> {
    return this.#byUnknown(this.display.terms.map((terms) => new Expr(sumNode(terms))))
  }

  /**
   * The estimated distance in time up to which the series converges: Infinity if it is entire, and 0 if it is only
   * asymptotic. For `spectral-decomposition` it bounds the amplitude. Undefined with symbols, and for `modified-dtm`.
   */
  get radius(): number | undefined {
    const radius = this.#problem.symbols.size > 0 ? undefined : this.derived.radius()
    return radius && Number(radius.toPrecision(3))
  }

  /** What cannot be trusted on the problem's domain, and the choices that were made. */
  get warnings(): readonly string[] {
    this.#warnings ??= [...this.derived.notes, ...this.derived.partialSum().assess(USUAL_TOLERANCE).warnings]
    return this.#warnings
  }

  /** For `spectral-decomposition`: `fixedPoint`, `rate`, `amplitude`, and the laws `earlyGap` and `lateGap`. */
  get formulas(): Readonly<Record<string, Expr>> {
    return Object.fromEntries([...(this.derived.facts?.() ?? [])].map(([name, node]) => [name, new Expr(node)]))
  }

  /** @internal */
  get display(): Display {
    this.#exact ??= this.derived.exact()
    return { problem: this.#problem, variable: this.derived.variable, terms: this.#exact, layout: LAYOUTS[this.method] }
  }

  /** The diagonal Padé approximant in the common step s = t^beta. It is exact while it is short. */
  pade(): ByUnknown<Expr> {
    return this.#byUnknown((this.continued().formulas() ?? []).map((node) => new Expr(node)))
  }

  /** The partial sum, or its Padé approximant, as a function that is right to about 14 digits however terms cancel. */
  compile(options?: { readonly pade?: boolean }): (point: Point | number) => Record<string, number> {
    const { pade } = readOptions({ pade: flag('') }, options, 'compile')
    checkValues(this.#problem)
    const { at } = pade ? this.continued() : this.derived.partialSum()
    const solution = new Solution(this.#problem, this.method, { at, warnings: [], stats: {} })
    return (point) => solution.at(point as Point)
  }

  /** The coefficients to so many significant digits. They are at hand long after the exact ones have swollen. */
  toDecimal(digits: number): ByUnknown<readonly Decimal[]> {
    if (this.method === 'adomian')
      throw new LefflerError(
        'unsupported',
        "Adomian's components are functions, not numbers; use the method power-series",
      )
    return this.#byUnknown(this.decimals(digits).map((terms) => terms.map(([{ coefficient }]) => coefficient)))
  }

  /** An `aligned` block for math mode, with long formulas broken across lines. */
  toLatex(): string {
    return seriesToLatex(this.display)
  }

  toString(): string {
    return seriesToText(this.display)
  }

  toJSON(): Pick<Series, 'method' | 'assumptions' | 'terms' | 'sum'> {
    return { method: this.method, assumptions: this.assumptions, terms: this.terms, sum: this.sum }
  }

  /** @internal */
  decimals(digits: unknown): Terms<Decimal> {
    if (this.method !== 'spectral-decomposition') checkValues(this.#problem)
    return this.derived.decimals(DIGITS.read(digits, 'digits'))
  }

  /** @internal */
  continued(): Result {
    if (this.method === 'power-series') return (this.derived as TimeSeries).continued()
    throw new LefflerError('unsupported', `${this.method} has no Padé approximant; use the method power-series`)
  }

  #byUnknown<T>(values: readonly T[]): ByUnknown<T> {
    return Object.fromEntries(this.#problem.unknowns.map((name, i) => [name, values[i]]))
  }
}

/**
 * The exact series of a problem's solution. Orders, parameters and initial values may be symbols.
 *
 *     series('D^alpha y = 1 - y^2; y(0) = 0', { terms: 5 }).toLatex()
 */
export function series(subject: ProblemLike, options?: SeriesOptions): Series {
  const { method, terms, variant, set } = readOptions({ ...SERIES_OPTIONS, set: SET_OPTION }, options, 'series')
  if (variant && method !== 'modified-dtm')
    throw new LefflerError('problem', 'only modified-dtm has a variant; leave it out')
  const problem = checkedProblem(subject, set)
  const named = methodNamed(method)
  checkFit(named, problem)
  if (terms !== undefined) named.options.terms.read(terms, 'terms')
  const count = terms ?? USUAL_TERMS
  const derive = {
    'power-series': () =>
      powerSeries(problem, terms === undefined ? { terms: 0, orders: count } : { terms, orders: 0 }),
    adomian: () => adomianSeries(problem, terms ?? 3),
    'modified-dtm': () => new TransformSeries(problem, count, variant ?? 'refreshed'),
    'spectral-decomposition': () => new ModeSeries(problem, count),
  }
  const result = new Series(problem, method, derive[method]())
  // Only the finished sum shows whether it meets the initial data, and a plain miss is a refusal.
  if (method === 'modified-dtm') void result.warnings
  return result
}

export interface AdomianOptions {
  /** The number of the last polynomial. The default is 5. */
  readonly terms?: number
  /** By default those of u, v and w that occur, else y, else x, else the only name. */
  readonly unknowns?: readonly string[]
}

export const UNKNOWNS: Option<readonly string[] | undefined> = {
  help: 'with --polynomials: which names are the unknowns',
  placeholder: 'U,V,...',
  fallback: undefined,
  read(value, name) {
    const names = typeof value === 'string' ? value.split(',').map((part) => part.trim()) : value
    if (Array.isArray(names) && names.length > 0 && names.every((part) => /^[A-Za-z]\w*$/.test(part))) return names
    throw badValue(name, value, 'a list of names')
  },
}

/**
 * A_0 ... A_terms of a nonlinearity, in the components u_0, u_1, ... It may hold several unknowns, their derivatives,
 * and unspecified functions: `u*v`, `u*diff(u, x)`, `f(u)`.
 */
export function adomianPolynomials(nonlinearity: ExprLike, options?: AdomianOptions): Expr[] {
  const table = { terms: whole('', USUAL_TERMS, { least: 0, most: 2000 }), unknowns: UNKNOWNS }
  const { terms, unknowns } = readOptions(table, options, 'adomianPolynomials')
  if (typeof nonlinearity !== 'string' && !(nonlinearity instanceof Expr))
    throw badValue('the nonlinearity', nonlinearity, 'text or an expression')
  return adomianPolynomialsOf(String(nonlinearity), terms, unknowns).map((node) => new Expr(node))
}

function checkValues({ symbols }: Problem): void {
  for (const [name, span] of symbols) placed(span, () => missingValue(name))
}
