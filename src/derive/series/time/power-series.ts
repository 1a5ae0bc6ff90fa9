import { LefflerError } from '../../../error.js'
import type { Calculus } from '../../power-series/calculus.js'
import { type Exponent, ORIGIN } from '../../power-series/lattice.js'
import type { Series } from '../../power-series/series.js'
import { expansionWith } from '../actions.js'
import type { Recipe, Term } from '../recipe.js'
import { eulerSource, initialPolynomial, integrate } from './evolution.js'
import type { InitialForm } from './initial-form.js'

/** Keep the terms numbered 0 to `terms`, and go on by `orders` times the lowest order of the equations. */
export interface Extent {
  readonly terms: number
  readonly orders: number
}

/** `orders` adds no more terms than this, however fine the common step is. With none, each term costs far more. */
const MOST_ADDED_TERMS = { even: 600, uneven: 48 }
/** With no common step, the search for the next term gives up after this many exponents without one. */
const LONGEST_GAP = 400
const MOST_LOWERINGS = 12

/**
 * The generalised differential transform: u = sum of c_k t^(k beta), where beta is the largest common step of the
 * exponents, and c_(k+p) = F_k Γ(1 + k beta)/Γ(1 + (k + p) beta) for an order p beta. With no common step, as with a
 * symbolic order beside t, the terms that are not zero are numbered by their rising exponents.
 */
export function powerSeriesRecipe(form: InitialForm, extent: Extent): Recipe {
  const { problem, time, sample, evolutions } = form
  return {
    problem,
    variable: time,
    sample,
    steps: evolutions.map(({ order }) => order),
    *terms<T>(calculus: Calculus<T>): Generator<Term<T>> {
      const { ring, lattice } = calculus.algebra
      const solution = solveInSeries(calculus, form)
      const weights = evolutions.map(({ order }) => lattice.exponent(order).weight).filter((weight) => weight > 0)
      const period = lattice.step && weights.length > 0 ? Math.min(...weights) : 1
      const last = extent.terms + Math.min(extent.orders * period, MOST_ADDED_TERMS[lattice.step ? 'even' : 'uneven'])
      for (
        let [n, k, gap] = [0, 0, 0];
        k <= last && gap < LONGEST_GAP && lattice.weight(n) < Number.POSITIVE_INFINITY;
        n++
      ) {
        const coefficients = solution.map((u) => u.at(n))
        gap = lattice.step || n === 0 || !coefficients.every((c) => ring.isZero(c)) ? 0 : gap + 1
        if (gap > 0) continue
        const exponent = lattice.point(n)
        yield coefficients.map((coefficient) => [{ exponent, coefficient }])
        k++
      }
    },
  }
}

/**
 * Ties the knot u = P + I^alpha F(u). Each F is first taken to start at t^0. If it turns out to have a lower term, as
 * with a source t^(-1/2), it is tied again from there.
 */
function solveInSeries<T>(calculus: Calculus<T>, { problem, evolutions }: InitialForm): Series<T>[] {
  const { algebra } = calculus
  let floors: Exponent[] = evolutions.map(() => ORIGIN)
  for (let round = 0; round < MOST_LOWERINGS; round++) {
    const raised: Series<T>[] = []
    const solution = evolutions.map((evolution, i) => {
      const rate = algebra.series(floors[i], Number.POSITIVE_INFINITY, (n) => {
        if (!raised[i]) throw new LefflerError('unsupported', 'it is not analytic in the unknowns at the start')
        return raised[i].at(n)
      })
      return algebra.sum([initialPolynomial(calculus, evolution), integrate(calculus, evolution, rate)])
    })
    const expansion = expansionWith(calculus, (name) => solution[problem.unknowns.indexOf(name)])
    const rates = evolutions.map((evolution) =>
      algebra.sum([expansion.of(evolution.rate), eulerSource(calculus, evolution)]),
    )
    raised.push(...rates.map((rate, i) => algebra.startingAt(rate, floors[i])))
    const lower = rates.map((rate, i) => firstBelow(calculus, rate, floors[i]))
    if (lower.every((exponent) => !exponent)) return solution.map((u) => algebra.startingAt(u, ORIGIN))
    floors = floors.map((floor, i) => lower[i] ?? floor)
  }
  throw new LefflerError('unsupported', 'it is too singular at the start to have a power series')
}

function firstBelow<T>({ algebra }: Calculus<T>, rate: Series<T>, floor: Exponent): Exponent | undefined {
  for (let n = 0; rate.offset.weight + algebra.lattice.weight(n) < floor.weight; n++)
    if (!algebra.ring.isZero(rate.at(n))) return algebra.exponentOf(rate, n)
  return undefined
}
