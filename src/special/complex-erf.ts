import { abs, add, type Complex, complex, div, exp, mul, neg, scale, sub } from '../number/complex.js'
import { erf, erfc, NODES, STEP, TWO_OVER_ROOT_PI } from './erf.js'

const square = (z: Complex): Complex => complex((z.re - z.im) * (z.re + z.im), 2 * z.re * z.im)

export function complexErf(z: Complex): Complex {
  if (z.im === 0) return complex(erf(z.re))
  if (z.re < 0) return neg(complexErf(neg(z)))
  if (!(abs(z) < 1)) {
    const rest = complexErfc(z)
    return complex(z.re === 0 ? 0 : 1 - rest.re, -rest.im)
  }
  const factor = neg(square(z))
  let sum = complex(0)
  for (let k = 18; k >= 1; k--) sum = scale(mul(add(sum, complex(1 / (2 * k + 1))), factor), 1 / k)
  return scale(add(z, mul(z, sum)), TWO_OVER_ROOT_PI)
}

/** By the rule of `erfcx`, on whichever of the midpoint and the trapezoidal nodes lie farther from the pole. */
export function complexErfc(z: Complex): Complex {
  if (z.im === 0) return complex(erfc(z.re))
  if (z.re < 0) return sub(complex(2), complexErfc(neg(z)))
  const isMidpoint = Math.cos((2 * Math.PI * z.im) / STEP) > 0
  const zz = square(z)
  let sum = complex(0)
  for (let k = NODES; k >= 0; k--) {
    const node = (isMidpoint ? k + 0.5 : k) * STEP
    sum = add(sum, div(complex(node === 0 ? 0.5 : Math.exp(-node * node)), add(zz, complex(node * node))))
  }
  const rule = mul(exp(neg(zz)), scale(mul(z, sum), (2 * STEP) / Math.PI))
  if (z.re >= Math.PI / STEP) return rule
  const wave = scale(exp(scale(z, (2 * Math.PI) / STEP)), isMidpoint ? 1 : -1)
  return add(rule, div(complex(2), add(complex(1), wave)))
}
