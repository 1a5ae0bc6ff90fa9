import { factorial } from '../../number/rational.js'
import type { Assumptions } from '../algebra/assumptions.js'
import { expandIfSmall } from '../algebra/expand.js'
import { differentiate } from '../calculus/differentiate.js'
import type { Node } from '../node.js'
import { degreeOf, valueAt } from '../polynomial/univariate.js'
import { asFraction } from '../simplify/fraction.js'
import {
  add,
  asPower,
  div,
  factorsOf,
  HALF,
  hasMinus,
  I,
  mul,
  neg,
  num,
  pow,
  productOf,
  sub,
  sym,
  TWO,
  termsOf,
  ZERO,
} from '../tree/arithmetic.js'
import { substitute } from '../tree/substitute.js'
import type { PartialFraction } from './partial-fractions.js'

/** coefficient/(x - root)^count, at the root centre + i turn. */
export interface Pole {
  readonly coefficient: Node
  readonly centre: Node
  readonly turn: Node
  readonly count: number
}

export const rootOf = ({ centre, turn }: Pick<Pole, 'centre' | 'turn'>): Node => add(centre, mul(I, turn))

/**
 * The coefficients of 1/(x - root)^count, then of each lower power, given `others`: the base over x - root.
 * They are the Taylor coefficients of top/others^count at the root.
 */
export function principalPart({ top, count }: PartialFraction, others: (x: Node) => Node, root: Node): Node[] {
  const x = sym('#x')
  const regular = div(valueAt(top, x), pow(others(x), num(count)))
  return Array.from({ length: count }, (_, j) =>
    div(substitute(differentiate(regular, x.name, j), [[x.name, root]]), num(factorial(j))),
  )
}

/** The poles of a fraction whose base has degree 1 or 2. */
export function exactPoles(fraction: PartialFraction, assumptions: Assumptions): Pole[] {
  const { top, base, count } = fraction
  if (degreeOf(base) === 1) return [{ coefficient: top[0], centre: neg(base[0]), turn: ZERO, count }]
  const middle = mul(num(-1, 2), base[1])
  const square = asFraction(sub(pow(middle, TWO), base[0]))
  // Either form is right for any sign, so an open one goes by the look.
  const sign = assumptions.sign(square)
  const turns = sign === 0 ? termsOf(expandIfSmall(square)).some(hasMinus) : sign < 0
  const width = anySquareRoot(turns ? asFraction(neg(square)) : square)
  const gap = sym('#gap')
  const part = principalPart(fraction, (x) => add(sub(x, middle), gap), add(middle, gap)).map(expandIfSmall)
  return [width, neg(width)].flatMap((offset) =>
    part.map((coefficient, j) => ({
      coefficient: substitute(coefficient, [[gap.name, turns ? mul(I, offset) : offset]]),
      centre: turns ? middle : add(middle, offset),
      turn: turns ? offset : ZERO,
      count: count - j,
    })),
  )
}

/** Both roots are used, so the branch does not matter: w will do for w^2. */
function anySquareRoot(node: Node): Node {
  return productOf(
    factorsOf(node)
      .map(asPower)
      .map(({ base, exponent }) => pow(base, mul(HALF, exponent))),
  )
}
