import type { Vocabulary } from '../vocabulary.js'
import { pastGroup, type Token, tokenLike } from './token.js'

/** Rewrites dy/dt, d^2y/dt^2, d/dx and ∂u/∂t as the fractions that LaTeX writes, so that one grammar reads both. */
export function withDerivativeFractions(tokens: readonly Token[], vocabulary: Vocabulary): Token[] {
  const result: Token[] = []
  for (let k = 0; k < tokens.length; k++) {
    const token = tokens[k]
    const bottom = token.text === '/' ? denominatorAt(tokens, k + 1, vocabulary) : undefined
    const top = bottom && numeratorEnding(result, vocabulary)
    if (!bottom || !top) {
      result.push(token)
      continue
    }
    const [first] = result.splice(top.start)
    const braced = (parts: readonly Token[]): Token[] => [
      tokenLike(parts[0], 'sign', '{'),
      ...parts,
      tokenLike(parts[parts.length - 1], 'sign', '}'),
    ]
    result.push(tokenLike(first, 'command', '\\frac'), ...braced(top.tokens), ...braced(bottom.tokens))
    k = bottom.end - 1
  }
  return result
}

const isMark = ({ text }: Token): boolean => text === '\\partial' || text === '\\d'

/** d, the order and the name, from one word such as dy, d2y or dt2. */
function unglued(token: Token, name: string, order: string, orderGoesLast: boolean): Token[] {
  const raised = order ? [tokenLike(token, 'sign', '^'), tokenLike(token, 'number', order)] : []
  const named = name ? [tokenLike(token, 'name', name)] : []
  return [tokenLike(token, 'command', '\\d'), ...(orderGoesLast ? [...named, ...raised] : [...raised, ...named])]
}

function denominatorAt(
  tokens: readonly Token[],
  start: number,
  vocabulary: Vocabulary,
): { tokens: Token[]; end: number } | undefined {
  const found: Token[] = []
  let end = start
  for (;;) {
    const token = tokens[end]
    const [, variable, order] =
      (token.kind === 'name' && !vocabulary.role(token.text) && /^d([A-Za-z]*)(\d?)$/.exec(token.text)) || []
    const isApart = (isMark(token) || token.text === 'd') && tokens[end + 1].kind === 'name'
    if (isApart && (isMark(token) || vocabulary.isVariable(tokens[end + 1].text)))
      found.push(isMark(token) ? token : tokenLike(token, 'command', '\\d'), tokens[++end])
    else if (variable && vocabulary.isVariable(variable)) found.push(...unglued(token, variable, order, true))
    else return found.length > 0 ? { tokens: found, end } : undefined
    const next = tokens[end + 1].text === '^' ? pastGroup(tokens, end + 2) : end + 1
    found.push(...tokens.slice(end + 1, next))
    end = next
  }
}

/** How far back a numerator may start. */
const LONGEST_NUMERATOR = 24

/** The numerator at the end of `tokens`: d or ∂, then perhaps an order, an unknown and its arguments. */
function numeratorEnding(
  tokens: readonly Token[],
  vocabulary: Vocabulary,
): { tokens: Token[]; start: number } | undefined {
  for (let start = tokens.length - 1; start >= Math.max(0, tokens.length - LONGEST_NUMERATOR); start--) {
    const token = tokens[start]
    const [word, order, name] =
      (token.kind === 'name' && !vocabulary.role(token.text) && /^d(\d?)(\w*)$/.exec(token.text)) || []
    if (!isMark(token) && !word) continue
    const parts = [...(word ? unglued(token, name, order, false) : [token]), ...tokens.slice(start + 1)]
    let next = parts[1]?.text === '^' ? pastGroup(parts, 2) : 1
    if (parts[next]?.kind === 'name' && (!word || vocabulary.role(parts[next].text) === 'unknown')) next++
    if (parts[next]?.text === '(') next = pastGroup(parts, next)
    if (next === parts.length) return { tokens: parts, start }
  }
  return undefined
}
