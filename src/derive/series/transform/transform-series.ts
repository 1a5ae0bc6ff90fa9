import { LefflerError } from '../../../error.js'
import { num, ONE, sub } from '../../../expr/tree/arithmetic.js'
import { unknown } from '../../../expr/tree/operators.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import type { Decimal } from '../../../number/decimal.js'
import { initialValues } from '../../../problem/forms/initial-value.js'
import { evenlyAlong } from '../../../problem/points.js'
import type { Problem } from '../../../problem/problem.js'
import { finish, mapWork, type Work } from '../../../work.js'
import { doubleRing } from '../../power-series/float-rings.js'
import { aboutPoint } from '../../power-series/series-ring.js'
import type { Assessment, DerivedSeries, Result, Terms } from '../derived.js'
import { decimalTerms, exactTerms, formulasOf } from '../formulas.js'
import { PartialSum } from '../partial-sum.js'
import { probesAt, roughly, timeAxis } from '../probes.js'
import { withCalculus } from '../recipe.js'
import { type BoundaryForm, boundaryForm, sweeps, transformRecipe, type Variant } from './sweeps.js'

/** The sums are said to diverge once their change has grown so many times over its least. */
const GROWTH = 3
/** Changes below this are rounding. */
const NOISE = 1e-13
/** The initial data are refused when they are missed by so many times what the sweeps can account for. */
const CLEAR_MISS = 100

const FROZEN = 'The frozen transform, as published, does not converge to the true solution'

/** How the sums settle. */
interface Settling {
  /** For each count, how far the next two sums move. Two, since a sweep may add nothing to a sum of one parity. */
  readonly errors: readonly number[]
  /** Of the solution. */
  readonly size: number
  /** The count of the sum that changes least, if those after it plainly draw apart; else the count asked for. */
  readonly best: number
}

/** The differential transform in x between two boundary values, with a watch on whether its sums settle. */
export class TransformSeries implements DerivedSeries {
  readonly variable: string
  readonly notes = []
  private readonly form: BoundaryForm
  private readonly terms: number
  private readonly variant: Variant
  private settling?: Settling

  constructor(problem: Problem, terms: number, variant: Variant) {
    if (terms < 1)
      throw new LefflerError('problem', 'two boundary values need the terms 0 and 1; take terms of at least 1')
    this.form = boundaryForm(problem)
    this.variable = this.form.space.name
    this.terms = terms
    this.variant = variant
  }

  exact(): Terms {
    return exactTerms(transformRecipe(this.form, this.terms, this.variant))
  }

  decimals(digits: number): Terms<Decimal> {
    return decimalTerms(transformRecipe(this.form, this.terms, this.variant), digits)
  }

  radius(): undefined {
    return undefined
  }

  partialSum(): Result {
    return this.sumOf(this.terms)
  }

  *best(): Work<Result> {
    const isFixed = this.form.problem.symbols.size > 0 || this.variant === 'frozen'
    return this.sumOf(isFixed ? this.terms : (yield* this.watch()).best)
  }

  private sumOf(count: number): Result {
    const recipe = transformRecipe(this.form, count, this.variant)
    let known: PartialSum | undefined
    const sum = (): PartialSum => {
      known ??= new PartialSum(recipe)
      return known
    }
    return {
      at: (point) => finish(sum().at(point)),
      residual: (point) => finish(sum().residual(point)),
      formulas: () => formulasOf(recipe),
      assess: (tolerance) => this.assess(sum, count, tolerance),
    }
  }

  private assessSymbolic(): Assessment {
    const warnings = this.variant === 'frozen' ? [`${FROZEN}; give the symbols values to see its residual.`] : []
    if (this.form.problem.time)
      warnings.push(
        'The transform uses the boundary data alone; with symbols, it is not tested against the initial data.',
      )
    return { warnings, stats: {} }
  }

