import type { Node } from './node.js'
import { parseExpression } from './parse.js'
import { resolve } from './resolve.js'
import { OPEN_SCOPE, type Scope } from './scope.js'
import type { Syntax } from './syntax.js'
import { Cursor, tokenise } from './tokens.js'

/** A text that holds one expression, as it is written. */
export function readSyntax(text: string): Syntax {
  const cursor = new Cursor(tokenise(text).filter(({ kind, text }) => kind !== 'end' || text === ';' || text === ''))
  const syntax = parseExpression(cursor)
  if (!cursor.finished) throw cursor.unexpected('an operator')
  return syntax
}

export function readExpression(text: string, scope: Scope = OPEN_SCOPE): Node {
  return resolve(readSyntax(text), scope)
}
