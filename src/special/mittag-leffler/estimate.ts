const SMALLEST_NORMAL = 2.2250738585072014e-308

/** The parameters of E^γ_{α,β}. */
export interface Parameters {
  readonly alpha: number
  readonly beta: number
  readonly gamma: number
}

/** The argument z = x + iy. One such record is refilled for every value, so that none is allocated. */
export class Point {
  x = 0.5
  y = 0.5
  modulus = 0.5
  /** arg z/π. */
  turn = 0.5
  /** R = |z|^(1/α), the modulus of the singularities of the Laplace transform. It decides which method serves. */
  radius = 0.5
  logRadius = 0.5

  moveTo(x: number, y: number, alpha: number): void {
    this.x = x
    this.y = y
    this.modulus = modulusOf(x, y)
    this.turn = y === 0 ? (x < 0 ? 1 : 0) : Math.atan2(y, x) / Math.PI
    this.logRadius = Math.log(this.modulus) / alpha
    this.radius = Math.exp(this.logRadius)
  }
}

/** What a method has summed so far: E(z), z E'(z) and the estimated error of E(z), each over exp(`logScale`). */
export class Estimate {
  re = 0.5
  im = 0.5
  slopeRe = 0.5
  slopeIm = 0.5
  error = 0.5
  logScale = 0.5

  clear(): void {
    this.re = this.im = this.slopeRe = this.slopeIm = this.error = this.logScale = 0
  }

  add(re: number, im: number, slopeRe: number, slopeIm: number, error: number): void {
    this.re += re
    this.im += im
    this.slopeRe += slopeRe
    this.slopeIm += slopeIm
    this.error += error
  }

  /** Adds `part` times the constant re + i im, where the true factor goes as z^`power`. */
  addProduct(part: Estimate, re: number, im: number, power: number): void {
    const slopeRe = part.slopeRe + power * part.re
    const slopeIm = part.slopeIm + power * part.im
    this.add(
      part.re * re - part.im * im,
      part.re * im + part.im * re,
      slopeRe * re - slopeIm * im,
      slopeRe * im + slopeIm * re,
      part.error * modulusOf(re, im),
    )
  }

  /** The error relative to E(z) times its condition number. Infinity on failure, 0 on underflow. */
  doubt(): number {
    const value = modulusOf(this.re, this.im)
    const size = Math.max(value, modulusOf(this.slopeRe, this.slopeIm))
    if (!(size < Infinity && this.error < Infinity)) return Infinity
    // A sum that was scaled down, and then underflowed, says nothing of E(z).
    if (value + this.error < SMALLEST_NORMAL) return this.logScale === 0 ? 0 : Infinity
    return this.error === 0 ? 0 : this.error / size
  }
}

/** As Math.hypot, which is many times slower. */
export function modulusOf(x: number, y: number): number {
  if (y === 0) return Math.abs(x)
  const square = x * x + y * y
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(x, y)
}
