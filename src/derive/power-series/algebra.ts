import { rational } from '../../number/rational.js'
import { type Exponent, type Lattice, minus, ORIGIN, plus } from './lattice.js'
import type { Ring } from './ring.js'
import { type Piece, Series } from './series.js'

/** A series is searched this far for its first term. */
const LONGEST_SEARCH = 400

/** The arithmetic of lazy series over one ring and one lattice. K terms of any operation cost O(K^2). */
export class Algebra<T> {
  readonly ring: Ring<T>
  readonly lattice: Lattice
  readonly zero: Series<T>

  constructor(ring: Ring<T>, lattice: Lattice) {
    this.ring = ring
    this.lattice = lattice
    this.zero = this.series(ORIGIN, -1, () => ring.zero)
  }

  series(offset: Exponent, span: number, next: (n: number) => T): Series<T> {
    return new Series(this.lattice, this.ring.zero, offset, span, next)
  }

  monomial(coefficient: T, exponent: Exponent = ORIGIN): Series<T> {
    return this.ring.isZero(coefficient) ? this.zero : this.series(exponent, 0, () => coefficient)
  }

  exponentOf(a: Series<T>, n: number): Exponent {
    return plus(a.offset, this.lattice.point(n))
  }

  /** The coefficient of the exponent with this weight. */
  coefficient(a: Series<T>, weight: number): T {
    const above = weight - a.offset.weight
    const n = above > a.span ? -1 : this.lattice.indexOf(above)
    return n < 0 ? this.ring.zero : a.at(n)
  }

  /** The terms that are not zero, among the first `count` points. */
  *pieces(a: Series<T>, count = Number.POSITIVE_INFINITY): Generator<Piece<T>> {
    for (let n = 0; n < count && a.reaches(n); n++)
      if (!this.ring.isZero(a.at(n))) yield { exponent: this.exponentOf(a, n), coefficient: a.at(n) }
  }

  /** Changes each coefficient that is not zero. */
  map(a: Series<T>, change: (coefficient: T, n: number) => T, offset = a.offset): Series<T> {
    return this.series(offset, a.span, (n) => (this.ring.isZero(a.at(n)) ? this.ring.zero : change(a.at(n), n)))
  }

  scale(a: Series<T>, factor: T): Series<T> {
    return this.ring.isZero(factor) ? this.zero : this.map(a, (coefficient) => this.ring.mul(coefficient, factor))
  }

  sum(all: readonly Series<T>[], offset?: Exponent): Series<T> {
    const parts = all.filter(({ span }) => span >= 0)
    if (parts.length === 0 || (parts.length === 1 && !offset)) return parts[0] ?? this.zero
    const start = offset ?? parts.map((part) => part.offset).reduce((a, b) => (b.weight < a.weight ? b : a))
    for (const part of parts)
      if (this.lattice.indexOf(part.offset.weight - start.weight) < 0)
        this.lattice.refine(minus(part.offset, start).node)
    const span =
      parts.reduce((most, part) => Math.max(most, part.offset.weight + part.span), start.weight) - start.weight
    return this.series(start, span, (n) => this.total(parts, start.weight + this.lattice.weight(n)))
  }

  product(a: Series<T>, b: Series<T>): Series<T> {
    if (a.span < 0 || b.span < 0) return this.zero
    const [short, long] = a.span <= b.span ? [a, b] : [b, a]
    const next = a === b ? (n: number) => this.square(a, n) : (n: number) => this.convolve(short, long, n)
    return this.series(plus(a.offset, b.offset), a.span + b.span, next)
  }

  /** a^k for a whole k >= 1, by products, so that a may start with zeros. */
  wholePower(a: Series<T>, k: number): Series<T> {
    if (k === 1) return a
    const half = this.wholePower(a, Math.floor(k / 2))
    const square = this.product(half, half)
    return k % 2 === 0 ? square : this.product(square, a)
  }

  /** 1/a, where a.at(0) is not zero: w_n = -(sum of a_j w_(n-j) over j >= 1)/a_0. */
  inverse(a: Series<T>): Series<T> {
    const { ring } = this
    const w: Series<T> = this.series(minus(ORIGIN, a.offset), a.span > 0 ? Number.POSITIVE_INFINITY : 0, (n) =>
      n === 0
        ? ring.div(ring.one, a.at(0))
        : ring.mul(ring.mul(this.convolve(a, w, n, 1), ring.constant(rational(-1))), w.at(0)),
    )
    return w
  }

