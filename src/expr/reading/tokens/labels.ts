import { LefflerError } from '../../../error.js'
import { builtInName, takesBareArgument } from '../spellings.js'
import { closes, opens, pastGroup, type Token } from './token.js'

/** The numbers that papers give to equations. Read as they stand, they would be factors or arguments. */

/** (3), (2.1), (3a) and (2.1.4). No equation is numbered 0, or 0.5. */
const LABEL = /^\([1-9]\d*(\.\d+)*[a-z]?\)$/
const LIST_ITEM = /^\d+\.$/

/** Refuses the (3) in `y' = 1 - y (3)` and in `(3) y' = 1 - y`, and the 3. in `3. y(0) = 1`. */
export function refuseLabels(tokens: readonly Token[]): void {
  const holdsEquation = tokens.some(({ text }) => text === '=')
  const valued = new Set(
    tokens.filter((_, k) => isBoundary(tokens[k - 1]) && isValueAt(tokens, k)).map(({ text }) => text),
  )
  const bare = new Set(tokens.filter((_, k) => tokens[k + 1]?.text !== '(').map(({ text }) => text))
  let isCondition = false
  for (let k = 0; k < tokens.length; k = Math.max(k + 1, pastGroup(tokens, k))) {
    if (isBoundary(tokens[k - 1])) isCondition = isValueAt(tokens, k)
    else if (valued.has(tokens[k].text)) isCondition &&= isValueAt(tokens, k)
    const { span, kind, text } = tokens[k]
    if (text !== '(' && kind !== 'number') continue
    const end = pastGroup(tokens, k)
    const [before, after, place] = [tokens[k - 1], tokens[end], { ...span, end: tokens[end - 1].span.end }]
    const typed = span.text.slice(place.start, place.end)
    const refusal = (otherwise: string): LefflerError =>
      new LefflerError(
        'syntax',
        `${typed} is ambiguous; remove it if it numbers the equation, or write ${otherwise}`,
        place,
      )
    const isFirst = holdsEquation && isBoundary(before) && after.gap !== 'none' && startsTerm(after)
    if (isFirst && (LABEL.test(typed) || LIST_ITEM.test(typed))) throw refusal(`${typed}* for a factor`)
    if (!before || !isBoundary(after) || !endsValue(before) || !LABEL.test(typed)) continue
    // In y(0) = y (1) a bare y would make no sense, and in gamma (2.5) neither would a constant that nothing else names.
    const name = tokens[pastPrimes(tokens, k - 1, -1)]
    if (isCondition && valued.has(name?.text)) continue
    if (!before.isSymbol && builtInName(before.text) && !bare.has(before.text)) continue
    // A lone expression has no number, unless a wide space shows that one was copied with it.
    if (span.start - before.span.end > (holdsEquation ? 0 : 1))
      throw refusal(`*${typed} for a factor, and no space before an argument`)
  }
}

function pastPrimes(tokens: readonly Token[], index: number, step: 1 | -1): number {
  let end = index
  while (tokens[end]?.text === "'") end += step
  return end
}

/** True at the y of y(0) and of y'(-1). */
function isValueAt(tokens: readonly Token[], index: number): boolean {
  if (tokens[index].kind !== 'name') return false
  const bracket = pastPrimes(tokens, index + 1, 1)
  const point = tokens.slice(bracket, bracket + 4).map(({ kind, text }) => (kind === 'number' ? '0' : text))
  return /^\(-?0\)/.test(point.join(''))
}

const isBoundary = (token: Token | undefined): boolean => !token || token.kind === 'end' || token.text === ','

const startsTerm = (token: Token): boolean =>
  token.kind === 'sign' ? opens(token) || ['-', '{}', '|'].includes(token.text) : token.kind !== 'end'

/** False where more must follow: after an operator, and after the name in sin (2) or \Gamma (2.5). */
function endsValue(token: Token): boolean {
  if (token.kind === 'name') return token.text !== 'Gamma' && !takesBareArgument(builtInName(token.text) ?? '')
  return token.kind === 'number' || closes(token) || ["'", '|', '!'].includes(token.text)
}
