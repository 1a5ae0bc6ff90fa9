/** Boundary loci: the μ = λ h^a for which a scheme on D^a u = λ u has the mode z^-n, with z = e^(-iθ) on the unit circle. */
import type { Generating } from '../../derive/weights/generating.js'
import { rectangleRule, trapezoidRule } from '../../engines/march/memory/adams.js'
import { l1Rule, l21SigmaRule } from '../../engines/march/memory/l1-rules.js'
import { timeGrid } from '../../engines/march/time-grid.js'
import { abs, add, type Complex, complex, div, mul, polar, pow, scale, sqrt, sub } from '../../number/complex.js'
import { toNumber } from '../../number/rational.js'

/** Where there are two values of μ at an angle, it gives the one nearer to `last`. */
export type Locus = (theta: number, last: Complex) => Complex

/** The rules are taken with h = 1. */
const UNIT_GRID = timeGrid(0, 2048, 2048)
const ACCELERATIONS = 4
/** A value above this is taken for a pole, where the locus has no point. */
const POLE = 1e12
const ONE = complex(1)

const back = (theta: number): Complex => polar(1, -theta)

/**
 * The sum of w_j z^j for weights that vary like a power of j, continued to the unit circle. Each round of Euler's
 * transformation divides the error of the partial sums by about j θ.
 */
function onCircle(weights: Float64Array, theta: number): Complex {
  const z = back(theta)
  let [re, im, x, y] = [0, 0, 1, 0]
  let sums: Complex[] = []
  for (let j = 0; j < UNIT_GRID.steps; j++) {
    re += weights[j] * x
    im += weights[j] * y
    ;[x, y] = [x * z.re - y * z.im, x * z.im + y * z.re]
    if (j + ACCELERATIONS + 1 >= UNIT_GRID.steps) sums.push(complex(re, im))
  }
  while (sums.length > 1) sums = sums.slice(1).map((next, k) => div(sub(next, mul(z, sums[k])), sub(ONE, z)))
  return sums[0]
}

export function multistepLocus({ numerator, denominator }: Generating, a: number): Locus {
  const at = (polynomial: Generating['numerator'], z: Complex): Complex =>
    polynomial.reduceRight((sum, coefficient) => add(mul(sum, z), complex(toNumber(coefficient))), complex(0))
  return (theta) => {
    const d = div(at(numerator, back(theta)), at(denominator, back(theta)))
    return abs(d) < POLE ? pow(d, complex(a)) : complex(Number.NaN)
  }
}

/** The rule acts on differences, and the rest of the equation is taken a part `share` of the way into the step. */
function differenceLocus(weights: Float64Array, share: number): Locus {
  return (theta) => {
    const z = back(theta)
    return div(mul(sub(ONE, z), onCircle(weights, theta)), add(complex(share), scale(z, 1 - share)))
  }
}

export const l1Locus = (a: number, share: number): Locus => differenceLocus(l1Rule(() => a, UNIT_GRID).weights, share)

export const l21SigmaLocus = (a: number): Locus => differenceLocus(l21SigmaRule(a, UNIT_GRID).weights, 1 - a / 2)

/** With the corrector's weights A(z) and the predictor's B(z): A_0 B μ² + (A - A_0) μ = 1. */
export function adamsLocus(a: number): Locus {
  const [corrector, predictor] = [trapezoidRule, rectangleRule].map((rule) => rule(a, UNIT_GRID).weights)
  return (theta, last) => {
    const square = scale(onCircle(predictor, theta), corrector[0])
    const linear = sub(onCircle(corrector, theta), complex(corrector[0]))
    const root = sqrt(add(mul(linear, linear), scale(square, 4)))
    const [first, second] = [add(linear, root), sub(linear, root)].map((bottom) => div(complex(2), bottom))
    return abs(sub(first, last)) <= abs(sub(second, last)) ? first : second
  }
}

/** The second difference is μ times a derivative of order 2 - a, whose own locus is `derivative`, at the old node. */
export function waveLocus(derivative: Locus): Locus {
  return (theta, last) => div(complex(2 * Math.cos(theta) - 2), derivative(theta, last))
}
