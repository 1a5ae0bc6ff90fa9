import { boundedCache } from '../../cache.js'
import { LefflerError } from '../../error.js'
import { div, heldPower, mul, num, sumOf, sym } from '../../expr/arithmetic.js'
import { evaluate } from '../../expr/evaluate.js'
import type { Node } from '../../expr/node.js'
import { substituteUnknowns } from '../../expr/substitute.js'
import { checkLimit } from '../../limits.js'
import { evenlyAlong } from '../../problem/points.js'
import { ExactRing } from '../power-series/exact-ring.js'
import { longRing } from '../power-series/float-rings.js'
import { ratioOf } from '../power-series/lattice.js'
import { padeApproximant, type Quotient } from '../power-series/pade.js'
import type { FloatRing, Ring } from '../power-series/ring.js'
import { settledDecimals, settledNumbers } from '../power-series/settle.js'
import type { Values } from './derived.js'
import { basisOf, decimalNode, unlessSwollen } from './formulas.js'
import { PartialSum } from './partial-sum.js'
import { type Recipe, type Term, termsIn } from './recipe.js'
import { probesAt, timeAfter, timeAxis } from './trust.js'

const MOST_TERMS = 400
const KEPT_QUOTIENTS = 2048
const POLE_SEARCH_POINTS = 240
const EXACT_BUDGET = 200_000
const DISTANCE = '#distance'

/** The diagonal Padé approximant of a power series, in s = t^beta. It often holds far beyond the radius. */
export class Continuation implements Values {
  private readonly recipe: Recipe
  private readonly sum: PartialSum
  private readonly quotients = boundedCache<string, unknown>(KEPT_QUOTIENTS)
  private residuals?: Node[]

  constructor(recipe: Recipe) {
    this.recipe = recipe
    this.sum = new PartialSum(recipe)
  }

  at(point: readonly number[]): number[] {
    return settledNumbers((ring) => this.partsAt(ring, point).map(([top, bottom]) => ring.div(top, bottom)))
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
      const { step, quotients } = approximants(ring, termsIn(ring, this.recipe))
      return quotients.map((quotient) =>
        this.formula(
          normalised(ring, quotient).map((c) => ring.toNode(c)),
          step,
        ),
      )
    }, isNumeric)
    if (exact) return exact
    const { step, quotients } = this.approximantsAt(longRing(64), [0])
    return quotients.map(({ numerator }, i) => {
      const compute = <T>(ring: FloatRing<T>): T[] => normalised(ring, this.approximantsAt(ring, [0]).quotients[i])
      return this.formula(settledDecimals(compute, 20 + numerator.length).map(decimalNode), step)
    })
  }

  /** A pole is where the denominator changes sign and the numerator does not. */
  poleWarnings(): string[] {
    const { problem } = this.recipe
    const axis = timeAxis(problem)
    const [start, end] = evenlyAlong(axis, 2)
    const ring = longRing(256)
    const signsAt = (time: number): boolean[][] =>
      probesAt(problem, axis.name, time).flatMap((point) =>
        this.partsAt(ring, point).map((parts) => parts.map(({ mantissa }) => mantissa < 0n)),
      )
    const timeAt = (k: number): number => start + (end - start) * (k / POLE_SEARCH_POINTS) ** 3
    const hasPole = (from: number, to: number): boolean => {
      const before = signsAt(timeAt(from))
      return signsAt(timeAt(to)).some(([top, bottom], j) => bottom !== before[j][1] && top === before[j][0])
    }
    const cell = Array.from({ length: POLE_SEARCH_POINTS - 1 }, (_, k) => k + 1).find((k) => hasPole(k, k + 1))
    if (cell === undefined) return []
    let place = cell
    for (let step = 0.5; step > 1e-3; step /= 2) if (!hasPole(place, place + step)) place += step
    return [
      `The Padé approximant has a pole near ${axis.name} = ${timeAfter(start, timeAt(place) - start)}: either the solution blows up there, or the pole is false and moves with the number of terms.`,
    ]
  }

  private approximantsAt<T>(ring: FloatRing<T>, point: readonly number[]): Approximants<T> {
    return this.quotients(this.sum.keyOf(ring, point), () =>
      approximants(ring, this.sum.terms(ring, point)),
    ) as Approximants<T>
  }

  /** The numerator and the denominator of each unknown. */
  private partsAt<T>(ring: FloatRing<T>, point: readonly number[]): T[][] {
    const { step, quotients } = this.approximantsAt(ring, point)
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

function approximants<T>(ring: Ring<T>, terms: readonly Term<T>[]): Approximants<T> {
  checkLimit(terms.length - 1, MOST_TERMS, 'terms of a Padé approximant', 'take fewer')
  const exponents = terms.map((term) => term[0][0].exponent.node)
  const step = exponents[1] ?? num(1)
  if (exponents.some((exponent, k) => !ratioOf(exponent, step)?.equals(k)))
    throw new LefflerError(
      'unsupported',
      'the exponents of this series have no common step, so it has no Padé approximant; give the orders rational values',
    )
  const degree = Math.floor((terms.length - 1) / 2)
  return {
    step,
    quotients: terms[0].map((_, i) =>
      padeApproximant(
        ring,
        terms.map((term) => term[i][0].coefficient),
        degree,
      ),
    ),
  }
}

const normalised = <T>(ring: Ring<T>, { numerator, denominator }: Quotient<T>): T[] =>
  [...numerator, ...denominator].map((c) => ring.div(c, denominator[0]))
