import { checkNesting, closes, KEYWORDS, opens, type Token, tokenLike } from './token.js'

/** Decides where statements end. The last token is an `end` with no text. */
export function withStatementEnds(tokens: readonly Token[], text: string): Token[] {
  // A side finds its equals sign first: only then is it known which rows are whole.
  const rows = joined(joined(splitRows(tokens), completesRelation), continues)
  const end = tokens.findLast(({ kind }) => kind !== 'end' && kind !== 'break')?.span.end ?? 0
  const last: Token = { kind: 'end', text: '', span: { text, start: end, end }, gap: 'none', isLatex: false }
  return [
    ...rows.flatMap((row, k) =>
      k === 0 ? row.tokens : [tokenLike(row.after, 'end', row.after.text || '\n'), ...row.tokens],
    ),
    last,
  ]
}

interface Row {
  readonly tokens: Token[]
  /** The strongest separator before it. */
  readonly after: Token
  /** True if it holds a relation or a keyword outside all brackets, and so can stand alone. */
  isWhole: boolean
}

const RELATIONS = ['=', '<', '<=', '>', '>=', '\\to']
const OPERATORS = ['+', '-', '*', '/', '^', ',', 'as', ...RELATIONS]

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
    checkNesting(depth, token)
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
  if (OPERATORS.includes(last) || ['for', 'as', ','].includes(first)) return true
  const areBothWhole = previous.isWhole && isWhole
  return after.kind === 'break' ? !areBothWhole || KEYWORDS.includes(last) : !areBothWhole && OPERATORS.includes(first)
}

function completesRelation(_: Row, { tokens, after }: Row): boolean {
  return after.text !== ';' && (RELATIONS.includes(tokens[0].text) || tokens[0].text === 'in')
}

function joined(rows: readonly Row[], belongsTo: (previous: Row, row: Row) => boolean): Row[] {
  const result: Row[] = []
  for (const row of rows) {
    const previous = result.at(-1)
    if (!previous || !belongsTo(previous, row)) {
      result.push(row)
      continue
    }
    for (const [k, token] of row.tokens.entries()) previous.tokens.push(k === 0 ? { ...token, gap: 'thin' } : token)
    previous.isWhole ||= row.isWhole
  }
  return result
}
