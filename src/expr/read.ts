import type { Node } from './node.js'
import { parseExpression, parseList } from './parse.js'
import { resolve } from './resolve.js'
import { OPEN_SCOPE, type Scope } from './scope.js'
import type { Syntax } from './syntax.js'
import { Cursor, tokenise } from './tokens.js'

function cursorOver(text: string): Cursor {
  return new Cursor(tokenise(text).filter((token) => token.kind !== 'end' || token.text === ';' || token.text === ''))
}

/** A text that holds one expression, as it is written. */
export function readSyntax(text: string): Syntax {
  const cursor = cursorOver(text)
  const syntax = parseExpression(cursor)
  if (!cursor.finished) throw cursor.unexpected('an operator')
  return syntax
}

/** Expressions with commas between them. */
export function readSyntaxList(text: string): Syntax[] {
  const cursor = cursorOver(text)
  const list = parseList(cursor)
  if (!cursor.finished) throw cursor.unexpected("an operator or ','")
  return list
}

export function readExpression(text: string, scope: Scope = OPEN_SCOPE): Node {
  return resolve(readSyntax(text), scope)
}
