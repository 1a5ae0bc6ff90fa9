import { abs, add, type Complex, complex, div, exp, log, mul, scale, sub } from '../../number/complex.js'
import { reciprocalGamma } from '../gamma.js'
import { Estimate, type Parameters, type Point } from './estimate.js'

const ABSCISSA = 0.8
const STEP = 0.1
const ONE = complex(1)

/**
 * As α tends to 0, E(z) tends to (1 - z)^-γ/Γ(β). Where β is near a pole of Γ that limit nearly vanishes, and the
 * plain contour integral loses a factor 1/α. Here the limit is taken out, and only the difference is integrated:
 * (1 - z s^-α)^-γ = (1 - z)^-γ (1 - v)^-γ, with the small v = (s^-α - 1) z/(1 - z).
 */
export function addSmallOrder(sum: Estimate, { alpha, beta, gamma }: Parameters, point: Point): void {
  const z = complex(point.x, point.y)
  const ratio = div(z, sub(ONE, z))
  const part = new Estimate()
  part.clear()
  part.add(reciprocalGamma(beta), 0, 0, 0, 0)
  // The rule must meet no singularity but the origin, and that one weak.
  let isValid = beta < 2 && beta > -100 && (Math.abs(point.turn) > alpha || point.radius < 1e-3)
  const last = Math.ceil((Math.sqrt(Math.abs(beta)) + 6.5) / STEP)
  for (let k = -last; k <= last && isValid; k++) {
    const w = complex(ABSCISSA, k * STEP)
    const logW = log(w)
    const v = mul(ratio, expm1(scale(logW, -2 * alpha)))
    const exponent = add(mul(w, w), scale(logW, 1 - 2 * beta))
    const term = scale(mul(exp(exponent), expm1(scale(log1p(scale(v, -1)), -gamma))), STEP / Math.PI)
    part.add(term.re, term.im, 0, 0, Number.EPSILON * (3 + (abs(exponent) + Math.abs(gamma)) / 4) * abs(term))
    isValid = abs(v) < 0.8
  }
  const limit = exp(scale(log1p(scale(z, -1)), -gamma))
  sum.addProduct(part, limit.re, limit.im, 0)
  if (!isValid) sum.error = Infinity
}

function expm1({ re, im }: Complex): Complex {
  return complex(Math.expm1(re) * Math.cos(im) - 2 * Math.sin(im / 2) ** 2, Math.exp(re) * Math.sin(im))
}

function log1p(z: Complex): Complex {
  if (abs(z) > 0.5) return log(add(ONE, z))
  return complex(Math.log1p(z.re * (2 + z.re) + z.im * z.im) / 2, Math.atan2(z.im, 1 + z.re))
}
