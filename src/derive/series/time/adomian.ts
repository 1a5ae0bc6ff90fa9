import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { factorsOf, mul, ONE, productOf, sumOf, termsOf } from '../../../expr/tree/arithmetic.js'
import { holdsUnknown } from '../../../expr/tree/search.js'
import { Algebra } from '../../power-series/algebra.js'
import type { Calculus } from '../../power-series/calculus.js'
import { Expansion } from '../../power-series/expansion.js'
import { Lattice, ORIGIN } from '../../power-series/lattice.js'
import type { Series } from '../../power-series/series.js'
import { seriesRing } from '../../power-series/series-ring.js'
import { actionsOf, isBareUnknown, knownSeries } from '../actions.js'
import type { Recipe, Term } from '../recipe.js'
import { eulerSource, initialPolynomial, integrate } from './evolution.js'
import type { InitialForm } from './initial-form.js'

/** A function of t is searched this far for its next power. */
const LONGEST_SEARCH = 2000

/**
 * Adomian's decomposition of D^alpha u = g(t) + N(u): u_0 = P + I^alpha g and u_(n+1) = I^alpha A_n, where A_n is the
 * coefficient of z^n in N(u_0 + u_1 z + ...).
 *
 * That can make a component an endless series, as with g = sin t or N = exp u. Then the split is `graded` instead:
 * u_0 is the initial value alone, g counts as a part of N, and the n-th power in each function of t goes with z^n.
 */
export function adomianRecipe(form: InitialForm, terms: number, graded: boolean): Recipe {
  const { problem, time, sample, evolutions } = form
  return {
    problem,
    variable: time,
    sample,
    steps: evolutions.map(({ order }) => order),
    *terms<T>(calculus: Calculus<T>): Generator<Term<T>> {
      const solution = decompose(calculus, form, graded)
      for (let n = 0; n <= terms; n++) {
        const components = solution.map((u) => u.at(n))
        if (components.some(({ span }) => span === Number.POSITIVE_INFINITY)) throw new EndlessComponent()
        yield components.map((component) => [...calculus.algebra.pieces(component)])
      }
    },
  }
}

export class EndlessComponent extends LefflerError {
  constructor() {
    super('unsupported', 'its components are not finite sums of powers')
  }
}

/** For each unknown, the series in z whose coefficients are its components. */
function decompose<T>(
  calculus: Calculus<T>,
  { problem, evolutions, sample }: InitialForm,
  graded: boolean,
): Series<Series<T>>[] {
  const { algebra: inTime, frame } = calculus
  const inZ = new Algebra(
    seriesRing(inTime, frame.variable, (node) => calculus.ofVariable(node)),
    new Lattice([ONE], sample),
  )
  const spread = (series: Series<T>): Series<Series<T>> =>
    graded ? byPowers(inZ, inTime, series) : inZ.monomial(series)
  const expansion: Expansion<Series<T>> = new Expansion(inZ, [frame.variable], (node) => {
    if (!holdsUnknown(node)) return spread(knownSeries(calculus, node))
    if (node.kind === 'unknown' && isBareUnknown(node)) return solution[problem.unknowns.indexOf(node.name)]
    const actions = actionsOf(node, calculus)
    return actions && inZ.sum(actions.map(({ operand, apply }) => inZ.map(expansion.of(operand), apply)))
  })
  const solution = evolutions.map((evolution) => {
    const parts = additiveParts(evolution.rate)
    // With no derivative, the source is u_0 itself.
    const isSource = (part: Node): boolean => !holdsUnknown(part) && (!graded || evolution.initial.length === 0)
    const source = inTime.sum([knownSeries(calculus, sumOf(parts.filter(isSource))), eulerSource(calculus, evolution)])
    const data = spread(inTime.sum([initialPolynomial(calculus, evolution), integrate(calculus, evolution, source)]))
    const rest = sumOf(parts.filter((part) => !isSource(part)))
    return inZ.series(ORIGIN, Number.POSITIVE_INFINITY, (n): Series<T> => {
      const polynomial = n === 0 ? inTime.zero : inZ.coefficient(expansion.of(rest), n - 1)
      return inTime.sum([data.at(n), integrate(calculus, evolution, polynomial)])
    })
  })
  return solution
}

/** The terms of a sum, also when it has been divided by a coefficient. */
function additiveParts(node: Node): readonly Node[] {
  const sums = factorsOf(node).filter((factor) => factor.kind === 'sum')
  const others = productOf(factorsOf(node).filter((factor) => factor.kind !== 'sum'))
  return sums.length === 1 && !holdsUnknown(others) ? termsOf(sums[0]).map((term) => mul(others, term)) : termsOf(node)
}

/** The series in z that has the powers up to t^0 at z^0, and then one power at each z^n. */
function byPowers<T>(inZ: Algebra<Series<T>>, inTime: Algebra<T>, series: Series<T>): Series<Series<T>> {
  let place = 0
  return inZ.series(ORIGIN, Number.POSITIVE_INFINITY, (n) => {
    const found: Series<T>[] = []
    for (const end = place + LONGEST_SEARCH; place < end && series.reaches(place); place++) {
      const exponent = inTime.exponentOf(series, place)
      if (n === 0 ? exponent.weight > 0 : found.length > 0) break
      if (!inTime.ring.isZero(series.at(place))) found.push(inTime.monomial(series.at(place), exponent))
    }
    return inTime.sum(found)
  })
}
