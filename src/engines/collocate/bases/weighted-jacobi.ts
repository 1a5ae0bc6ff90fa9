import { gaussJacobi } from '../../../numeric/quadrature/gauss.js'
import { jacobiDerivatives, jacobiValues } from '../../../numeric/quadrature/jacobi.js'
import { addScaled } from '../../../numeric/vector.js'
import { binomial, gamma } from '../../../special/gamma.js'
import type { Basis, FractionalRows } from '../basis.js'

/** The powers mu and mu' of the distance to the left and to the right end. */
export type Exponents = readonly [number, number]

/**
 * (1 + z)^mu (1 - z)^mu' P_k^(mu', mu)(z) for k = 0 to `degree`, with z in [-1, 1], and zero outside.
 *
 * Its `riesz` is the skewed one that these exponents belong to, of order alpha = mu + mu' only, with the symbol
 * -abs(xi)^alpha exp(i pi sign(xi) (mu - mu')/2). For equal exponents that is the ordinary one; `twoSidedForm` writes
 * any other two-sided operator in it. It takes function k to -Gamma(k + alpha + 1)/k! P_k^(mu, mu')(z).
 */
export function weightedJacobiBasis(from: number, to: number, [left, right]: Exponents, degree: number): Basis {
  const [size, half, alpha] = [degree + 1, (to - from) / 2, left + right]
  const zOf = (x: number): number => (x - from - (to - x)) / (to - from)

  const weightDerivative = (order: number, x: number): number => {
    const [before, after] = [Math.max(0, x - from) / half, Math.max(0, to - x) / half]
    let sum = 0
    for (let j = 0; j <= order; j++)
      sum +=
        (-1) ** j * binomial(order, j) * powerDerivative(before, left, order - j) * powerDerivative(after, right, j)
    return sum
  }

  const riesz: FractionalRows = (_integral, _derivative, x) => {
    const row = jacobiValues(left, right, zOf(x), new Float64Array(size))
    for (let k = 0, eigenvalue = -gamma(alpha + 1) / half ** alpha; k < size; k++) {
      row[k] *= eigenvalue
      eigenvalue *= (k + alpha + 1) / (k + 1)
    }
    return row
  }

  return {
    from,
    to,
    size,
    family: { name: 'jacobi', exponents: [left, right] },
    derivatives(order, x) {
      const [row, part] = [new Float64Array(size), new Float64Array(size)]
      for (let j = 0; j <= order; j++) {
        const factor = (binomial(order, j) * weightDerivative(order - j, x)) / half ** order
        addScaled(row, factor, jacobiDerivatives(right, left, j, zOf(x), part))
      }
      return row
    },
    fractional: (direction) => (direction === 'riesz' ? riesz : undefined),
  }
}

/** The zeros of P_count^(mu, mu'). Collocation there is Petrov-Galerkin with the adjoint's basis, by Gauss's rule. */
export function adjointNodes({ from, to, size }: Basis, [left, right]: Exponents): number[] {
  return Array.from(gaussJacobi(size, left, right).nodes, (z) => from + ((to - from) * (1 + z)) / 2)
}

function powerDerivative(distance: number, power: number, order: number): number {
  let factor = 1
  for (let k = 0; k < order; k++) factor *= power - k
  return factor === 0 ? 0 : factor * distance ** (power - order)
}
