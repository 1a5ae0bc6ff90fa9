/** Users' values as nodes. This stands apart from `Expr`, whose methods load all of the algebra. */

import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { readExpression } from '../../expr/reading/read.js'
import { add, I, mul, num } from '../../expr/tree/arithmetic.js'
import type { Option } from '../../methods/options.js'
import { badValue, recordOf } from '../../methods/options.js'
import type { Complex } from '../../number/complex.js'
import type { Decimal } from '../../number/decimal.js'
import { Fraction } from '../../number/rational.js'

/** What each `Expr` holds. */
export const exprContents = new WeakMap<object, { readonly node: Node; readonly assumed: readonly Node[] }>()

export const assumedIn = (value: object): readonly Node[] => exprContents.get(value)?.assumed ?? []

export const isComplex = (value: unknown): value is Complex =>
  typeof value === 'object' &&
  value !== null &&
  're' in value &&
  'im' in value &&
  Number.isFinite(value.re) &&
  Number.isFinite(value.im)

/** Told by its tag, so that decimal.js need not be loaded. */
const isDecimal = (value: unknown): value is Decimal =>
  Object.prototype.toString.call(value) === '[object Decimal]' && (value as Decimal).isFinite()

/** The node of an argument that the user gave as `name`. */
export function nodeOf(value: unknown, name = 'an expression'): Node {
  const known = exprContents.get(value as object)
  if (known) return known.node
  if (value instanceof Fraction || typeof value === 'bigint' || Number.isFinite(value)) return num(value as number)
  if (isDecimal(value)) return readExpression(value.toString())
  if (isComplex(value)) return add(num(value.re), mul(num(value.im), I))
  if (typeof value !== 'string') throw badValue(name, value, 'text, a finite number or a Fraction')
  try {
    return readExpression(value)
  } catch (error) {
    // The place would seem to be one in the problem's text.
    if (error instanceof LefflerError && name !== 'an expression')
      throw new LefflerError(error.code, `in ${name}, ${error.reason}`)
    throw error
  }
}

export function nodesByName(values: unknown, name: string): Map<string, Node> {
  return new Map(
    Object.entries(recordOf(values, name)).map(([key, value]) => [key, nodeOf(value, `the value of ${key}`)]),
  )
}

/** Values for constants, by name. */
export const SET: Option<ReadonlyMap<string, Node>> = { help: '', fallback: new Map(), read: nodesByName }
