import { LefflerError } from '../error.js'
import { toNumber } from '../number/rational.js'
import { E } from './arithmetic.js'
import { FUNCTIONS } from './functions.js'
import type { CompareNode, Node } from './node.js'
import { equal } from './structure.js'
import { toText } from './text.js'

export const CONSTANT_VALUES = { pi: Math.PI, e: Math.E, i: Number.NaN, inf: Number.POSITIVE_INFINITY } as const

/**
 * The value in real doubles: NaN outside a function's domain. This is the plain interpreter, for single values
 * and as the reference for the compiler. Loops use `compile`.
 */
export function evaluate(root: Node, entries: Iterable<readonly [string, number]> = []): number {
  const values = new Map(entries)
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
        throw new LefflerError('unsupported', `${toText(node)} has no value here; write it in closed form`)
    }
  }
  return visit(root)
}

function holds({ relations }: CompareNode, values: readonly number[]): boolean {
  return relations.every((relation, k) => (relation === '<' ? values[k] < values[k + 1] : values[k] <= values[k + 1]))
}

export function missingValue(name: string): never {
  throw new LefflerError('problem', `${name} has no value; give it one, as in ${name} = 1`)
}
