import type { Node } from '../../expr/node.js'
import { factored } from '../../expr/polynomial/factored.js'
import { Indeterminates } from '../../expr/polynomial/indeterminates.js'
import type { Polynomial } from '../../expr/polynomial/polynomial.js'
import * as polynomial from '../../expr/polynomial/polynomial.js'
import { add, div, HALF, mul, num, ONE, PI, pow, sqrt, TWO } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { factorial } from '../../number/rational.js'
import { FAMILIES, type Family } from './families.js'
import {
  constants,
  type ExactMatrix,
  type PowerOperator,
  productOfMatrices,
  rationalInverse,
  squareOf,
} from './matrix.js'

/**
 * The power rule J^mu s^k = k!/Gamma(nu + 1) s^nu, with nu = k + mu, and then the orthogonal projection of s^nu:
 * with Chebyshev's weight for his polynomials (Doha, Bhrawy and Ezz-Eldien 2011), else with the weight 1
 * (Saadatmandi and Dehghan 2010). The j-th coefficient of s^nu is
 *
 *     (2 j + 1) c_j/(nu + 1)   or   (2 - delta_j0) c_j Gamma(nu + 1/2)/(sqrt(pi) Gamma(nu + 1)),
 *
 * where c_j is the product of (nu - i)/(nu + i + 2), or of (nu - i)/(nu + i + 1), over i < j. The Gamma functions of
 * the lowest power go into the factor, which leaves entries that are rational in the order.
 */
export function polynomialMatrix(family: Family, size: number, { mu, lowest, length }: PowerOperator): ExactMatrix {
  const isChebyshev = family === 'chebyshev'
  const table = new Indeterminates()
  const shift = isChebyshev ? 1 : 2
  const nu = (k: number, plus = 0): Node => add(mu, num(k + plus))
  const projected: Polynomial[][] = squareOf(size, () => polynomial.ZERO)
  for (let k = lowest, lead: Node = num(factorial(lowest)); k < size; k++) {
    for (let j = 0, c = lead; j < size; j++) {
      projected[k][j] = table.fromNode(mul(num(isChebyshev ? Math.min(j + 1, 2) : 2 * j + 1), c))
      c = mul(c, div(nu(k, -j), nu(k, j + shift)))
    }
    lead = mul(lead, num(k + 1), isChebyshev ? div(nu(k, 1 / 2), pow(nu(k, 1), TWO)) : div(ONE, nu(k, 2)))
  }
  const basis = FAMILIES[family](size)
  const isOrthogonal = isChebyshev || family === 'legendre'
  const back = isOrthogonal
    ? []
    : [productOfMatrices(table, constants(FAMILIES.legendre(size)), constants(rationalInverse(basis)))]
  const entries = productOfMatrices(table, constants(basis), projected, ...back)
  // A symbolic entry often splits into factors such as 2 + alpha and 1 - alpha.
  const lines = Array.from({ length: 3 * size }, (_, k) => mul(num(k < size ? -1 : 1), nu(k, -size)))
    .map((line) => table.fromNode(line))
    .filter(({ terms }) => terms.size > 1)
  const first = isChebyshev
    ? div(call('gamma', add(nu(lowest), HALF)), mul(sqrt(PI), pow(call('gamma', nu(lowest, 1)), TWO)))
    : div(ONE, call('gamma', nu(lowest, 2)))
  return {
    factor: mul(pow(length, mu), first),
    entries: entries.map((row) => row.map((entry) => factored(table, entry, lines).node)),
  }
}
