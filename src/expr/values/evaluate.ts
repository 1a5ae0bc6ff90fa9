import { LefflerError } from '../../error.js'
import { complex } from '../../number/complex.js'
import { toNumber } from '../../number/rational.js'
import type { CompareNode, Node } from '../node.js'
import type { Values } from '../quadrature/probe.js'
import { heldValue } from '../quadrature/value.js'
import { E } from '../tree/arithmetic.js'
import { FUNCTIONS } from '../tree/functions.js'
import { holdsImaginaryUnit } from '../tree/held.js'
import { dependsOn } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { evaluateComplex } from './evaluate-complex.js'

export const CONSTANT_VALUES = { pi: Math.PI, e: Math.E, i: Number.NaN, inf: Number.POSITIVE_INFINITY } as const

/** An imaginary part below this share of the real one is rounding. */
const STRAY = 1e-12

/**
 * The value in real doubles: NaN outside a function's domain. This is the plain interpreter, for single values
 * and as the reference for the compiler. Loops use `compile`. Operators, integrals and sums go by quadrature,
 * never by their closed forms, and one that diverges is refused.
 */
export function evaluate(root: Node, entries: Iterable<readonly [string, number]> = []): number {
  const values = new Map(entries)
  if (!holdsImaginaryUnit(root)) return interpreter(values)(root)
  const { re, im } = evaluateComplex(
    root,
    [...values].map(([name, x]) => [name, complex(x)]),
  )
  return Math.abs(im) <= STRAY * Math.abs(re) ? re : Number.NaN
}

function interpreter(values: Values): (node: Node) => number {
  const known = new Map<Node, number>()
  const visit = (node: Node): number => {
    const value = known.get(node) ?? compute(node)
    known.set(node, value)
    return value
  }
  const compute = (node: Node): number => {
    switch (node.kind) {
      case 'number':
        return toNumber(node.value)
      case 'constant':
        return CONSTANT_VALUES[node.name]
      case 'symbol':
        return values.get(node.name) ?? missingValue(node.name)
      case 'sum':
        return node.terms.reduce((total, term) => total + visit(term), 0)
      case 'product':
        return node.factors.reduce((total, factor) => total * visit(factor), 1)
      case 'power':
        return equal(node.base, E) ? Math.exp(visit(node.exponent)) : visit(node.base) ** visit(node.exponent)
      case 'call':
        return FUNCTIONS[node.name].value(...node.args.map(visit))
      case 'piecewise':
        return visit(node.branches.find(({ when }) => visit(when) !== 0)?.value ?? node.otherwise)
      case 'compare':
        return Number(holds(node, node.operands.map(visit)))
      default:
        return heldValue(node, values)
    }
  }
  return visit
}

export type Line = (x: number) => number

/** The node as a function of one variable, for quadrature. What is free of the variable is computed once. */
export function evaluatorAlong(root: Node, variable: string, values: Values): Line {
  const slowly =
    (node: Node): Line =>
    (x) =>
      evaluate(node, [...values, [variable, x]])
  const fixedValue = interpreter(values)
  const lines = new Map<Node, Line>()
  const visit = (node: Node): Line => {
    const line = lines.get(node) ?? remembering(build(node))
    lines.set(node, line)
    return line
  }
  const build = (node: Node): Line => {
    if (!dependsOn(node, variable)) {
      const value = fixedValue(node)
      return () => value
    }
    if (node.kind === 'symbol') return (x) => x
    if (node.kind === 'sum') return node.terms.map(visit).reduce((f, g) => (x) => f(x) + g(x))
    if (node.kind === 'product') return node.factors.map(visit).reduce((f, g) => (x) => f(x) * g(x))
    if (node.kind === 'power') {
      const [base, exponent] = [visit(node.base), visit(node.exponent)]
      return equal(node.base, E) ? (x) => Math.exp(exponent(x)) : (x) => base(x) ** exponent(x)
    }
    if (node.kind !== 'call') return slowly(node)
    const [{ value }, args] = [FUNCTIONS[node.name], node.args.map(visit)]
    const [only] = args
    return args.length === 1 ? (x) => value(only(x)) : (x) => value(...args.map((arg) => arg(x)))
  }
  return holdsImaginaryUnit(root) ? slowly(root) : visit(root)
}

/** A part that several others share is computed once at each point. */
export function remembering<Value>(line: (x: number) => Value): (x: number) => Value {
  let point = Number.NaN
  let value: Value
  return (x) => {
    if (x !== point) value = line(x)
    point = x
    return value
  }
}

export function holds({ relations }: CompareNode, values: readonly number[]): boolean {
  return relations.every((relation, k) => (relation === '<' ? values[k] < values[k + 1] : values[k] <= values[k + 1]))
}

export function missingValue(name: string): never {
  throw new LefflerError('problem', `${name} has no value; give it one, as in ${name} = 1`)
}
