import type { DerivedSeries, Result, Terms } from '../../derive/series/derived.js'
import { ModeSeries } from '../../derive/series/spectral/mode-series.js'
import type { TimeSeries } from '../../derive/series/time/time-series.js'
import { adomianSeries, powerSeries } from '../../derive/series/time/time-series.js'
import { TransformSeries } from '../../derive/series/transform/transform-series.js'
import type { Approximation } from '../../engines/approximation.js'
import { LefflerError, placed } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { missingValue } from '../../expr/values/evaluate.js'
import type { Decimal } from '../../number/decimal.js'
import type { Problem } from '../../problem/problem.js'
import { readOptions } from '../options.js'
import { checkFit, methodNamed } from '../registry.js'
import { warningsOf } from './approximation.js'

export const SERIES_NAMES = ['power-series', 'adomian', 'modified-dtm', 'spectral-decomposition'] as const

export type SeriesName = (typeof SERIES_NAMES)[number]

export interface SeriesRequest {
  readonly method: SeriesName
  /** By default, as many as a paper would print. */
  readonly terms?: number
  readonly variant?: 'refreshed' | 'frozen'
}

/** A series and the problem that it solves. Exact terms are derived when first asked for, and numbers never need them. */
export class SolutionSeries {
  readonly problem: Problem
  readonly method: SeriesName
  readonly #derived: DerivedSeries
  #terms?: Terms
  #warnings?: readonly string[]

  constructor(problem: Problem, request: SeriesRequest) {
    const { method, terms, variant } = request
    if (variant && method !== 'modified-dtm')
      throw new LefflerError('problem', 'only modified-dtm has a variant; leave it out')
    const named = methodNamed(method)
    checkFit(named, problem)
    // Each method has its own range of terms.
    readOptions(named.options, { terms }, method)
    this.problem = problem
    this.method = method
    this.#derived = derive(problem, request)
    // Only the finished sum shows whether it meets the initial data, and a plain miss is a refusal.
    if (method === 'modified-dtm') void this.warnings
  }

  /** The variable that the powers or the modes hold. */
  get variable(): string {
    return this.#derived.variable
  }

  get terms(): Terms {
    this.#terms ??= this.#derived.exact()
    return this.#terms
  }

  /** To three digits, since it is an estimate. */
  get radius(): number | undefined {
    const radius = this.problem.symbols.size > 0 ? undefined : this.#derived.radius()
    return radius && Number(radius.toPrecision(3))
  }

  get warnings(): readonly string[] {
    this.#warnings ??= [...this.#derived.notes, ...warningsOf(this.#derived.partialSum())]
    return this.#warnings
  }

  get facts(): ReadonlyMap<string, Node> {
    return this.#derived.facts?.() ?? new Map()
  }

  decimals(digits: number): Terms<Decimal> {
    if (this.method !== 'spectral-decomposition') this.#checkValues()
    return this.#derived.decimals(digits)
  }

  pade(): Result {
    if (this.method === 'power-series') return (this.#derived as TimeSeries).continued()
    throw new LefflerError('unsupported', `${this.method} has no Padé approximant; use the method power-series`)
  }

  /** The partial sum or its Padé approximant, in numbers. */
  approximation(isPade: boolean): Approximation {
    this.#checkValues()
    const { at } = isPade ? this.pade() : this.#derived.partialSum()
    return { at, warnings: [], stats: {} }
  }

  #checkValues(): void {
    for (const [name, span] of this.problem.symbols) placed(span, () => missingValue(name))
  }
}

const [USUAL_TERMS, USUAL_COMPONENTS] = [5, 3]

function derive(problem: Problem, { method, terms, variant = 'refreshed' }: SeriesRequest): DerivedSeries {
  switch (method) {
    case 'power-series':
      return powerSeries(problem, terms === undefined ? { terms: 0, orders: USUAL_TERMS } : { terms, orders: 0 })
    case 'adomian':
      return adomianSeries(problem, terms ?? USUAL_COMPONENTS)
    case 'modified-dtm':
      return new TransformSeries(problem, terms ?? USUAL_TERMS, variant)
    case 'spectral-decomposition':
      return new ModeSeries(problem, terms ?? USUAL_TERMS)
  }
}
