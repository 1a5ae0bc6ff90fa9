import { compileFunction } from '../compile/compile.js'
import { LefflerError } from '../error.js'
import { num } from '../expr/arithmetic.js'
import { differentiate } from '../expr/differentiate.js'
import { evaluate } from '../expr/evaluate.js'
import { toLatex } from '../expr/latex/printer.js'
import type { Node } from '../expr/node.js'
import { readExpression } from '../expr/read.js'
import { substitute } from '../expr/substitute.js'
import { toText } from '../expr/text.js'
import { badValue, recordOf, whole } from '../methods/options.js'
import { type Exact, Fraction } from '../number/rational.js'

/** What may stand for an expression. */
export type ExprLike = Expr | Exact

const nodes = new WeakMap<Expr, Node>()

/** An immutable expression with exact numbers. */
export class Expr {
  /** @internal */
  constructor(node: Node) {
    nodes.set(this, node)
  }

  diff(variable: string, order = 1): Expr {
    return new Expr(differentiate(nodeOf(this), variable, whole('', 1, { least: 0 }).read(order, 'the order')))
  }

  subs(values: Readonly<Record<string, ExprLike>>): Expr {
    return new Expr(substitute(nodeOf(this), nodesByName(values, 'the values')))
  }

  evaluate(values: Readonly<Record<string, ExprLike>> = {}): number {
    const numbers = [...nodesByName(values, 'the values')].map(([name, node]) => [name, evaluate(node)] as const)
    return evaluate(nodeOf(this), numbers)
  }

  compile(names: readonly string[]): (...values: number[]) => number {
    return compileFunction(nodeOf(this), names)
  }

  toString(): string {
    return toText(nodeOf(this))
  }

  toJSON(): string {
    return this.toString()
  }

  toLatex(): string {
    return toLatex(nodeOf(this))
  }
}

export function expr(text: ExprLike): Expr {
  return new Expr(nodeOf(text))
}

/** The node of an argument that the user gave as `name`. */
export function nodeOf(value: unknown, name = 'an expression'): Node {
  if (value instanceof Expr) return nodes.get(value) as Node
  if (value instanceof Fraction || typeof value === 'bigint' || Number.isFinite(value)) return num(value as number)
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
