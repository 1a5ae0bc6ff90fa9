import { abs, add, type Complex, complex, conj, div, exp, log, mul, scale, sub } from '../number/complex.js'
import { EVEN_BERNOULLI, gamma, LOG_ROOT_TWO_PI, STIRLING_FROM } from './gamma.js'
import { cosPi, sinPi } from './half-turns.js'

/** Γ(z), with a relative error of a few ulp times |z log z|. NaN at the poles. */
export function complexGamma(z: Complex): Complex {
  if (z.im === 0) return complex(gamma(z.re))
  if (z.im < 0) return conj(complexGamma(conj(z)))
  if (z.re >= 0) return exp(someLogGamma(z))
  // π/(sin(πz) Γ(1 - z)), with the factor exp(π Im z)/2 of the sine kept in the exponent.
  const shortfall = -Math.expm1(-2 * Math.PI * z.im)
  const sine = complex(sinPi(z.re) * (2 - shortfall), cosPi(z.re) * shortfall)
  return div(exp(sub(complex(-Math.PI * z.im), someLogGamma(sub(complex(1), z)))), scale(sine, 0.5 / Math.PI))
}

/** A logarithm of Γ(z), on no particular branch, for Re z ≥ 0. */
function someLogGamma(z: Complex): Complex {
  let w = z
  let product = complex(1)
  for (; abs(w) < STIRLING_FROM; w = add(w, complex(1))) product = mul(product, w)
  const square = mul(w, w)
  let sum = complex(0)
  for (let k = EVEN_BERNOULLI.length; k >= 1; k--)
    sum = add(div(sum, square), complex(EVEN_BERNOULLI[k - 1] / (2 * k * (2 * k - 1))))
  const leading = mul(sub(w, complex(0.5)), sub(log(w), complex(1)))
  return add(sub(leading, log(product)), add(div(sum, w), complex(LOG_ROOT_TWO_PI - 0.5)))
}
