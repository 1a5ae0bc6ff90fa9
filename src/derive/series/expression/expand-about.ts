import { LefflerError } from '../../../error.js'
import { Assumptions, less } from '../../../expr/algebra/assumptions.js'
import type { Node } from '../../../expr/node.js'
import type { Polynomial } from '../../../expr/polynomial/polynomial.js'
import { toText } from '../../../expr/printing/text.js'
import { shorten } from '../../../expr/simplify/simplify.js'
import {
  add,
  asPower,
  div,
  INF,
  isInfinite,
  isZero,
  mul,
  neg,
  ONE,
  pow,
  sub,
  sumOf,
  sym,
  wholeValue,
  ZERO,
} from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { finish, type Work } from '../../../work.js'
import { Algebra } from '../../power-series/algebra.js'
import { Calculus } from '../../power-series/calculus.js'
import { ExactRing } from '../../power-series/exact-ring.js'
import { NotAnalytic } from '../../power-series/expansion.js'
import { collecting, upTo } from '../../power-series/feasible.js'
import { onLattice } from '../../power-series/lattice.js'
import type { Piece, Series } from '../../power-series/series.js'
import { sampleWithin } from '../sample.js'
import { SingularExpansion } from './singular.js'

/** With no common step, the search for terms gives up after this many exponents. */
const LONGEST_SEARCH = 2000
/** Coefficients of so few terms are searched for special values, such as sin(pi/6). */
const LONGEST_SIMPLIFIED = 8

/**
 * The Taylor, Laurent or Puiseux series of an expression about a point, or its asymptotic series at inf or -inf.
 * It keeps the powers up to `terms`. If the exponents are not whole, it keeps `terms` steps of their common step, or
 * the first `terms` + 1 if they have none. A logarithm or an exponential that has no series stays in the coefficients.
 */
export function expandAbout(
  node: Node,
  variable: string,
  point: Node,
  terms: number,
  assumptions: readonly Node[] = [],
): Node {
  if (dependsOn(point, variable))
    throw new LefflerError('problem', `the point depends on ${variable}; give a fixed one`)
  const { inward, outward } = localVariable(variable, point)
  const ring = new ExactRing()
  try {
    const pieces = finish(
      onLattice([], sampleWithin(assumptions), (lattice) => {
        const calculus = new Calculus(new Algebra(ring, lattice), { variable, from: ZERO, unit: ONE })
        return leadingPieces(
          calculus.algebra,
          new SingularExpansion(calculus, ring, isInfinite(point)).of(inward(node)),
          terms,
        )
      }),
    )
    const side = isInfinite(point) ? [less(ZERO, equal(point, INF) ? sym(variable) : neg(sym(variable)))] : []
    const known = new Assumptions([...assumptions, ...side])
    const powers = pieces.map(({ exponent, coefficient }) => {
      const formula = outward(ring.toNode(coefficient))
      const isShort = coefficient.terms.size <= LONGEST_SIMPLIFIED
      return mul(isShort ? shorten(formula, known) : formula, outward(pow(sym(variable), exponent.node)))
    })
    return sumOf(powers)
  } catch (error) {
    if (!(error instanceof LefflerError) || error.code !== 'unsupported') throw error
    const part = error instanceof NotAnalytic ? outward(error.node) : node
    throw new LefflerError(
      'unsupported',
      `${toText(part)} has no power series at ${variable} = ${toText(point)}; expand about another point`,
    )
  }
}

/** The changes to and from a variable of the same name that falls to 0 at the point. */
function localVariable(variable: string, point: Node): Record<'inward' | 'outward', (node: Node) => Node> {
  const x = sym(variable)
  const shifted = (to: Node) => (node: Node) => (isZero(point) ? node : substitute(node, [[variable, to]]))
  if (!isInfinite(point)) return { inward: shifted(add(point, x)), outward: shifted(sub(x, point)) }
  const mirror = (node: Node): Node => (equal(point, INF) ? node : substitute(node, [[variable, neg(x)]]))
  // The variable is positive here, so its powers and its logarithm may be turned over as they stand.
  const invert = (root: Node): Node =>
    replace(root, (node) => {
      const { base, exponent } = asPower(node)
      if (equal(base, x)) return pow(x, neg(invert(exponent)))
      if (equal(node, call('log', x))) return neg(node)
      return 'operand' in node ? substitute(node, [[variable, div(ONE, x)]]) : undefined
    })
  return { inward: (node) => invert(mirror(node)), outward: (node) => mirror(invert(node)) }
}

function* leadingPieces(
  algebra: Algebra<Polynomial>,
  series: Series<Polynomial>,
  terms: number,
): Work<Piece<Polynomial>[]> {
  const { lattice } = algebra
  const { step } = lattice
  if (!step) {
    const pieces: Piece<Polynomial>[] = []
    for (const piece of algebra.pieces(series, LONGEST_SEARCH)) if (pieces.push(piece) > terms) break
    return pieces
  }
  const stride = wholeValue(step) ?? 1
  const count = Math.floor(terms / stride) + 1 - series.offset.weight
  yield* collecting(upTo(count - 1, (n) => series.at(n)))
  return [...algebra.pieces(series, count)]
}
