import { boundedCache } from '../../cache.js'
import { expandDerivatives } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { add, heldPower, isZero, num, ONE, sub, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { type Separated, separateTerms } from '../../problem/forms/terms.js'
import type { Work } from '../../work.js'
import type { Calculus } from '../power-series/calculus.js'
import { collecting, upTo } from '../power-series/feasible.js'
import type { FloatRing } from '../power-series/ring.js'
import type { Piece, Series } from '../power-series/series.js'
import { aboutPoint } from '../power-series/series-ring.js'
import { settling } from '../power-series/settle.js'
import { expansionWith } from './actions.js'
import { derivingTerms, type Recipe, type Term, withCalculus } from './recipe.js'

/** Tables of coefficients, one for each precision and each value of the other variables. */
const KEPT_TABLES = 2048
/** An operator on an endless series, such as fracint(sin(u)), is summed this many terms past the unknown's last. */
const EXTRA_TERMS = 60

const DISTANCE = '#distance'

/** Coefficients, each with the step from the exponent before it. Equal steps are one node, and are evaluated once. */
type Ladder<T> = readonly { readonly coefficient: T; readonly step: Node }[]

interface Table<T> {
  readonly terms: readonly Term<T>[]
  /** By unknown. */
  readonly ladders: readonly Ladder<T>[]
}

/** The values of a partial sum, right to about 14 digits however its terms cancel. */
export class PartialSum {
  readonly recipe: Recipe
  private readonly unit: Node
  private readonly pastSmallest?: number
  private readonly place: number
  private readonly start: number
  private readonly length: number
  private readonly tables = boundedCache<string, { table?: Table<unknown> }>(KEPT_TABLES)

  /** With `pastSmallest`, for an asymptotic series, each sum ends so many terms after its smallest. */
  constructor(recipe: Recipe, { unit = ONE, pastSmallest }: { unit?: Node; pastSmallest?: number } = {}) {
    this.recipe = recipe
    this.unit = unit
    this.pastSmallest = pastSmallest
    this.place = recipe.problem.variables.indexOf(recipe.variable)
    this.start = evaluate(recipe.variable.from)
    this.length = evaluate(unit)
  }

  at(point: readonly number[]): Work<number[]> {
    return settling((ring) => this.sumsIn(ring, point))
  }

  /** Left minus right side of each equation. */
  residual(point: readonly number[]): Work<number[]> {
    return this.valuesOf(
      this.recipe.problem.equations.map(({ residual }) => residual),
      point,
    )
  }

  /** Expressions in the unknowns, with the partial sum put in. Operators act on it term by term. */
  valuesOf(nodes: readonly Node[], point: readonly number[]): Work<number[]> {
    const separated = separateTerms(nodes.map(expandDerivatives))
    return settling((ring) => this.valuesIn(ring, separated, point))
  }

  /** The terms, with numbers for coefficients, in powers of `distance`. */
  *terms<T>(ring: FloatRing<T>, point: readonly number[]): Work<readonly Term<T>[]> {
    return (yield* this.table(ring, point)).terms
  }

  /** (variable - start)/unit. */
  distance<T>(ring: FloatRing<T>, point: readonly number[]): T {
    return ring.div(ring.fromNumber(point[this.place] - this.start), ring.fromNumber(this.length))
  }

  /** Equal for points that have the same coefficients. */
  keyOf<T>(ring: FloatRing<T>, point: readonly number[]): string {
    return point.length === 1 ? ring.name : `${ring.name} ${point.toSpliced(this.place, 1)}`
  }

  private centre(point: readonly number[]): [string, Node][] {
    return this.recipe.problem.variables.flatMap(({ name }, k): [string, Node][] =>
      k === this.place ? [] : [[name, num(point[k])]],
    )
  }

  private *table<T>(ring: FloatRing<T>, point: readonly number[]): Work<Table<T>> {
    const { recipe, unit } = this
    const kept = this.tables(this.keyOf(ring, point), () => ({})) as { table?: Table<T> }
    if (kept.table) return kept.table
    // The terms at a point in space are lazy, and most of the work is done as they are read.
    const terms = yield* aboutPoint(ring, this.centre(point), function* (local, read) {
      const lazy = yield* derivingTerms(local, recipe, unit)
      return yield* collecting(upTo(lazy.length - 1, (n) => lazy[n].map((pieces) => withValues(pieces, read))))
    })
    kept.table = { terms, ladders: recipe.problem.unknowns.map((_, i) => ladderOf(terms.flatMap((term) => term[i]))) }
    return kept.table
  }

  /** By unknown: the values of the terms that are summed. */
  private *summands<T>(ring: FloatRing<T>, point: readonly number[]): Work<T[][]> {
    const { ladders } = yield* this.table(ring, point)
    return ladders.map((ladder) => {
      const values = termValues(ring, ladder, this.distance(ring, point))
      return values.slice(0, this.kept(ring, values))
    })
  }

  private *sumsIn<T>(ring: FloatRing<T>, point: readonly number[]): Work<T[]> {
    return (yield* this.summands(ring, point)).map((values) => total(ring, values))
  }

  /** How many terms are summed: as a rule, all. The smallest is judged with its neighbour, since one may be small by chance. */
  private kept<T>(ring: FloatRing<T>, values: readonly T[]): number {
    if (this.pastSmallest === undefined) return values.length
    const places = values.flatMap((value, k) => (ring.isZero(value) ? [] : [k]))
    const sizes = places.slice(1).map((place, k) => Math.max(ring.size(values[places[k]]), ring.size(values[place])))
    const least = sizes.indexOf(Math.min(...sizes))
    return least < 0 || least === sizes.length - 1 ? values.length : places[least + this.pastSmallest] + 1
  }

  private *valuesIn<T>(ring: FloatRing<T>, { terms, slots, formulas }: Separated, point: readonly number[]): Work<T[]> {
    const { recipe, unit } = this
    const distance = this.distance(ring, point)
    const counts = (yield* this.summands(ring, point)).map(({ length }) => length)
    const found = yield* aboutPoint(ring, this.centre(point), function* (local, read) {
      const own = yield* derivingTerms(local, recipe, unit)
      const sums = counts.map((count, i) => own.flatMap((term) => term[i]).slice(0, count))
      const series = yield* withCalculus(recipe, local, unit, (calculus) =>
        collecting(seriesOn(terms, sums, recipe.problem.unknowns, calculus, read)),
      )
      return series.map((pieces) => total(ring, termValues(ring, ladderOf(pieces), distance)))
    })
    const values = new Map([
      ...slots.map(({ name }, k) => [name, found[k]] as const),
      ...recipe.problem.variables.map(({ name }, k) => [name, ring.evaluate(num(point[k]))] as const),
    ])
    return formulas.map((formula) => ring.evaluate(formula, values))
  }
}

/** The series of each node, where each unknown is a finite sum. `read` gives the value of a coefficient. */
function* seriesOn<T, U>(
  nodes: readonly Node[],
  sums: readonly Piece<U>[][],
  unknowns: readonly string[],
  calculus: Calculus<U>,
  read: (element: U) => T,
): Generator<Piece<T>[]> {
  const { algebra } = calculus
  const monomialOf = ({ exponent, coefficient }: Piece<U>): Series<U> =>
    algebra.monomial(coefficient, algebra.lattice.exponent(exponent.node))
  const given = sums.map((pieces) => algebra.sum(pieces.map(monomialOf)))
  const expansion = expansionWith(calculus, (name) => given[unknowns.indexOf(name)])
  const reach = algebra.lattice.indexOf(Math.max(0, ...given.map(({ span }) => span))) + EXTRA_TERMS
  for (const node of nodes) {
    const series = expansion.of(node)
    yield withValues([...algebra.pieces(series, Number.isFinite(series.span) ? undefined : reach)], read)
  }
}

const withValues = <T, U>(pieces: readonly Piece<U>[], read: (element: U) => T): Piece<T>[] =>
  pieces.map(({ exponent, coefficient }) => ({ exponent, coefficient: read(coefficient) }))

const total = <T>(ring: FloatRing<T>, values: readonly T[]): T =>
  ring.dot(
    values,
    values.map(() => ring.one),
  )

function ladderOf<T>(pieces: readonly Piece<T>[]): Ladder<T> {
  const steps = new NodeMap<Node>()
  return pieces.map(({ exponent, coefficient }, k) => {
    const step = sub(exponent.node, k === 0 ? ZERO : pieces[k - 1].exponent.node)
    return { coefficient, step: steps.obtain(step, () => step) }
  })
}

function termValues<T>(ring: FloatRing<T>, ladder: Ladder<T>, distance: T): T[] {
  if (ring.isZero(distance)) return startingValues(ring, ladder)
  const values = new Map([[DISTANCE, distance]])
  const factors = new Map<Node, T>()
  let power = ring.one
  return ladder.map(({ coefficient, step }) => {
    const factor = factors.get(step) ?? ring.evaluate(heldPower(sym(DISTANCE), step), values)
    factors.set(step, factor)
    power = ring.mul(power, factor)
    return ring.mul(coefficient, power)
  })
}

/** At the start only t^0 is left, and a lower power is a pole. */
function startingValues<T>(ring: FloatRing<T>, ladder: Ladder<T>): T[] {
  let exponent: Node = ZERO
  return ladder.map(({ coefficient, step }) => {
    exponent = add(exponent, step)
    if (ring.isZero(coefficient) || evaluate(exponent) > 0) return ring.zero
    return isZero(exponent) ? coefficient : ring.div(coefficient, ring.zero)
  })
}
