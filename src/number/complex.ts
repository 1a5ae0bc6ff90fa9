/** Complex doubles as plain values. Branches are the principal ones, and a point on the negative axis lies above it. */
export interface Complex {
  readonly re: number
  readonly im: number
}

export function complex(re: number, im = 0): Complex {
  return { re, im }
}

export function polar(radius: number, angle: number): Complex {
  return angle === 0 ? complex(radius) : complex(radius * Math.cos(angle), radius * Math.sin(angle))
}

export function abs(z: Complex): number {
  return Math.hypot(z.re, z.im)
}

/** In (-π, π]. The sign of a zero is ignored. */
export function arg(z: Complex): number {
  return Math.atan2(z.im + 0, z.re + 0)
}

export function conj(z: Complex): Complex {
  return complex(z.re, 0 - z.im)
}

export function neg(z: Complex): Complex {
  return complex(0 - z.re, 0 - z.im)
}

export function add(a: Complex, b: Complex): Complex {
  return complex(a.re + b.re, a.im + b.im)
}

export function sub(a: Complex, b: Complex): Complex {
  return complex(a.re - b.re, a.im - b.im)
}

export function scale(z: Complex, factor: number): Complex {
  return complex(z.re * factor, z.im * factor)
}

export function mul(a: Complex, b: Complex): Complex {
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)
}

/** By Smith's rule, which squares nothing and so does not overflow early. */
export function div(a: Complex, b: Complex): Complex {
  if (b.im === 0) return complex(a.re / b.re, a.im / b.re)
  if (Math.abs(b.re) < Math.abs(b.im)) return div(complex(a.im, -a.re), complex(b.im, -b.re))
  const slope = b.im / b.re
  const size = b.re + b.im * slope
  return complex((a.re + a.im * slope) / size, (a.im - a.re * slope) / size)
}

export function exp(z: Complex): Complex {
  return polar(Math.exp(z.re), z.im)
}

export function log(z: Complex): Complex {
  const size = abs(z)
  const isNearOne = size > 0.7 && size < 1.4
  return complex(isNearOne ? Math.log1p((z.re - 1) * (z.re + 1) + z.im * z.im) / 2 : Math.log(size), arg(z))
}

export function sqrt(z: Complex): Complex {
  if (z.im === 0) return z.re < 0 ? complex(0, Math.sqrt(-z.re)) : complex(Math.sqrt(z.re))
  const larger = Math.sqrt(abs(z) / 2 + Math.abs(z.re) / 2)
  const smaller = Math.abs(z.im) / (2 * larger)
  return z.re < 0 ? complex(smaller, Math.sign(z.im) * larger) : complex(larger, Math.sign(z.im) * smaller)
}

/** Small whole and half-whole powers are taken by multiplication, so that i^2 is exactly -1. */
export function pow(base: Complex, exponent: Complex): Complex {
  if (exponent.im !== 0) return abs(base) === 0 && exponent.re > 0 ? complex(0) : exp(mul(exponent, log(base)))
  const power = exponent.re
  if (base.im === 0 && (base.re >= 0 || Number.isInteger(power))) return complex(base.re ** power)
  if (Math.abs(power) > 64 || !Number.isInteger(2 * power)) return polar(abs(base) ** power, arg(base) * power)
  return Number.isInteger(power) ? wholePower(base, power) : wholePower(sqrt(base), 2 * power)
}

function wholePower(z: Complex, n: number): Complex {
  if (n < 0) return div(complex(1), wholePower(z, -n))
  if (n < 2) return n === 0 ? complex(1) : z
  const half = wholePower(mul(z, z), n >> 1)
  return n % 2 === 0 ? half : mul(half, z)
}

const timesI = (z: Complex): Complex => complex(0 - z.im, z.re)
const overI = (z: Complex): Complex => complex(z.im, 0 - z.re)

export function sinh(z: Complex): Complex {
  return complex(Math.sinh(z.re) * Math.cos(z.im), Math.cosh(z.re) * Math.sin(z.im))
}

export function cosh(z: Complex): Complex {
  return complex(Math.cosh(z.re) * Math.cos(z.im), Math.sinh(z.re) * Math.sin(z.im))
}

export function tanh(z: Complex): Complex {
  if (Math.abs(z.re) > 20) return complex(Math.sign(z.re), 2 * Math.sin(2 * z.im) * Math.exp(-2 * Math.abs(z.re)))
  const size = 2 * (Math.sinh(z.re) ** 2 + Math.cos(z.im) ** 2)
  return complex(Math.sinh(2 * z.re) / size, Math.sin(2 * z.im) / size)
}

export function sin(z: Complex): Complex {
  return overI(sinh(timesI(z)))
}

export function cos(z: Complex): Complex {
  return cosh(timesI(z))
}

export function tan(z: Complex): Complex {
  return overI(tanh(timesI(z)))
}

// The inverse functions follow Kahan, "Branch cuts for complex elementary functions" (1987).

export function asin(z: Complex): Complex {
  const [a, b] = [sqrt(sub(complex(1), z)), sqrt(add(complex(1), z))]
  return complex(Math.atan2(z.re, a.re * b.re - a.im * b.im), Math.asinh(a.re * b.im - a.im * b.re))
}

export function acos(z: Complex): Complex {
  const [a, b] = [sqrt(sub(complex(1), z)), sqrt(add(complex(1), z))]
  return complex(2 * Math.atan2(a.re, b.re), Math.asinh(b.re * a.im - b.im * a.re))
}

export function atan(z: Complex): Complex {
  return overI(atanh(timesI(z)))
}

export function asinh(z: Complex): Complex {
  return overI(asin(timesI(z)))
}

export function acosh(z: Complex): Complex {
  const [a, b] = [sqrt(sub(z, complex(1))), sqrt(add(z, complex(1)))]
  return complex(Math.asinh(a.re * b.re + a.im * b.im), 2 * Math.atan2(a.im, b.re))
}

export function atanh(z: Complex): Complex {
  if (z.re < 0) return neg(atanh(neg(z)))
  const re = Math.log1p((4 * z.re) / ((1 - z.re) ** 2 + z.im ** 2)) / 4
  return complex(re, 0 - Math.atan2(0 - 2 * z.im, (1 - z.re) * (1 + z.re) - z.im ** 2) / 2)
}
