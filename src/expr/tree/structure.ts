import type { Node, Sealed } from '../node.js'
import { isHeld } from './held.js'

/** The shape that all nodes share: children, a label for the rest, a hash and a total order. */

export function children(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'number':
    case 'constant':
    case 'symbol':
      return []
    case 'sum':
      return node.terms
    case 'product':
      return node.factors
    case 'power':
      return [node.base, node.exponent]
    case 'call':
    case 'unknown':
      return node.args
    case 'piecewise':
      return [...node.branches.flatMap(({ when, value }) => [when, value]), node.otherwise]
    case 'compare':
      return node.operands
    case 'derivative':
      return [node.operand]
    case 'fractional':
      return [node.operand, node.order, node.from, node.to, node.scale, node.weight]
    case 'integral':
    case 'summation':
      return [node.operand, node.from, node.to]
    case 'transform':
    case 'at':
      return [node.operand, node.point]
  }
}

/** What tells apart two nodes of one kind with equal children. Numbers are compared by value instead. */
function label(node: Node): string {
  switch (node.kind) {
    case 'number':
    case 'sum':
    case 'product':
    case 'power':
    case 'piecewise':
      return ''
    case 'constant':
    case 'symbol':
    case 'call':
      return node.name
    case 'compare':
      return node.relations.join()
    case 'unknown':
      return `${node.name} ${node.orders} ${node.sides}`
    case 'derivative':
      return `${node.variable} ${node.order}`
    case 'fractional':
      return `${node.name} ${node.variable} ${node.orderAt}`
    case 'integral':
    case 'summation':
      return node.variable
    case 'transform':
      return `${node.name} ${node.variable}`
    case 'at':
      return `${node.variable} ${node.side}`
  }
}

const RANK: Readonly<Record<Node['kind'], number>> = {
  number: 0,
  constant: 1,
  symbol: 2,
  power: 3,
  product: 4,
  sum: 5,
  call: 6,
  piecewise: 7,
  compare: 8,
  unknown: 9,
  derivative: 10,
  fractional: 11,
  integral: 12,
  summation: 13,
  transform: 14,
  at: 15,
}

const HASH_PRIME = 2147483647n

const mix = (hash: number, value: number): number => (Math.imul(hash ^ value, 0x9e3779b1) >>> 2) ^ (hash >>> 17)

type Unsealed<T> = T extends Node ? Omit<T, keyof Sealed> : never

/** Completes a node. The caller vouches that it is in canonical form. */
export function seal<T extends Unsealed<Node>>(fields: T): T & Sealed {
  const sealed = fields as T & { -readonly [Key in keyof Sealed]: Sealed[Key] }
  const node = sealed as Node
  let hash = RANK[node.kind] + 1
  if (node.kind === 'number') {
    const { s, n, d } = node.value
    hash = mix(mix(mix(hash, Number(s)), Number(n % HASH_PRIME)), Number(d % HASH_PRIME))
  }
  const text = label(node)
  for (let k = 0; k < text.length; k++) hash = mix(hash, text.charCodeAt(k))
  let holdsUnknown = node.kind === 'unknown'
  let holdsHeld = isHeld(node)
  let holdsImaginaryUnit = node.kind === 'constant' && node.name === 'i'
  let [parts, height] = [1, 0]
  for (const child of children(node)) {
    hash = mix(hash, child.hash)
    holdsUnknown ||= child.holdsUnknown
    holdsHeld ||= child.holdsHeld
    holdsImaginaryUnit ||= child.holdsImaginaryUnit
    parts += child.parts
    height = Math.max(height, child.height)
  }
  sealed.hash = hash
  sealed.holdsUnknown = holdsUnknown
  sealed.holdsHeld = holdsHeld
  sealed.holdsImaginaryUnit = holdsImaginaryUnit
  sealed.parts = parts
  sealed.height = height + 1
  return sealed
}

/** A total order: by kind, then label, then children. */
export function order(a: Node, b: Node): number {
  if (a === b) return 0
  if (a.kind !== b.kind) return RANK[a.kind] - RANK[b.kind]
  if (a.kind === 'number' && b.kind === 'number') return a.value.compare(b.value)
  const [labelA, labelB] = [label(a), label(b)]
  if (labelA !== labelB) return labelA < labelB ? -1 : 1
  const [left, right] = [children(a), children(b)]
  for (let k = 0; k < left.length && k < right.length; k++) {
    const difference = order(left[k], right[k])
    if (difference !== 0) return difference
  }
  return left.length - right.length
}

export function equal(a: Node, b: Node): boolean {
  return a === b || (a.hash === b.hash && order(a, b) === 0)
}
