import type { Node } from '../node.js'
import { equal } from './structure.js'

/** A map in which equal nodes are one key. It iterates in the order of insertion. */
export class NodeMap<Value> implements Iterable<readonly [Node, Value]> {
  private readonly buckets = new Map<number, [Node, Value][]>()
  private readonly entries: [Node, Value][] = []

  constructor(entries: Iterable<readonly [Node, Value]> = []) {
    for (const [key, value] of entries) this.set(key, value)
  }

  get size(): number {
    return this.entries.length
  }

  has(key: Node): boolean {
    return this.find(key) !== undefined
  }

  get(key: Node): Value | undefined {
    return this.find(key)?.[1]
  }

  set(key: Node, value: Value): void {
    const known = this.find(key)
    if (known) {
      known[1] = value
      return
    }
    const entry: [Node, Value] = [key, value]
    const bucket = this.buckets.get(key.hash)
    if (bucket) bucket.push(entry)
    else this.buckets.set(key.hash, [entry])
    this.entries.push(entry)
  }

  /** The value at `key`, made on first use. */
  obtain(key: Node, make: () => Value): Value {
    const known = this.find(key)
    if (known) return known[1]
    const value = make()
    this.set(key, value)
    return value
  }

  keys(): Node[] {
    return this.entries.map(([key]) => key)
  }

  values(): Value[] {
    return this.entries.map(([, value]) => value)
  }

  [Symbol.iterator](): Iterator<readonly [Node, Value]> {
    return this.entries[Symbol.iterator]()
  }

  private find(key: Node): [Node, Value] | undefined {
    return this.buckets.get(key.hash)?.find(([candidate]) => equal(candidate, key))
  }
}

/** The nodes without repeats, in their order. */
export function distinct<T extends Node>(nodes: Iterable<T>): T[] {
  return new NodeMap(Array.from(nodes, (node) => [node, node] as const)).values()
}
