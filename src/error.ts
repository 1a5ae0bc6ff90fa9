export type ErrorCode = 'syntax' | 'problem' | 'unsupported' | 'diverged' | 'limit' | 'backend'

/** The characters `start` to `end` of the user's own text. */
export interface Span {
  readonly text: string
  readonly start: number
  readonly end: number
}

const EXCERPT_WIDTH = 100

/**
 * Every refusal. The first line of the message gives the cause, then after a semicolon the cure.
 * Where there is a place, the offending line and a caret follow.
 */
export class LefflerError extends Error {
  override readonly name = 'LefflerError'
  readonly code: ErrorCode
  /** The cause and the cure, without the place. */
  readonly reason: string
  readonly line?: number
  readonly column?: number

  constructor(code: ErrorCode, reason: string, span?: Span) {
    const place = span && locate(span)
    super(place ? `line ${place.line}, column ${place.column}: ${reason}\n${place.excerpt}` : reason)
    this.code = code
    this.reason = reason
    this.line = place?.line
    this.column = place?.column
  }
}

/** Refuses a problem outside a method's class, with a clause such as "it has a delay". */
export const outside = (clause: string): LefflerError => new LefflerError('unsupported', clause)

/** Runs `work`, and gives `span` to any refusal that has no place of its own. */
export function placed<T>(span: Span | undefined, work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (span && error instanceof LefflerError && error.line === undefined)
      throw new LefflerError(error.code, error.reason, span)
    throw error
  }
}

/** What `work` gives, or undefined if it is refused: with the given code, or else with any. */
export function unlessRefused<T>(work: () => T, code?: ErrorCode): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof LefflerError && (code === undefined || error.code === code)) return undefined
    throw error
  }
}

function locate({ text, start, end }: Span): { line: number; column: number; excerpt: string } {
  const linesBefore = text.slice(0, start).split(/\r\n|[\n\r\u0085\u2028\u2029]/)
  const before = linesBefore[linesBefore.length - 1]
  const after = text.slice(start, start + EXCERPT_WIDTH).split(/[\n\r\u0085\u2028\u2029]/, 1)[0]
  const shown = before.length > EXCERPT_WIDTH ? `...${before.slice(-EXCERPT_WIDTH / 2)}` : before
  const carets = '^'.repeat(Math.max(1, Math.min(end - start, after.length)))
  const excerpt = `  ${(shown + after).replace(/\p{Cc}/gu, ' ')}\n  ${' '.repeat(shown.length)}${carets}`
  return { line: linesBefore.length, column: before.length + 1, excerpt }
}
