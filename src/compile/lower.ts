import { boundedCache } from '../cache.js'
import { LefflerError } from '../error.js'
import { closeOperators } from '../expr/calculus/close.js'
import type { CompareNode, Node, PowerNode } from '../expr/node.js'
import { toText } from '../expr/printing/text.js'
import {
  asPower,
  E,
  factorsOf,
  isOne,
  MINUS_ONE,
  neg,
  num,
  ONE,
  pow,
  productOf,
  sumOf,
  sym,
  ZERO,
} from '../expr/tree/arithmetic.js'
import { holdsImaginaryUnit, isHeld } from '../expr/tree/held.js'
import { NodeMap } from '../expr/tree/node-map.js'
import { freeSymbols, holdsUnknown } from '../expr/tree/search.js'
import { equal } from '../expr/tree/structure.js'
import { evaluate, missingValue } from '../expr/values/evaluate.js'
import type { Instruction, Operation, Program } from './program.js'

/** Powers up to this are multiplied out: `pow` costs as much as twenty products. */
const LARGEST_UNROLLED_POWER = 64

const REMEMBERED_VALUES = 4096

/**
 * Expressions to a program, with constants folded and common subexpressions computed once. An operator on known data
 * gives way to its closed form, or else to a call of the interpreter.
 */
export function lower(inputs: readonly Node[], outputs: readonly Node[]): Program {
  const builder = new Builder(inputs)
  const places = outputs.map((output) => builder.value(output))
  const { instructions, constants, interpreted } = builder
  return { instructions, constants, interpreted, outputs: places }
}

const isConstant = (node: Node): boolean => freeSymbols(node).size === 0 && !holdsUnknown(node)

const isNegated = (node: Node): boolean => equal(factorsOf(node)[0], MINUS_ONE)

function isDivisor(node: Node): boolean {
  const { base, exponent } = asPower(node)
  return exponent.kind === 'number' && exponent.value.s < 0n && !equal(base, E)
}

class Builder {
  readonly instructions: Instruction[] = []
  readonly constants: number[] = []
  readonly interpreted: ((...args: number[]) => number)[] = []
  private readonly inputs: NodeMap<number>
  private readonly values = new NodeMap<number>()
  private readonly emitted = new Map<string, number>()

  constructor(inputs: readonly Node[]) {
    this.inputs = new NodeMap(inputs.map((input, index) => [input, index] as const))
  }

  value(node: Node): number {
    return this.values.obtain(node, () => {
      const index = this.inputs.get(node)
      if (index !== undefined) return this.emit({ op: 'input', index })
      if (isConstant(node))
        return this.emit({ op: 'constant', index: this.constants.push(evaluate(closeOperators(node))) - 1 })
      if (holdsUnknown(node)) return this.compute(node)
      if (holdsImaginaryUnit(node)) return this.interpret(node)
      const closed = isHeld(node) ? closeOperators(node) : undefined
      return closed ? (equal(closed, node) ? this.interpret(node) : this.value(closed)) : this.compute(node)
    })
  }

  /** A quadrature costs as much as thousands of instructions, and Newton's method asks for the same one again. */
  private interpret(node: Node): number {
    const names = [...freeSymbols(node)]
    const known = boundedCache<string, number>(REMEMBERED_VALUES)
    const value = (...args: number[]): number =>
      known(args.join(), () =>
        evaluate(
          node,
          names.map((name, k) => [name, args[k]]),
        ),
      )
    return this.emit({
      op: 'interpret',
      entry: this.interpreted.push(value) - 1,
      args: names.map((name) => this.value(sym(name))),
    })
  }

  private emit(instruction: Instruction): number {
    const key = Object.values(instruction).join()
    const place = this.emitted.get(key) ?? this.instructions.push(instruction) - 1
    this.emitted.set(key, place)
    return place
  }

  private apply(op: Operation, ...args: number[]): number {
    return this.emit({ op, args })
  }

  private compute(node: Node): number {
    switch (node.kind) {
      case 'symbol':
        return missingValue(node.name)
      case 'sum':
        return this.sum(node.terms)
      case 'product':
        return isNegated(node) ? this.apply('neg', this.value(neg(node))) : this.product(node.factors)
      case 'power':
        return isDivisor(node) ? this.product([node]) : this.power(node)
      case 'call':
        return this.emit({ op: 'call', name: node.name, args: node.args.map((arg) => this.value(arg)) })
      case 'compare':
        return this.apply('select', this.truth(node), this.value(ONE), this.value(ZERO))
      case 'piecewise':
        return node.branches.reduceRight(
          (rest, { when, value }) => this.apply('select', this.truth(when as CompareNode), this.value(value), rest),
          this.value(node.otherwise),
        )
      default:
        throw new LefflerError('unsupported', `${toText(node)} cannot be compiled; write it in closed form`)
    }
  }

  private sum(terms: readonly Node[]): number {
    const fixed = terms.filter(isConstant)
    const [first, ...others] = [
      ...(fixed.length > 0 ? [sumOf(fixed)] : []),
      ...terms.filter((term) => !isConstant(term)),
    ]
    return others.reduce(
      (total, term) =>
        isNegated(term) ? this.apply('sub', total, this.value(neg(term))) : this.apply('add', total, this.value(term)),
      this.value(first),
    )
  }

  private product(factors: readonly Node[]): number {
    const fixed = productOf(factors.filter(isConstant))
    const varying = factors.filter((factor) => !isConstant(factor))
    const above = [...(isOne(fixed) ? [] : [fixed]), ...varying.filter((factor) => !isDivisor(factor))]
    const below = varying.filter(isDivisor).map((factor) => pow(factor, MINUS_ONE))
    const chain = (nodes: readonly Node[]): number =>
      nodes.map((node) => this.value(node)).reduce((left, right) => this.apply('mul', left, right))
    const top = chain(above.length > 0 ? above : [ONE])
    return below.length > 0 ? this.apply('div', top, chain(below)) : top
  }

  private power({ base, exponent }: PowerNode): number {
    if (equal(base, E)) return this.apply('exp', this.value(exponent))
    const isUnrolled =
      exponent.kind === 'number' && exponent.value.d <= 2n && exponent.value.lte(LARGEST_UNROLLED_POWER)
    if (!isUnrolled) return this.apply('pow', this.value(base), this.value(exponent))
    const { n, d } = exponent.value
    if (d === 1n) return this.wholePower(this.value(base), Number(n))
    const root = this.apply('sqrt', this.value(base))
    return n === 1n ? root : this.apply('mul', this.value(pow(base, num(n / 2n))), root)
  }

  private wholePower(base: number, count: number): number {
    if (count === 1) return base
    const half = this.wholePower(base, count >> 1)
    const square = this.apply('mul', half, half)
    return count % 2 === 0 ? square : this.apply('mul', square, base)
  }

  private truth({ operands, relations }: CompareNode): number {
    return relations
      .map((relation, k) =>
        this.apply(relation === '<' ? 'less' : 'lessEqual', this.value(operands[k]), this.value(operands[k + 1])),
      )
      .reduce((left, right) => this.apply('and', left, right))
  }
}
