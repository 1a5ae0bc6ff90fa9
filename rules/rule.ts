/**
 * One row of mathematics, in the language's own notation. Every name in `from` is a wildcard.
 *
 * In a table that is applied along a variable, `t` is that variable. `f`, `h`, `F` and `H` must then hold it, and no
 * other wildcard may. A sum or a product also matches a part of a longer one.
 */
export interface Rule {
  readonly name: string
  readonly from: string
  readonly to: string
  /** What must be proved: comparisons, and whole(n), number(x), real(x) or nonzero(x), joined by `and`. */
  readonly when?: string
  /** The comparison without which `from` diverges. Where it is open, it may be assumed, and the result then says so. */
  readonly provided?: string
}
