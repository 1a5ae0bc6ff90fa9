import { LefflerError, type Span } from '../error.js'
import { checkLimit, LIMITS } from '../limits.js'

export interface Token {
  /** `end` closes a statement; the last token is one, with no text. */
  readonly kind: 'number' | 'name' | 'sign' | 'end'
  readonly text: string
  readonly span: Span
}

const TOKEN =
  /(?<blank>[ \t]+|#[^\r\n]*)|(?<line>\r\n?|\n)|(?<number>\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)|(?<name>[A-Za-z]\w*)|(?<sign><=|>=|[-+*/^()[\],=<>';])/y

const GOES_ON = new Set(['+', '-', '*', '/', '^', ',', '=', '<', '<=', '>', '>='])

/** A line ends a statement, unless it ends in an operator or inside a bracket. */
export function tokenise(text: string): Token[] {
  checkLimit(text.length, LIMITS.text, 'characters', 'split the problem, or generate less text')
  const tokens: Token[] = []
  let depth = 0
  for (let start = 0; start < text.length; start = TOKEN.lastIndex) {
    TOKEN.lastIndex = start
    const match = TOKEN.exec(text)
    if (!match?.groups) throw strayCharacter(text, start)
    const { blank, line, number, name, sign } = match.groups
    if (blank || (line && (depth > 0 || GOES_ON.has(tokens.at(-1)?.text ?? '')))) continue
    if (sign === '(' || sign === '[') depth++
    if (sign === ')' || sign === ']') depth--
    const kind = number ? 'number' : name ? 'name' : line || sign === ';' ? 'end' : 'sign'
    tokens.push({ kind, text: match[0], span: { text, start, end: TOKEN.lastIndex } })
  }
  const end = tokens.at(-1)?.span.end ?? 0
  return [...tokens, { kind: 'end', text: '', span: { text, start: end, end } }]
}

function strayCharacter(text: string, start: number): LefflerError {
  const character = JSON.stringify(String.fromCodePoint(text.codePointAt(start) ?? 0))
  const reason = `the character ${character} has no meaning here; remove it, or start a comment with #`
  return new LefflerError('syntax', reason, { text, start, end: start + 1 })
}

/** A place in the tokens, for a parser to move along. */
export class Cursor {
  private index = 0
  private depth = 0

  constructor(private readonly tokens: readonly Token[]) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)]
  }

  next(): Token {
    const token = this.peek()
    this.index++
    return token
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
    const found = kind !== 'end' || text === ';' ? `'${text.slice(0, 40)}'` : `the end of the ${text ? 'line' : 'text'}`
    return new LefflerError('syntax', `expected ${expected}, but found ${found}`, span)
  }

  /** From the start of `first` to the end of the last token read. */
  spanFrom(first: Token): Span {
    return { ...first.span, end: this.peek(-1).span.end }
  }

  /** Runs `read` one level deeper, within the limit that keeps every later recursion safe. */
  nested<T>(read: () => T): T {
    checkLimit(
      ++this.depth,
      LIMITS.nesting,
      'levels of nesting',
      'name a part as a constant or function',
      this.peek().span,
    )
    const result = read()
    this.depth--
    return result
  }
}
