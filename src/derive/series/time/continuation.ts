import { boundedCache } from '../../../cache.js'
import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { div, heldPower, mul, num, sumOf, sym } from '../../../expr/tree/arithmetic.js'
import { substituteUnknowns } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { checkLimit } from '../../../limits.js'
import type { Long } from '../../../number/long.js'
import { evenlyAlong } from '../../../problem/points.js'
import { finish, mapWork, type Work } from '../../../work.js'
import { ExactRing } from '../../power-series/exact-ring.js'
import { longRing } from '../../power-series/float-rings.js'
import { ratioOf } from '../../power-series/lattice.js'
import { padeApproximant, type Quotient } from '../../power-series/pade.js'
import type { FloatRing, Ring } from '../../power-series/ring.js'
import { settledDecimals, settling } from '../../power-series/settle.js'
import { basisOf, decimalNode, unlessSwollen } from '../formulas.js'
import { PartialSum } from '../partial-sum.js'
import { probesAt, timeAfter, timeAxis } from '../probes.js'
import { type Recipe, type Term, termsIn } from '../recipe.js'

const MOST_TERMS = 400
const KEPT_QUOTIENTS = 2048
const POLE_SEARCH_POINTS = 240
const POLE_SEARCH_BITS = 256
const EXACT_BUDGET = 200_000
const DISTANCE = '#distance'

/** The diagonal Padé approximant of a power series, in s = t^beta. It often holds far beyond the radius. */
export class Continuation {
  private readonly recipe: Recipe
  private readonly sum: PartialSum
  private readonly quotients = boundedCache<string, { found?: Approximants<unknown> }>(KEPT_QUOTIENTS)
  private residuals?: Node[]

  constructor(recipe: Recipe) {
    this.recipe = recipe
    this.sum = new PartialSum(recipe)
  }

  at(point: readonly number[]): Work<number[]> {
    return settling((ring) => this.valuesIn(ring, point))
  }

  /** The operators of a quotient have no closed form, so they are taken by quadrature. */
  residual(point: readonly number[]): number[] {
    const { equations, unknowns, variables } = this.recipe.problem
    if (!this.residuals) {
      const formulas = new Map(this.formulas().map((formula, i) => [unknowns[i], formula]))
      this.residuals = equations.map(({ residual }) => substituteUnknowns(residual, formulas))
    }
    return this.residuals.map((residual) =>
      evaluate(
        residual,
        variables.map(({ name }, k) => [name, point[k]]),
      ),
    )
  }

  /** Exact while that is short. Past that, coefficients that are numbers come as long decimals. */
  formulas(): Node[] {
    const { variables, symbols } = this.recipe.problem
    const isNumeric = variables.length === 1 && symbols.size === 0
    const exact = unlessSwollen(() => {
      const ring = new ExactRing(isNumeric ? EXACT_BUDGET : undefined)
      const { step, quotients } = finish(approximants(ring, termsIn(ring, this.recipe)))
      return quotients.map((quotient) =>
        this.formula(
          normalised(ring, quotient).map((c) => ring.toNode(c)),
          step,
        ),
      )
    }, isNumeric)
    if (exact) return exact
    const { step, quotients } = finish(this.approximantsAt(longRing(64), [0]))
    return quotients.map(({ numerator }, i) => {
      const compute = <T>(ring: FloatRing<T>): T[] =>
        normalised(ring, finish(this.approximantsAt(ring, [0])).quotients[i])
      return this.formula(settledDecimals(compute, 20 + numerator.length).map(decimalNode), step)
    })
  }

