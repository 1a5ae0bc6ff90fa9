import { type Integral, tanhSinh } from '../../special/tanh-sinh.js'
import { cutOff, totalToInfinity } from './infinite.js'

const TOLERANCE = 1e-13
const MOST_CUTS = 40

interface Part extends Integral {
  readonly start: number
  readonly end: number
}

/**
 * The integral over [0, end] of a function that is smooth but at 0. `end` may be infinite. `noise` is the share of
 * the function that is rounding.
 */
export function integrateFromZero(f: (x: number) => number, end: number, noise = 0): Integral {
  if (Number.isFinite(end)) return byHalving(f, end, Math.max(noise, TOLERANCE))
  const plain = tanhSinh(f, 0, end)
  if (plain.error <= 100 * TOLERANCE * Math.abs(plain.value)) return plain
  const slow = totalToInfinity(f, (length) => byHalving((x) => f(x) * cutOff(x / length), length).value, 7)
  const start = byHalving(f, 1)
  return slow.error + start.error < plain.error ? { value: slow.value, error: slow.error + start.error } : plain
}

/** Halves the worst part until the sum is good: this finds peaks, and follows oscillations. */
function byHalving(f: (x: number) => number, length: number, tolerance = TOLERANCE): Integral {
  const part = (start: number, end: number): Part => ({ ...tanhSinh(f, start, end, tolerance / 10), start, end })
  const parts = [part(0, length)]
  const total = (pick: (each: Part) => number): number => parts.reduce((sum, each) => sum + pick(each), 0)
  for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
    if (total(({ error }) => error) <= tolerance * total(({ value }) => Math.abs(value))) break
    const [worst] = parts.sort((a, b) => b.error - a.error || 0)
    if (!Number.isFinite(worst.error)) break
    const middle = (worst.start + worst.end) / 2
    const halves = [part(worst.start, middle), part(middle, worst.end)]
    // Rounding in the integrand is not cured by halving.
    if (worst.error < 1e-9 * Math.abs(worst.value) + TOLERANCE && halves[0].error + halves[1].error > worst.error / 2)
      break
    parts.splice(0, 1, ...halves)
  }
  return { value: total(({ value }) => value), error: total(({ error }) => error) }
}
