import { LefflerError, type Span } from '../../../error.js'
import type { Vocabulary } from '../vocabulary.js'
import { refuseLabels } from './labels.js'
import { lex } from './lexer.js'
import { withDerivativeFractions } from './quotients.js'
import { withStatementEnds } from './rows.js'
import { withSubscriptsJoined } from './subscripts.js'
import { checkNesting, pastGroup, type Token } from './token.js'

/** The tokens of a text, as far as they can be known without its names. */
export function tokenise(text: string): Token[] {
  const tokens = withSubscriptsJoined(withStatementEnds(lex(text), text))
  refuseLabels(tokens)
  return tokens
}

/** What would close the innermost construct that has no bracket of its own. */
export type Closer = 'bar' | 'differential' | 'upright differential' | undefined

/** A place in the tokens, for a parser to move along. */
export class Cursor {
  private readonly tokens: readonly Token[]
  private index = 0
  private depth = 0
  closer: Closer

  constructor(
    tokens: readonly Token[],
    readonly vocabulary: Vocabulary,
  ) {
    this.tokens = withDerivativeFractions(tokens, vocabulary)
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.index + ahead, this.tokens.length - 1))]
  }

  next(): Token {
    const token = this.peek()
    this.index++
    return token
  }

  /** The offset just past the token at `ahead`, or past its bracket if it opens one. */
  past(ahead: number): number {
    return pastGroup(this.tokens, this.index + ahead) - this.index
  }

  /** The tokens from one offset up to another. */
  between(from: number, to: number): Token[] {
    return this.tokens.slice(this.index + from, this.index + to)
  }

  get finished(): boolean {
    return this.peek().text === ''
  }

  sees(...texts: string[]): boolean {
    return texts.includes(this.peek().text)
  }

  /** Moves past the next token if it is `text`. */
  accept(text: string): boolean {
    if (!this.sees(text)) return false
    this.index++
    return true
  }

  expect(text: string, expected = `'${text}'`): void {
    if (!this.accept(text)) throw this.unexpected(expected)
  }

  unexpected(expected: string): LefflerError {
    const { kind, text, span } = this.peek()
    const typed = span.text.slice(span.start, Math.min(span.end, span.start + 40))
    const found = kind !== 'end' || text === ';' ? `'${typed}'` : `the end of the ${text ? 'line' : 'text'}`
    return new LefflerError('syntax', `expected ${expected}, but found ${found}`, span)
  }

  /** Refuses what has two readings, from `first` up to the next token. A draft lets it pass. */
  refuseAmbiguous(first: Token, readings: string): void {
    if (this.vocabulary.stage !== 'draft')
      throw new LefflerError('syntax', `this is ambiguous; write ${readings}`, this.spanFrom(first))
  }

  /** From the start of `first` to the end of the last token read. */
  spanFrom({ span }: Token): Span {
    return { text: span.text, start: span.start, end: this.peek(-1).span.end }
  }

  /** Runs `read` one level deeper. */
  nested<T>(read: () => T): T {
    checkNesting(++this.depth, this.peek())
    const result = read()
    this.depth--
    return result
  }

  /** Runs `read` inside a construct that `closer` ends. A bracket has no closer, and hides the one outside it. */
  until<T>(closer: Closer, read: () => T): T {
    const outer = this.closer
    this.closer = closer
    const result = read()
    this.closer = outer
    return result
  }
}
