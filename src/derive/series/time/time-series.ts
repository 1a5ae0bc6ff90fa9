import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { num, ONE } from '../../../expr/tree/arithmetic.js'
import { findAll, holdsUnknown } from '../../../expr/tree/search.js'
import type { Decimal } from '../../../number/decimal.js'
import type { Problem } from '../../../problem/problem.js'
import { finish, type Work } from '../../../work.js'
import { ExactRing } from '../../power-series/exact-ring.js'
import type { Assessment, DerivedSeries, Result, Terms } from '../derived.js'
import { decimalTerms, exactTerms, formulasOf } from '../formulas.js'
import { PartialSum } from '../partial-sum.js'
import { timeAxis } from '../probes.js'
import { type Recipe, termsIn } from '../recipe.js'
import { adomianRecipe, EndlessComponent } from './adomian.js'
import { Continuation } from './continuation.js'
import { checkEdges } from './edges.js'
import { type InitialForm, initialForm } from './initial-form.js'
import { type Extent, powerSeriesRecipe } from './power-series.js'
import { radiusInTime, radiusWarnings, truncationWarnings } from './trust.js'

/** So many more orders show the size of what a partial sum leaves out. */
const LOOK_AHEAD = 4

/** The problem's form, once its first terms show that it has a series which meets its conditions. */
export function analyticForm(problem: Problem): InitialForm {
  const form = initialForm(problem)
  termsIn(new ExactRing(), powerSeriesRecipe(form, { terms: 0, orders: 2 }))
  checkEdges(form)
  return form
}

export function powerSeries(problem: Problem, { terms, orders }: Extent): TimeSeries {
  const form = analyticForm(problem)
  return new TimeSeries(form, (more) => powerSeriesRecipe(form, { terms, orders: orders + more }), [])
}

export function adomianSeries(problem: Problem, terms: number): TimeSeries {
  const form = analyticForm(problem)
  const graded = hasEndlessComponents(form)
  const note =
    'The usual split gives components that are endless series, so u_0 is the initial value alone, and the data are spread over the components by their powers.'
  return new TimeSeries(form, (more) => adomianRecipe(form, terms + more / 2, graded), graded ? [note] : [])
}

function hasEndlessComponents(form: InitialForm): boolean {
  try {
    termsIn(new ExactRing(), adomianRecipe(form, 2, false))
    return false
  } catch (error) {
    if (error instanceof EndlessComponent) return true
    throw error
  }
}

/** A series in the time since the start: the power series, or the sum of Adomian's components. */
export class TimeSeries implements DerivedSeries {
  readonly variable: string
  readonly notes: readonly string[]
  private readonly form: InitialForm
  private readonly recipe: Recipe
  private readonly longer: Recipe
  private known?: { readonly radius?: number }

  /** `recipeWith(more)` goes on for so many more orders. */
  constructor(form: InitialForm, recipeWith: (more: number) => Recipe, notes: readonly string[]) {
    this.variable = form.time.name
    this.notes = notes
    this.form = form
    this.recipe = recipeWith(0)
    this.longer = recipeWith(LOOK_AHEAD)
  }

  exact(): Terms {
    return exactTerms(this.recipe)
  }

  decimals(digits: number): Terms<Decimal> {
    return decimalTerms(this.recipe, digits)
  }

  radius(): number | undefined {
    return finish(this.findRadius())
  }

  partialSum(): Result {
    return this.summed(false)
  }

  *best(): Work<Result> {
    return this.summed(this.form.problem.symbols.size === 0 && (yield* this.findRadius()) === 0)
  }

  continued(): Result {
    const { problem } = this.form
    const [sum, longer] = [this.recipe, this.longer].map((recipe) => new Continuation(recipe))
    function* warnings(tolerance: number): Work<string[]> {
      return [...(yield* sum.poleWarnings()), ...(yield* truncationWarnings(problem, sum, longer, tolerance))]
    }
    return {
      at: (point) => finish(sum.at(point)),
      residual: (point) => sum.residual(point),
      formulas: () => sum.formulas(),
      assess: (tolerance) => this.assess(() => warnings(tolerance)),
    }
  }

  /** It is found from a fixed number of terms, however many were asked for. */
  private *findRadius(): Work<number | undefined> {
    this.known ??= { radius: yield* radiusInTime(this.form) }
    return this.known.radius
  }

  private summed(stopsAtSmallest: boolean): Result {
    const { form } = this
    const sumOf = (recipe: Recipe, pastSmallest: number): PartialSum =>
      new PartialSum(recipe, { unit: this.unit(), pastSmallest: stopsAtSmallest ? pastSmallest : undefined })
    // A series in symbols has formulas, but no unit and no numbers.
    let known: PartialSum | undefined
    const sum = (): PartialSum => {
      known ??= sumOf(this.recipe, 0)
      return known
    }
    const truncation = (tolerance: number): Work<string[]> =>
      truncationWarnings(form.problem, sum(), sumOf(this.longer, 1), tolerance)
    function* warnings(tolerance: number, radius: number | undefined): Work<string[]> {
      const early = stopsAtSmallest ? ['Each value is summed only as far as the smallest term.'] : []
      return [...radiusWarnings(form, radius), ...early, ...(yield* truncation(tolerance))]
    }
    return {
      at: (point) => finish(sum().at(point)),
      residual: (point) => finish(sum().residual(point)),
      formulas: () => formulasOf(this.recipe),
      assess: (tolerance) => this.assess((radius) => warnings(tolerance, radius)),
    }
  }

  private *assess(numericWarnings: (radius: number | undefined) => Work<string[]>): Work<Assessment> {
    const { problem } = this.form
    if (problem.symbols.size > 0) return { warnings: signWarnings(problem), stats: {} }
    const radius = yield* this.findRadius()
    return {
      warnings: [...(yield* numericWarnings(radius)), ...signWarnings(problem)],
      stats: radius === undefined ? {} : { radius: Number(radius.toPrecision(3)) },
    }
  }

  /** In this unit of time the terms neither overflow nor underflow while they matter. */
  private unit(): Node {
    const { from, to } = timeAxis(this.form.problem)
    const radius = this.radius() || Number.POSITIVE_INFINITY
    const length = Number.isFinite(radius) ? radius : to - from
    return Number.isFinite(length) ? num(Number(length.toPrecision(3))) : ONE
  }
}

function signWarnings({ equations }: Problem): string[] {
  const calls = findAll(
    equations.map(({ residual }) => residual),
    'call',
  )
  return calls
    .filter((node) => ['abs', 'sign'].includes(node.name) && holdsUnknown(node))
    .map(({ args }) => `The series holds only while ${toText(args[0])} keeps its sign.`)
}
