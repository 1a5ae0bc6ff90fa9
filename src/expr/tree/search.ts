import type { CallNode, FunctionName, Node } from '../node.js'
import { distinct } from './node-map.js'
import { children } from './structure.js'

/** Questions about what a node holds. The answers are kept with the node, so asking again is free. */

const NO_NAMES: ReadonlySet<string> = new Set()
const freeNames = new WeakMap<Node, ReadonlySet<string>>()

/** The names of the symbols on which the value depends. An operator depends on its own variable. */
export function freeSymbols(node: Node): ReadonlySet<string> {
  if (node.kind === 'number' || node.kind === 'constant') return NO_NAMES
  const names = freeNames.get(node) ?? collectFreeSymbols(node)
  freeNames.set(node, names)
  return names
}

function collectFreeSymbols(node: Node): ReadonlySet<string> {
  if (node.kind === 'symbol') return new Set([node.name])
  const [first, ...others] = children(node)
  const names = new Set(first ? freeSymbols(first) : [])
  if (node.kind === 'derivative' || node.kind === 'fractional') names.add(node.variable)
  else if ('variable' in node) names.delete(node.variable)
  for (const child of others) for (const name of freeSymbols(child)) names.add(name)
  return names
}

export const dependsOn = (node: Node, name: string): boolean => freeSymbols(node).has(name)

export const holdsUnknown = (node: Node): boolean => node.holdsUnknown

/** Calls `visit` on each part, outside in, and once only where a compound part is shared. `false` keeps it out of a part. */
export function walk(roots: Node | readonly Node[], visit: (node: Node) => unknown): void {
  const seen = new Set<Node>()
  const enter = (node: Node): void => {
    if (node.height > 1) {
      if (seen.has(node)) return
      seen.add(node)
    }
    if (visit(node) !== false) children(node).forEach(enter)
  }
  for (const root of 'kind' in roots ? [roots] : roots) enter(root)
}

/** The different parts of one kind, outside in. */
export function findAll<Kind extends Node['kind']>(
  roots: Node | readonly Node[],
  kind: Kind,
): Extract<Node, { kind: Kind }>[] {
  const found: Extract<Node, { kind: Kind }>[] = []
  walk(roots, (node) => {
    if (node.kind === kind) found.push(node as Extract<Node, { kind: Kind }>)
    return kind !== 'unknown' || node.holdsUnknown
  })
  return distinct(found)
}

/** The different calls of some functions. */
export function findCalls(roots: Node | readonly Node[], ...names: FunctionName[]): CallNode[] {
  return findAll(roots, 'call').filter(({ name }) => names.includes(name))
}

/** `stem`, or stem1, stem2, ...: the first that is free in none of the nodes. */
export function freshName(stem: string, nodes: readonly Node[]): string {
  for (let k = 0; ; k++) {
    const name = k === 0 ? stem : `${stem}${k}`
    if (!nodes.some((node) => dependsOn(node, name))) return name
  }
}
