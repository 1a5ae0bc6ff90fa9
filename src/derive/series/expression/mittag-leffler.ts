/** The expansion of E(z) = ml(alpha, beta, gamma, z) for large real z. A symbolic alpha is taken to be below 1. */

import type { CallNode, Node } from '../../../expr/node.js'
import {
  add,
  div,
  exp,
  isOne,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  productOf,
  sub,
  TWO,
  wholeValue,
  ZERO,
} from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { factorial } from '../../../number/rational.js'
import { isPole } from '../../power-series/exact-ring.js'
import { type Expansion, NotAnalytic } from '../../power-series/expansion.js'
import { type Lattice, ORIGIN } from '../../power-series/lattice.js'
import type { Series } from '../../power-series/series.js'

/** Up to this alpha, one saddle point or one pair of them gives all the exponential terms that do not decay. */
const HIGHEST_ALPHA = 4

/** (-z)^-gamma times the sum of (gamma)_k z^-k/(k! Γ(beta - alpha (gamma + k))). */
export function algebraicTail<T>(expansion: Expansion<T>, { args: [alpha, beta, gamma, z] }: CallNode): Series<T> {
  const { algebra } = expansion
  const { ring } = algebra
  const coefficient = (k: number): T => {
    const argument = sub(beta, mul(alpha, add(gamma, num(k))))
    const rising = productOf([ONE, ...Array.from({ length: k }, (_, j) => add(gamma, num(j)))])
    return isPole(argument) ? ring.zero : ring.evaluate(div(rising, mul(num(factorial(k)), call('gamma', argument))))
  }
  const inverse = expansion.of(div(ONE, z))
  const small = algebra.startingAt(algebra.trimmed(inverse), ORIGIN)
  const powers = [algebra.monomial(ring.one)]
  const coefficients = [coefficient(0)]
  // The k-th power has no term before the k-th point.
  const sum = algebra.series(ORIGIN, Number.POSITIVE_INFINITY, (n) => {
    if (n > 0) powers.push(algebra.product(powers[n - 1], small))
    if (n > 0) coefficients.push(coefficient(n))
    return ring.dot(
      coefficients,
      powers.map((power) => power.at(n)),
    )
  })
  return algebra.product(expansion.of(pow(neg(z), neg(gamma))), sum)
}

/** What the saddle points add, where z has this sign. */
export function exponentialPart(node: CallNode, sign: number, lattice: Lattice): Node {
  const [alpha, beta, gamma, z] = node.args
  const order = lattice.value(alpha)
  const isExponential = isOne(alpha) && wholeValue(beta) !== undefined
  if (sign < 0 && (isOne(gamma) ? order <= 1 && !isExponential : order < 2)) return ZERO
  if (!isOne(gamma) || order >= HIGHEST_ALPHA) throw new NotAnalytic(node)
  const [root, power] = [div(ONE, alpha), div(sub(ONE, beta), alpha)]
  if (sign > 0 || isExponential) return div(mul(pow(z, power), exp(pow(z, root))), alpha)
  const [size, angle] = [pow(neg(z), root), div(PI, alpha)]
  const wave = call('cos', add(mul(size, call('sin', angle)), mul(PI, power)))
  return mul(div(TWO, alpha), pow(neg(z), power), exp(mul(size, call('cos', angle))), wave)
}
