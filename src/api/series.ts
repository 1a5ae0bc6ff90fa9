import { byName, Readout } from '../analysis/readout.js'
import { adomianPolynomialsOf } from '../derive/series/adomian-polynomials.js'
import { sumNode, termNode } from '../derive/series/derived.js'
import { LefflerError } from '../error.js'
import type { Option } from '../methods/options.js'
import { badValue, choice, flag, itemsIn, optional, readOptions, whole } from '../methods/options.js'
import { VARIANT } from '../methods/series/modified-dtm.js'
import type { SeriesName } from '../methods/series/solution-series.js'
import { SERIES_NAMES, SolutionSeries } from '../methods/series/solution-series.js'
import type { Decimal } from '../number/decimal.js'
import { assumptionsOf } from '../render/results/heading.js'
import { seriesToLatex, seriesToText } from '../render/results/series.js'
import { DIGITS } from './arguments/options.js'
import { SET } from './arguments/values.js'
import type { ExprLike } from './expr.js'
import { Expr } from './expr.js'
import type { ProblemLike, ProblemOptions } from './problem.js'
import { checkedProblem } from './problem.js'
import type { Point } from './solution.js'

export interface SeriesOptions extends ProblemOptions {
  /** The default is `power-series`. */
  readonly method?: SeriesName
  /** Keep the terms numbered 0 to this. */
  readonly terms?: number
  /** For `modified-dtm`: `refreshed`, or `frozen` as published. */
  readonly variant?: 'refreshed' | 'frozen'
}

export const SERIES_OPTIONS = {
  method: choice('the kind of series', SERIES_NAMES),
  terms: optional(whole('keep the terms numbered 0 to N', 0, { least: 0, most: 20_000 })),
  variant: optional(VARIANT),
}

type ByUnknown<T> = Readonly<Record<string, T>>

/** A series and the problem that it solves. Exact terms are derived when first asked for, and numbers never need them. */
export class Series {
  readonly method: SeriesName
  /** What the symbols are taken to satisfy. */
  readonly assumptions: readonly string[]
  readonly #series: SolutionSeries

  /** @internal */
  constructor(series: SolutionSeries) {
    this.method = series.method
    this.assumptions = assumptionsOf(series.problem)
    this.#series = series
  }

  /** The terms numbered 0 to `terms`, each with its power or its mode. For `adomian`, the components. */
  get terms(): ByUnknown<readonly Expr[]> {
    return this.#byUnknown(this.#series.terms.map((terms) => terms.map((parts) => new Expr(termNode(parts)))))
  }

  /** The terms without their powers or modes. Adomian's components have several powers each, and stay whole. */
  get coefficients(): ByUnknown<readonly Expr[]> {
    if (this.method === 'adomian') return this.terms
    return this.#byUnknown(this.#series.terms.map((terms) => terms.map(([{ coefficient }]) => new Expr(coefficient))))
  }

  get sum(): ByUnknown<Expr> {
    return this.#byUnknown(this.#series.terms.map((terms) => new Expr(sumNode(terms))))
  }

  /**
   * The estimated distance in time up to which the series converges: Infinity if it is entire, and 0 if it is only
   * asymptotic. For `spectral-decomposition` it bounds the amplitude. Undefined with symbols, and for `modified-dtm`.
   */
  get radius(): number | undefined {
    return this.#series.radius
  }

  /** What cannot be trusted on the problem's domain, and the choices that were made. */
  get warnings(): readonly string[] {
    return this.#series.warnings
  }

  /** For `spectral-decomposition`: `fixedPoint`, `rate`, `amplitude`, and the laws `earlyGap` and `lateGap`. */
  get facts(): Readonly<Record<string, Expr>> {
    return Object.fromEntries([...this.#series.facts].map(([name, node]) => [name, new Expr(node)]))
  }

  /** The diagonal Padé approximant in the common step s = t^beta. It is exact while it is short. */
  pade(): ByUnknown<Expr> {
    return this.#byUnknown((this.#series.pade().formulas() ?? []).map((node) => new Expr(node)))
  }

  /** The partial sum, or its Padé approximant, as a function that is right to about 14 digits however terms cancel. */
  compile(options?: { readonly pade?: boolean }): (point: Point) => Record<string, number> {
    const { pade } = readOptions({ pade: flag('') }, options, 'compile')
    const readout = new Readout(this.#series.problem, this.method, this.#series.approximation(pade))
    return (point) => readout.at(point)
  }

  /** The coefficients to so many significant digits. They are at hand long after the exact ones have swollen. */
  toDecimal(digits: number): ByUnknown<readonly Decimal[]> {
    if (this.method === 'adomian')
      throw new LefflerError(
        'unsupported',
        "Adomian's components are functions, not numbers; use the method power-series",
      )
    const decimals = this.#series.decimals(DIGITS.read(digits, 'digits'))
    return this.#byUnknown(decimals.map((terms) => terms.map(([{ coefficient }]) => coefficient)))
  }

  /** An `aligned` block for math mode, with long formulas broken across lines. */
  toLatex(): string {
    return seriesToLatex(this.#series)
  }

  toString(): string {
    return seriesToText(this.#series)
  }

  toJSON(): object {
    const { method, terms, sum, radius, facts, assumptions, warnings } = this
    return { method, terms, sum, radius, facts, assumptions, warnings }
  }

  #byUnknown<T>(values: readonly T[]): ByUnknown<T> {
    return byName(this.#series.problem.unknowns, values)
  }
}

/**
 * The exact series of a problem's solution. Orders, parameters and initial values may be symbols.
 *
 *     series('D^alpha y = 1 - y^2; y(0) = 0', { terms: 5 }).toLatex()
 */
export function series(subject: ProblemLike, options?: SeriesOptions): Series {
  return new Series(readSeries(subject, options))
}

export function readSeries(subject: unknown, options: unknown): SolutionSeries {
  const { set, ...request } = readOptions({ ...SERIES_OPTIONS, set: SET }, options, 'series')
  return new SolutionSeries(checkedProblem(subject, set), request)
}

export interface AdomianPolynomialsOptions {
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
    const names = itemsIn(value)?.map(String) ?? []
    if (names.length > 0 && names.every((part) => /^[A-Za-z]\w*$/.test(part))) return names
    throw badValue(name, value, 'a list of names')
  },
}

/**
 * A_0 ... A_terms of a nonlinearity, in the components u_0, u_1, ... It may hold several unknowns, their derivatives,
 * and unspecified functions: `u*v`, `u*diff(u, x)`, `f(u)`.
 */
export function adomianPolynomials(nonlinearity: ExprLike, options?: AdomianPolynomialsOptions): Expr[] {
  const table = { terms: whole('', 5, { least: 0, most: 2000 }), unknowns: UNKNOWNS }
  const { terms, unknowns } = readOptions(table, options, 'adomianPolynomials')
  if (typeof nonlinearity !== 'string' && !(nonlinearity instanceof Expr))
    throw badValue('the nonlinearity', nonlinearity, 'text or an expression')
  return adomianPolynomialsOf(String(nonlinearity), terms, unknowns).map((node) => new Expr(node))
}
