import { pastGroup, type Token, tokenLike } from './token.js'

/**
 * Makes one name of a letter and its subscript, as in u_{xx} and \alpha_1; but keeps apart the scripts of
 * D_t^alpha, I_t^alpha and E_{alpha}(z), which are operators and a function.
 */
export function withSubscriptsJoined(typed: readonly Token[]): Token[] {
  const tokens = withIndicesFirst(typed)
  const joined: Token[] = []
  for (let k = 0; k < tokens.length; k++) {
    const token = tokens[k]
    const isExponent = joined.at(-1)?.text === '^'
    const [, stem, variable] = (token.kind === 'name' && /^(\w+)_([txyz])$/.exec(token.text)) || []
    if (stem && (isOperatorLetter(stem) ? isBeforeOperand(tokens, k + 1) : isExponent && joined.at(-2)?.text === 'D')) {
      joined.push(tokenLike(token, 'name', stem), tokenLike(token, 'sign', '_'), tokenLike(token, 'name', variable))
      continue
    }
    const hasSubscript = token.kind === 'name' && tokens[k + 1].text === '_' && !isExponent
    const end = hasSubscript ? pastGroup(tokens, k + 2) : k
    const tail = hasSubscript ? tailOf(tokens.slice(k + 2, end)) : undefined
    if (!tail || hasScripts(token, tail, tokens, end)) {
      joined.push(token)
      continue
    }
    joined.push({ ...token, text: token.text + tail, span: { ...token.span, end: tokens[end - 1].span.end } })
    k = end - 1
  }
  return joined
}

/** Moves the index of x'_1 and of \dot{x}_1 to its letter. */
function withIndicesFirst(typed: readonly Token[]): Token[] {
  const tokens = [...typed]
  for (let k = 2; k < tokens.length; k++) {
    if (tokens[k].text !== '_') continue
    let letter = k - 1
    if (tokens[letter].text === '}' && /^\\d?dot$/.test(tokens[k - 4]?.text ?? '')) letter--
    else while (letter > 0 && tokens[letter].text === "'") letter--
    if (letter === k - 1 || tokens[letter].kind !== 'name') continue
    const end = pastGroup(tokens, k + 1)
    const moved = [...tokens.slice(k, end), ...tokens.slice(letter + 1, k)]
    for (const [j, token] of moved.entries()) tokens[letter + 1 + j] = token
  }
  return tokens
}

const isOperatorLetter = (name: string): boolean => name === 'D' || name === 'I' || name === 'J'

/** What a plain subscript adds to a name: `_1`, or for \mathrm{1} the digits alone. */
function tailOf(group: readonly Token[]): string | undefined {
  const parts = group[0]?.text === '{' ? group.slice(1, -1) : group
  if (parts.length === 0 || !parts.every(({ text }) => /^\w+$/.test(text))) return undefined
  const isDigits = parts.length === 1 && parts[0].kind === 'number' && parts[0].isSymbol
  return (isDigits ? '' : '_') + parts.map(({ text }) => text).join('')
}

function hasScripts({ text, isSymbol }: Token, tail: string, tokens: readonly Token[], next: number): boolean {
  if (isSymbol) return false
  if (text === 'E') return tail !== '_0' && ['(', '^'].includes(tokens[next].text)
  const { isSymbol: endsInSymbol = false } = tokens[next - (tokens[next - 1].text === '}' ? 2 : 1)]
  const mayBeVariable = endsInSymbol || /^_([a-z](_?\d+)?|0)$/.test(tail)
  return isOperatorLetter(text) && mayBeVariable && isBeforeOperand(tokens, next)
}

/** True for the ^alpha in D_t^alpha u, and false for the ^2 in D_x^2*u. */
function isBeforeOperand(tokens: readonly Token[], caret: number): boolean {
  if (tokens[caret].text !== '^') return false
  const end = pastGroup(tokens, caret + 1)
  const operand = tokens[tokens[end].text === '/' ? end + 2 : end]
  return operand !== undefined && (operand.kind === 'name' || operand.kind === 'command' || /^[([{]/.test(operand.text))
}
