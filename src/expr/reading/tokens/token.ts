import type { Span } from '../../../error.js'
import { checkLimit, LIMITS } from '../../../limits.js'

export interface Token {
  /** A `command` is a LaTeX one with a grammar, such as \frac. `end` closes a statement; a `break` may do so. */
  readonly kind: 'number' | 'name' | 'sign' | 'command' | 'end' | 'break'
  readonly text: string
  readonly span: Span
  /** What stands before it: nothing, white space, or a LaTeX space such as `\,`. */
  readonly gap: 'none' | 'blank' | 'thin'
  readonly isLatex: boolean
  /** True for a name set as a plain symbol, such as γ or \mathit{D}, which is never a built-in or an operator. */
  readonly isSymbol?: boolean
}

export const KEYWORDS = ['find', 'in', 'for', 'exact', 'assume']

/** Bars are left out: which of them opens is for the parser to tell. */
export const opens = ({ text }: Token): boolean => ['(', '[', '{', '\\cases'].includes(text)

export const closes = ({ text }: Token): boolean => [')', ']', '}', '\\endcases'].includes(text)

/** The index just past the token at `index`, or past its bracket if it opens one. */
export function pastGroup(tokens: readonly Token[], index: number): number {
  let [end, depth] = [index, 0]
  do {
    const token = tokens[end++]
    if (!token || token.kind === 'end') return end - 1
    depth += Number(opens(token)) - Number(closes(token))
  } while (depth > 0)
  return end
}

/** A token that stands where `token` stood. */
export const tokenLike = (token: Token, kind: Token['kind'], text: string): Token => ({ ...token, kind, text })

/** The limit that keeps every later recursion safe. */
export function checkNesting(depth: number, { span }: Token): void {
  checkLimit(depth, LIMITS.nesting, 'levels of nesting', 'name a part as a constant or function', span)
}