  /**
   * w = g(u_1, u_2, ...), for series that start at the origin. `value` gives w_0, and `slopes` the series d of the
   * partial derivatives, which may be made of w itself: n w_n = sum of j u_j d_(n-j), with weights for n and j.
   */
  compose(args: readonly Series<T>[], value: () => T, slopes: (w: Series<T>) => Series<T>[]): Series<T> {
    const { ring, lattice } = this
    const weightOf = (n: number): T => ring.constant(rational(lattice.weight(n)))
    const rates = args.map((u) => this.map(u, (coefficient, j) => ring.mul(coefficient, weightOf(j))))
    let partials: Series<T>[] | undefined
    const w = this.series(ORIGIN, args.some(({ span }) => span > 0) ? Number.POSITIVE_INFINITY : 0, (n) => {
      if (n === 0) return value()
      partials ??= slopes(w).map((slope) => this.startingAt(slope, ORIGIN))
      const parts = partials.map((slope, k) => this.convolve(rates[k], slope, n, 1))
      const total = parts.reduce((sum, part) => ring.add(sum, part))
      return ring.isZero(total) ? total : ring.div(total, weightOf(n))
    })
    return w
  }

  /** The same series, counted from another offset. Any terms below that are dropped. */
  startingAt(a: Series<T>, offset: Exponent): Series<T> {
    const shift = offset.weight - a.offset.weight
    if (shift === 0 || a.span < 0) return a
    if (shift < 0) return this.sum([a], offset)
    const { lattice } = this
    let checked = 0
    return this.series(offset, Math.max(a.span - shift, -1), (n) => {
      const weight = lattice.weight(n) + shift
      // With several steps, a term of `a` may fall between the points as they are counted from here.
      for (; !lattice.step && lattice.weight(checked) < weight; checked++) {
        const above = lattice.weight(checked) - shift
        if (above > 0 && lattice.indexOf(above) < 0 && !this.ring.isZero(a.at(checked)))
          lattice.refine(minus(this.exponentOf(a, checked), offset).node)
      }
      return this.coefficient(a, a.offset.weight + weight)
    })
  }

  /** The same series, counted from its first term. It is the zero series if no term is found. */
  trimmed(a: Series<T>): Series<T> {
    const [first] = this.pieces(a, LONGEST_SEARCH)
    return first ? this.startingAt(a, first.exponent) : this.zero
  }

  /** The sum of the coefficients that the parts have at one weight. */
  private total(parts: readonly Series<T>[], weight: number): T {
    const { ring } = this
    const found: T[] = []
    for (const part of parts) {
      const value = this.coefficient(part, weight)
      if (!ring.isZero(value)) found.push(value)
    }
    if (found.length < 2) return found[0] ?? ring.zero
    return found.length === 2 ? ring.add(found[0], found[1]) : ring.dot(new Array(found.length).fill(ring.one), found)
  }

  /** The sum of a_i b_j over the points i >= `from` and j that add up to point n. */
  private convolve(a: Series<T>, b: Series<T>, n: number, from = 0): T {
    const [left, right] = this.pairs(a, b, n, from, n)
    return left.length === 0 ? this.ring.zero : this.ring.dot(left, right)
  }

  private pairs(a: Series<T>, b: Series<T>, n: number, from: number, to: number): T[][] {
    const { ring, lattice } = this
    const weight = lattice.weight(n)
    const left: T[] = []
    const right: T[] = []
    for (let i = from; i <= to && lattice.weight(i) <= a.span; i++) {
      if (a.peek(i) === ring.zero) continue
      const j = lattice.indexOf(weight - lattice.weight(i))
      // The earlier coefficient is asked first: if it is zero, the later one need not exist yet.
      if (j < 0 || ring.isZero(i <= j ? a.at(i) : b.at(j)) || ring.isZero(i <= j ? b.at(j) : a.at(i))) continue
      left.push(a.at(i))
      right.push(b.at(j))
    }
    return [left, right]
  }

  /** A coefficient of a^2, with each product taken once. */
  private square(a: Series<T>, n: number): T {
    const { ring, lattice } = this
    let middle = 0
    while (2 * lattice.weight(middle) < lattice.weight(n)) middle++
    const [left, right] = this.pairs(a, a, n, 0, middle - 1)
    if (2 * lattice.weight(middle) === lattice.weight(n) && !ring.isZero(a.at(middle))) {
      left.push(ring.mul(a.at(middle), ring.constant(rational(1, 2))))
      right.push(a.at(middle))
    }
    return left.length === 0 ? ring.zero : ring.mul(ring.dot(left, right), ring.constant(rational(2)))
  }
}
