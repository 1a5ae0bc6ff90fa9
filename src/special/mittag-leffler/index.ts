import { abs, add, arg, type Complex, complex, div, exp, mul, polar, pow, scale, sub } from '../../number/complex.js'
import { reciprocalGamma } from '../gamma.js'

/** E^γ_{α,β}(x) = Σ (γ)_k x^k/(k! Γ(αk + β)). */
export function ml(alpha: number, beta: number, gamma: number, x: number): number {
  return mlComplex(alpha, beta, gamma, complex(x)).re
}

export function mlComplex(alpha: number, beta: number, gamma: number, z: Complex): Complex {
  const radius = abs(z) ** (1 / alpha)
  let sum = complex(0)
  if (abs(z) < 0.9 || radius < 3 * alpha || (gamma !== 1 && alpha > 1)) {
    for (let k = 0, power = complex(1); k < 400 && abs(power) < 1e300; k++) {
      sum = add(sum, scale(power, reciprocalGamma(alpha * k + beta)))
      power = scale(mul(power, z), (gamma + k) / (k + 1))
    }
    return sum
  }
  // The inverse Laplace transform on the parabola s = (a + iu)², and the residues to its right.
  const angles: number[] = []
  for (let j = -Math.ceil(alpha); j <= alpha + 1; j++) angles.push((arg(z) + 2 * Math.PI * j) / alpha)
  const poles = angles.filter((angle) => Math.abs(angle) < Math.PI).map((angle) => polar(Math.sqrt(radius), angle / 2))
  const a = [1, 1.5, 2, 0.5].find((at) => poles.every((w) => Math.abs(w.re - at) > 0.24)) ?? 1
  const step = 0.04
  for (let k = -180; k <= 180; k++) {
    const w = complex(a, k * step)
    const top = mul(exp(mul(w, w)), pow(w, complex(2 * (alpha * gamma - beta) + 1)))
    sum = add(sum, scale(div(top, pow(sub(pow(w, complex(2 * alpha)), z), complex(gamma))), step / Math.PI))
  }
  for (const w of poles.filter((pole) => pole.re > a))
    sum = add(sum, scale(mul(exp(mul(w, w)), pow(w, complex(2 - 2 * beta))), gamma === 1 ? 1 / alpha : Number.NaN))
  return sum
}
