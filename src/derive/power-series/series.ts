import { LefflerError } from '../../error.js'
import { type Exponent, type Lattice, ORIGIN } from './lattice.js'

/** The sum of at(n) t^(offset + point n) over a lattice. Each coefficient is worked out when first asked for. */
export class Series<T> {
  readonly offset: Exponent
  /** No point of a greater weight has a coefficient. It is -1 for the zero series, and Infinity if there is no end. */
  readonly span: number
  private readonly lattice: Lattice
  private readonly zero: T
  private readonly next: (n: number) => T
  private readonly known: T[] = []
  private isBusy = false

  /** `next` is called for n = 0, 1, ... in turn, and may use the earlier coefficients of this very series. */
  constructor(lattice: Lattice, zero: T, offset: Exponent, span: number, next: (n: number) => T) {
    this.lattice = lattice
    this.zero = zero
    this.offset = span < 0 ? ORIGIN : offset
    this.span = span
    this.next = next
  }

  /** Whether point n lies within the span. */
  reaches(n: number): boolean {
    const weight = this.lattice.weight(n)
    return weight <= this.span && weight < Number.POSITIVE_INFINITY
  }

  /** Coefficient n if it has been worked out, without asking for it. */
  peek(n: number): T | undefined {
    return n < this.known.length ? this.known[n] : undefined
  }

  at(n: number): T {
    if (n < this.known.length) return this.known[n]
    if (!this.reaches(n)) return this.zero
    if (this.isBusy)
      throw new LefflerError('unsupported', 'it does not give each term of the series from the earlier ones')
    this.isBusy = true
    try {
      while (this.known.length <= n) this.known.push(this.next(this.known.length))
    } finally {
      this.isBusy = false
    }
    return this.known[n]
  }
}

/** One term of a series. */
export interface Piece<T> {
  readonly exponent: Exponent
  readonly coefficient: T
}
