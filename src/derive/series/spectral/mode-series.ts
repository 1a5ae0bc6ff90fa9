import { LefflerError } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, isOne, isZero, mul, neg, num, ONE, pow, sub, sym, TWO, ZERO } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import type { Decimal } from '../../../number/decimal.js'
import type { Problem } from '../../../problem/problem.js'
import { listOf } from '../../../wording.js'
import { finish, type Work } from '../../../work.js'
import { ExactRing } from '../../power-series/exact-ring.js'
import { feasibly } from '../../power-series/feasible.js'
import type { Ring } from '../../power-series/ring.js'
import { settledDecimals } from '../../power-series/settle.js'
import { type Assessment, type DerivedSeries, type Result, sumNode, type Terms, type Values } from '../derived.js'
import { FORMULA_DIGITS, roundedTerms, unlessSwollen } from '../formulas.js'
import { roughly, timeAxis } from '../probes.js'
import { closedIntegrals, derivativeAt, exactZero, heldIntegrals, type Integrals } from './closed-forms.js'
import { ModeSums, type Trajectory } from './mode-sums.js'
import { modeCoefficients } from './modes.js'
import { type RateEquation, rateEquation } from './rate-equation.js'

/** From this part of the radius on, an amplitude is near the edge, and the sum is too slow. */
const NEAR_EDGE = 0.9
/** Doubles keep their digits while no mode is this many times the whole. */
const CANCELLING = 1e3
const FORMULA_BUDGET = 200_000
const NOT_TRUE = 'The mode expansion is not the true solution, however many terms are taken'

/**
 * X = x* + sum of c_k w_0^k E_alpha(k lambda t^alpha): the ordinary flow, with a Mittag-Leffler function for each of its
 * exponentials (Turalska and West). It is the true solution only if alpha = 1 or f is linear.
 */
export class ModeSeries implements DerivedSeries {
  readonly variable: string
  readonly notes: string[]
  private readonly equation: RateEquation
  private readonly terms: number
  private readonly isDefault: boolean
  private readonly exactPoint?: Node
  private readonly fixedPoint: Node
  private readonly closed: Partial<Integrals>
  private numbers?: ModeSums

  /** If `terms` is only a default, the average stands in whenever those terms do not suffice. */
  constructor(problem: Problem, terms: number, isDefault = false) {
    this.equation = rateEquation(problem)
    const { time, x, fixedPoint, start } = this.equation
    this.exactPoint = exactZero(this.equation, fixedPoint)
    if (!this.exactPoint && this.hasSymbolicRate())
      throw new LefflerError('unsupported', 'the fixed point has no closed form in these symbols; give them values')
    this.fixedPoint = this.exactPoint ?? num(fixedPoint)
    this.variable = time.name
    this.terms = this.isAtRest() ? 0 : terms
    this.isDefault = isDefault
    this.closed = this.exactPoint ? closedIntegrals(this.equation, this.exactPoint) : {}
    const rounded = [
      ...(this.exactPoint ? [] : ['the fixed point']),
      ...(this.closed.amplitude || problem.symbols.size > 0 ? [] : ['the amplitude']),
    ]
    this.notes =
      rounded.length > 0 ? [`The formulas round ${listOf(rounded)} to 16 digits, for want of a closed form.`] : []
    if (this.hasSymbolicRate(start))
      this.notes.push(`The symbols are taken to be such that the flow leads to ${x} = ${toText(this.fixedPoint)}.`)
  }

  exact(budget?: number): Terms {
    const ring = new ExactRing(budget)
    return this.withModes(
      ring.toNodes(feasibly(modeCoefficients(ring, this.equation, ring.evaluate(this.fixedPoint), this.terms))),
    )
  }

  decimals(digits: number): Terms<Decimal> {
    const compute = <T>(ring: Ring<T>): T[] => [
      ...modeCoefficients(ring, this.equation, this.fixedPointIn(ring), this.terms),
    ]
    return this.withModes(settledDecimals(compute, digits))
  }

  /** That of psi, within which the amplitude must lie. */
  radius(): number | undefined {
    return this.terms === 0 ? undefined : this.sums().radius
  }

  partialSum(): Result {
    return this.result(false)
  }

  *best(): Work<Result> {
    if (this.equation.problem.symbols.size > 0 || this.terms === 0) return this.result(false)
    yield* this.deriveSums()
    return this.result(this.needsAverage())
  }

  /** `earlyGap` and `lateGap` are the leading terms of f(X) - D^alpha X as t tends to the start and to infinity. */
  facts(): Map<string, Node> {
    const { equation, fixedPoint } = this
    const { order, start } = equation
    const { lambda, amplitude, area } = this.constants()
    const gammaOf = (multiple: number): Node => call('gamma', add(ONE, mul(num(multiple), order)))
    const variance = sub(div(TWO, gammaOf(2)), pow(gammaOf(1), num(-2)))
    const early = mul(num(-1, 2), derivativeAt(equation, start, 2), pow(derivativeAt(equation, start, 0), TWO))
    const late = add(mul(lambda, area), start, neg(fixedPoint))
    return new Map([
      ['fixedPoint', fixedPoint],
      ['rate', lambda],
      ['amplitude', amplitude],
      ['earlyGap', mul(early, variance, this.elapsed(2))],
      ['lateGap', isOne(order) ? ZERO : div(mul(late, this.elapsed(-1)), gammaOf(-1))],
    ])
  }

  private hasSymbolicRate(...more: Node[]): boolean {
    const { f, x } = this.equation
    return [f, ...more].some((node) => [...freeSymbols(node)].some((name) => name !== x))
  }

