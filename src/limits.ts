import { LefflerError, type Span } from './error.js'

/** Sizes far above real use, past which work is refused before it can hang or exhaust memory. */
export const LIMITS = {
  /** Characters in a problem's text. */
  text: 10_000_000,
  /** Brackets, calls and powers inside each other. */
  nesting: 200,
  /** Characters in a name. */
  name: 200,
  /** Levels of an expression, once its definitions are put in. */
  height: 400,
  /** Parts of an expression, once its definitions, sums and derivatives are written out. */
  parts: 2_000_000,
  /** Decimal digits in one exact number. */
  exactDigits: 100_000,
  /** Terms in one written-out sum. */
  terms: 100_000,
  /** Order of a whole derivative. */
  derivativeOrder: 200,
  /** Points in one table of values. */
  points: 5_000_000,
} as const

/** Refuses a `size` above `limit`. `what` is a plural, such as "terms". */
export function checkLimit(size: number, limit: number, what: string, cure: string, span?: Span): void {
  if (size <= limit) return
  throw new LefflerError('limit', `this needs more than ${limit.toLocaleString('en-US')} ${what}; ${cure}`, span)
}
