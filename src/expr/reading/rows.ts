import { closes, KEYWORDS, opens, type Token, tokenLike } from './token.js'

/** Decides where statements end. The last token is an `end` with no text. */
export function withStatementEnds(tokens: readonly Token[], text: string): Token[] {
  const rows: Row[] = []
  for (const row of splitRows(tokens)) {
    const previous = rows.at(-1)
    if (!previous || !continues(previous, row)) rows.push(row)
    else join(previous, row)
  }
  const end = tokens.findLast(({ kind }) => kind !== 'end' && kind !== 'break')?.span.end ?? 0
  const last: Token = { kind: 'end', text: '', span: { text, start: end, end }, gap: 'none', isLatex: false }
  return [...rows.flatMap((row, k) => (k === 0 ? row.tokens : [tokenLike(row.after, 'end', row.after.text || '\n'), ...row.tokens])), last]
}

interface Row {
  readonly tokens: Token[]
  /** The strongest separator before it. */
  readonly after: Token
  /** True if it holds a relation or a keyword outside all brackets, and so can stand alone. */
  isWhole: boolean
}

const RELATIONS = ['=', '<', '<=', '>', '>=']
const OPERATORS = ['+', '-', '*', '/', '^', ',', ...RELATIONS]

/** The runs of tokens between separators. Inside a bracket nothing separates. */
function splitRows(tokens: readonly Token[]): Row[] {
  const rows: Row[] = []
  let separator: Token | undefined = tokens[0]
  let depth = 0
  for (const token of tokens) {
    const isSemicolon = token.text === ';' && depth <= 0
    if (isSemicolon || token.kind === 'end' || token.kind === 'break') {
      const isStronger = !separator || isSemicolon || (token.kind === 'end' && separator.kind === 'break')
      if (depth <= 0 && isStronger) separator = isSemicolon ? tokenLike(token, 'end', ';') : token
      continue
    }
    if (separator) rows.push({ tokens: [], after: separator, isWhole: false })
    separator = undefined
    const row = rows[rows.length - 1]
    row.tokens.push(token)
    row.isWhole ||= depth === 0 && (RELATIONS.includes(token.text) || KEYWORDS.includes(token.text))
    depth = Math.max(0, depth + Number(opens(token)) - Number(closes(token)))
  }
  return rows
}

/**
 * A line goes on in the next if it ends in an operator, or the next starts with one and cannot stand alone.
 * A LaTeX break, such as \\ or \quad, ends a statement only between two whole ones.
 */
function continues(previous: Row, { tokens, after, isWhole }: Row): boolean {
  if (after.text === ';') return false
  const [last, first] = [previous.tokens[previous.tokens.length - 1].text, tokens[0].text]
  if (OPERATORS.includes(last) || first === '=' || first === 'for' || first === ',') return true
  const areBothWhole = previous.isWhole && isWhole
  return after.kind === 'break' ? !areBothWhole || KEYWORDS.includes(last) : !areBothWhole && OPERATORS.includes(first)
}

function join(row: Row, next: Row): void {
  for (const [k, token] of next.tokens.entries()) row.tokens.push(k === 0 ? { ...token, gap: 'thin' } : token)
  row.isWhole ||= next.isWhole
}