  private *assess(lazySum: () => PartialSum, count: number, tolerance: number): Work<Assessment> {
    const { problem, length } = this.form
    if (problem.symbols.size > 0) return this.assessSymbolic()
    const sum = lazySum()
    const { errors, size, best } = yield* this.watch()
    const warnings: string[] = []
    let error = errors[count]
    if (this.variant === 'frozen') {
      const residual = yield* this.largestResidual(sum)
      error = (residual * evaluate(length) ** 2) / 8
      warnings.push(`${FROZEN}: its residual reaches ${roughly(residual)}. The variant refreshed repairs it.`)
    } else if (best < this.terms) {
      const stop = count === best ? 'so that one is returned' : 'so they are only asymptotic'
      warnings.push(
        `The sums draw apart after terms = ${best}, ${stop}. The residual reaches ${roughly(yield* this.largestResidual(sum))}; a grid or collocation method would do better.`,
      )
    } else if (!(error <= tolerance * size)) {
      warnings.push(
        `Further sums change by ${roughly(error)}, and the residual reaches ${roughly(yield* this.largestResidual(sum))}.`,
      )
    }
    const miss = yield* this.initialMiss(sum, size)
    const isClear = miss.value > CLEAR_MISS * (error + NOISE * size)
    if (isClear && miss.value > 1e-3 * miss.size)
      throw new LefflerError(
        'unsupported',
        `modified-dtm uses the boundary data alone, and its sum misses the initial data by ${roughly(miss.value)}; use a method that starts from them, such as auto`,
      )
    if (miss.value > tolerance * miss.size && (isClear || warnings.length > 0))
      warnings.push(
        `The transform uses the boundary data alone, and misses the initial data by ${roughly(miss.value)}.`,
      )
    const isRefinable = this.variant === 'refreshed' && best === this.terms
    return { warnings, stats: { terms: count }, error: isRefinable ? undefined : [Math.max(error, miss.value)] }
  }

  private *largestResidual(sum: PartialSum): Work<number> {
    const { problem } = this.form
    const points = this.times().flatMap((time) => probesAt(problem, problem.time, time))
    return Math.max(...(yield* mapWork(points, (point) => sum.residual(point))).flat().map(Math.abs))
  }

  /** The largest gap between the initial data and the sum, and the size of the data, or `size` if that is larger. */
  private *initialMiss(sum: PartialSum, size: number): Work<{ value: number; size: number }> {
    const { problem } = this.form
    if (!problem.time) return { value: 0, size }
    const names = problem.variables.map(({ name }) => name)
    const [[name, data]] = initialValues(problem)
    const misses = data.map((value, order) =>
      sub(unknown(name, names, { orders: names.map((other) => (other === problem.time ? order : 0)) }), value),
    )
    const points = probesAt(problem, problem.time, timeAxis(problem).from)
    const signed = yield* mapWork(points, (point) => sum.valuesOf([...misses, ...data], point))
    const found = signed.map((values) => values.map(Math.abs))
    return {
      value: Math.max(0, ...found.flatMap((values) => values.slice(0, data.length))),
      size: Math.max(size, ...found.flat()),
    }
  }

  private times(): number[] {
    const { problem } = this.form
    return problem.time ? evenlyAlong(timeAxis(problem), 3) : [0]
  }

  /** At one time: the values of each sum at a few places, up to two sums past the last. */
  private sumsAt(instant: number): Work<number[][]> {
    const { form, terms, variant } = this
    const { time } = form.problem
    const places = [0.25, 0.5, 0.75].map((part) => part * evaluate(form.length))
    return aboutPoint(doubleRing(), time ? [[time, num(instant)]] : [], (ring, read) =>
      withCalculus(transformRecipe(form, terms, variant), ring, ONE, function* (calculus) {
        const values: number[][] = []
        for (const sum of sweeps(calculus, form, terms + 2, variant)) {
          values.push(places.map((y) => sum.reduceRight((value, coefficient) => value * y + read(coefficient), 0)))
          yield 0
        }
        return values
      }),
    )
  }

  private *watch(): Work<Settling> {
    if (this.settling) return this.settling
    const { terms } = this
    const runs = yield* mapWork(this.times(), (instant) => this.sumsAt(instant))
    const change = (from: number): number => {
      const gaps = runs.flatMap((sums) =>
        [1, 2].flatMap((ahead) => sums[from - 1].map((value, j) => Math.abs(sums[from - 1 + ahead][j] - value))),
      )
      return gaps.some(Number.isNaN) ? Number.POSITIVE_INFINITY : Math.max(...gaps)
    }
    const errors = Array.from({ length: terms + 1 }, (_, count) =>
      count === 0 ? Number.POSITIVE_INFINITY : change(count),
    )
    const least = Math.max(1, errors.indexOf(Math.min(...errors)))
    const size = Math.max(...runs.flatMap((sums) => sums[least - 1].map(Math.abs)))
    const drawsApart = errors[terms] > GROWTH * (errors[least] + NOISE * size) && least < terms - 1
    this.settling = { errors, size, best: drawsApart ? least : terms }
    return this.settling
  }
}
