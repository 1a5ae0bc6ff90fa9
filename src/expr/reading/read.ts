import type { Node } from '../node.js'
import type { Syntax } from '../syntax.js'
import { refuseDecimalComma } from './grammar/brackets.js'
import { parseExpression, parseList } from './grammar/parse.js'
import { resolve } from './resolve.js'
import { OPEN_SCOPE, type Scope } from './scope.js'
import { Cursor, tokenise } from './tokens/cursor.js'
import { vocabularyOfScope } from './vocabulary.js'

function readAll<T>(text: string, scope: Scope, parse: (cursor: Cursor) => T): T {
  const tokens = tokenise(text)
  const cursor = new Cursor(tokens, vocabularyOfScope(scope, tokens))
  const result = parse(cursor)
  refuseDecimalComma(cursor)
  if (!cursor.finished) throw cursor.unexpected('an operator')
  return result
}

/** A text that holds one expression, as it is written. */
export const readSyntax = (text: string, scope: Scope = OPEN_SCOPE): Syntax => readAll(text, scope, parseExpression)

export function readExpression(text: string, scope: Scope = OPEN_SCOPE): Node {
  return resolve(readSyntax(text, scope), scope)
}

/** Expressions with commas between them. */
export function readExpressions(text: string, scope: Scope = OPEN_SCOPE): Node[] {
  return readAll(text, scope, parseList).map((syntax) => resolve(syntax, scope))
}