  *poleWarnings(): Work<string[]> {
    const axis = timeAxis(this.recipe.problem)
    const [start, end] = evenlyAlong(axis, 2)
    const timeAt = (place: number): number => start + (end - start) * (place / POLE_SEARCH_POINTS) ** 3
    const hasPole = (from: number, to: number): Work<boolean> => this.hasPoleBetween(timeAt(from), timeAt(to))
    let place = 1
    while (!(yield* hasPole(place, place + 1))) if (++place === POLE_SEARCH_POINTS) return []
    for (let step = 0.5; step > 1e-3; step /= 2) if (!(yield* hasPole(place, place + step))) place += step
    return [
      `The Padé approximant has a pole near ${axis.name} = ${timeAfter(start, timeAt(place) - start)}: either the solution blows up there, or the pole is false and moves with the number of terms.`,
    ]
  }

  /** A pole is where the denominator changes sign and the numerator does not. */
  private *hasPoleBetween(...times: [number, number]): Work<boolean> {
    const { problem, variable } = this.recipe
    const ring = longRing(POLE_SEARCH_BITS)
    const partsAt = (time: number): Work<Long[][][]> =>
      mapWork(probesAt(problem, variable.name, time), (point) => this.partsAt(ring, point))
    const [before, after] = (yield* mapWork(times, partsAt)).map((parts) => parts.flat())
    const flips = (j: number, side: number): boolean => before[j][side].mantissa < 0n !== after[j][side].mantissa < 0n
    return before.some((_, j) => flips(j, 1) && !flips(j, 0))
  }

  private *approximantsAt<T>(ring: FloatRing<T>, point: readonly number[]): Work<Approximants<T>> {
    const kept = this.quotients(this.sum.keyOf(ring, point), () => ({})) as { found?: Approximants<T> }
    kept.found ??= yield* approximants(ring, yield* this.sum.terms(ring, point))
    return kept.found
  }

  private *valuesIn<T>(ring: FloatRing<T>, point: readonly number[]): Work<T[]> {
    return (yield* this.partsAt(ring, point)).map(([top, bottom]) => ring.div(top, bottom))
  }

  /** The numerator and the denominator of each unknown. */
  private *partsAt<T>(ring: FloatRing<T>, point: readonly number[]): Work<T[][]> {
    const { step, quotients } = yield* this.approximantsAt(ring, point)
    const s = ring.evaluate(heldPower(sym(DISTANCE), step), new Map([[DISTANCE, this.sum.distance(ring, point)]]))
    const horner = (list: readonly T[]): T => list.reduceRight((value, c) => ring.add(ring.mul(value, s), c))
    return quotients.map(({ numerator, denominator }) => [horner(numerator), horner(denominator)])
  }

  /** `coefficients` are those of the numerator, then as many of the denominator. */
  private formula(coefficients: readonly Node[], step: Node): Node {
    const polynomial = (list: readonly Node[]): Node =>
      sumOf(list.map((c, k) => mul(c, basisOf(this.recipe, mul(num(k), step)))))
    const half = coefficients.length / 2
    return div(polynomial(coefficients.slice(0, half)), polynomial(coefficients.slice(half)))
  }
}

interface Approximants<T> {
  readonly step: Node
  readonly quotients: readonly Quotient<T>[]
}

function* approximants<T>(ring: Ring<T>, terms: readonly Term<T>[]): Work<Approximants<T>> {
  checkLimit(terms.length - 1, MOST_TERMS, 'terms of a Padé approximant', 'take fewer')
  const exponents = terms.map((term) => term[0][0].exponent.node)
  const step = exponents[1] ?? num(1)
  if (exponents.some((exponent, k) => !ratioOf(exponent, step)?.equals(k)))
    throw new LefflerError(
      'unsupported',
      'the exponents of this series have no common step, so it has no Padé approximant; give the orders rational values',
    )
  const degree = Math.floor((terms.length - 1) / 2)
  const series = terms[0].map((_, i) => terms.map((term) => term[i][0].coefficient))
  return { step, quotients: yield* mapWork(series, (coefficients) => padeApproximant(ring, coefficients, degree)) }
}

const normalised = <T>(ring: Ring<T>, { numerator, denominator }: Quotient<T>): T[] =>
  [...numerator, ...denominator].map((c) => ring.div(c, denominator[0]))