  /** (t - start)^(multiple alpha). */
  private elapsed(multiple: number): Node {
    const { time, order } = this.equation
    return pow(sub(sym(time.name), time.from), mul(num(multiple), order))
  }

  private constants(): Integrals & { lambda: Node } {
    const lambda = derivativeAt(this.equation, this.fixedPoint, 1)
    const { amplitude, area } = this.closed
    if (amplitude && area) return { lambda, amplitude, area }
    if (this.equation.problem.symbols.size > 0)
      return { lambda, ...heldIntegrals(this.equation, this.fixedPoint, lambda), ...this.closed }
    return { lambda, amplitude: amplitude ?? num(this.sums().flow.amplitude), area: num(this.sums().moment(0)) }
  }

  private withModes<C>(coefficients: readonly C[]): Terms<C> {
    const { lambda, amplitude } = this.constants()
    const mode = (k: number): Node =>
      mul(pow(amplitude, num(k)), call('ml', this.equation.order, ONE, ONE, mul(num(k), lambda, this.elapsed(1))))
    return [coefficients.map((coefficient, k) => [{ coefficient, basis: mode(k) }])]
  }

  /** A rounded fixed point is brought to the ring's precision by Newton's method. */
  private fixedPointIn<T>(ring: Ring<T>): T {
    const { f, x } = this.equation
    const step = sub(sym(x), div(f, differentiate(f, x)))
    let point = ring.evaluate(this.fixedPoint)
    for (let k = 0; k < 12 && !this.exactPoint; k++) point = ring.evaluate(step, new Map([[x, point]]))
    return point
  }

  private *deriveSums(): Work<ModeSums> {
    this.numbers ??= yield* ModeSums.derive(this.equation, this.terms, (ring) => this.fixedPointIn(ring))
    return this.numbers
  }

  private sums(): ModeSums {
    return this.numbers ?? finish(this.deriveSums())
  }

  /** What the modes leave out at the start, relative to the distance that the flow covers. */
  private tail(): number {
    const { modes, flow } = this.sums()
    return Math.abs(modes.reduce((rest, mode) => rest - mode, flow.at(0)) / flow.at(0))
  }

  private needsAverage(): boolean {
    const { modes, flow, radius } = this.sums()
    if (modes.some((mode) => !(Math.abs(mode) < CANCELLING * Math.abs(flow.at(0))))) return true
    return !(this.tail() < 1e-12) && (this.isDefault || Math.abs(flow.amplitude) > NEAR_EDGE * radius)
  }

  private result(isAveraged: boolean): Result {
    const trajectory: Trajectory = (time) => (isAveraged ? this.sums().average(time) : this.sums().sum(time))
    let known: Values | undefined
    const values = (): Values => {
      known ??= this.isAtRest()
        ? { at: () => [evaluate(this.fixedPoint)], residual: () => [0] }
        : this.sums().valuesOf(trajectory)
      return known
    }
    return {
      at: (point) => values().at(point),
      residual: (point) => values().residual(point),
      formulas: () => (isAveraged ? undefined : this.formulas()),
      assess: (tolerance) => this.assess(isAveraged, tolerance),
    }
  }

  private isAtRest(): boolean {
    return isZero(sub(this.equation.start, this.fixedPoint))
  }

  private formulas(): Node[] {
    const isNumeric = this.equation.problem.symbols.size === 0
    const terms =
      unlessSwollen(() => this.exact(isNumeric ? FORMULA_BUDGET : undefined), isNumeric) ??
      roundedTerms(this.decimals(FORMULA_DIGITS))
    return terms.map(sumNode)
  }

  private *assess(isAveraged: boolean, tolerance: number): Work<Assessment> {
    const { problem, order, f, x } = this.equation
    const isTrue = isOne(order) || isZero(differentiate(f, x, 2))
    if (this.isAtRest()) return { warnings: [], stats: {}, error: [0] }
    if (problem.symbols.size > 0)
      return { warnings: isTrue ? [] : [`${NOT_TRUE}; give the symbols values to see its residual.`], stats: {} }
    const sums = yield* this.deriveSums()
    const { amplitude } = sums.flow
    const { from, to } = timeAxis(problem)
    const gap = isTrue ? 0 : sums.largestGap(this.tail() < 1e-6 ? sums.sum : sums.average, to - from)
    const damping = sums.leastDamping()
    const bound = damping > 0 ? `, so its error is at most ${roughly(gap / damping)}` : ''
    const warnings = isTrue ? [] : [`${NOT_TRUE}: its residual reaches ${roughly(gap)}${bound}.`]
    const place = `amplitude of ${roughly(Math.abs(amplitude))} against a radius of ${roughly(sums.radius)}`
    const left = isAveraged ? 0 : this.tail() * Math.abs(sums.flow.at(0))
    if (isAveraged)
      warnings.push(`With an ${place} the sum is of no use, so the average of the flow that it stands for is returned.`)
    else if (Math.abs(amplitude) > 0.995 * sums.radius)
      warnings.push(`The series does not converge, with an ${place}; solve returns the average that it stands for.`)
    else if (this.tail() > tolerance) warnings.push(`The terms left out reach ${roughly(left)}, with an ${place}.`)
    const figures = { fixedPoint: evaluate(this.fixedPoint), rate: sums.lambda, amplitude, ...sums.gapLaws() }
    return {
      warnings,
      stats: { form: isAveraged ? 'average' : 'sum', radius: Number(sums.radius.toPrecision(3)), ...figures },
      error: [gap / Math.max(damping, -sums.lambda / 4) + left + 1e-14],
    }
  }
}
