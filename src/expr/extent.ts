import { checkLimit, LIMITS } from '../limits.js'
import type { Node } from './node.js'
import { children } from './structure.js'

interface Extent {
  /** Counted as they would be printed: a shared part counts each time. */
  readonly parts: number
  readonly height: number
}

const LEAF: Extent = { parts: 1, height: 1 }
const extents = new WeakMap<Node, Extent>()

function extentOf(node: Node): Extent {
  const inner = children(node)
  if (inner.length === 0) return LEAF
  const extent =
    extents.get(node) ??
    inner.map(extentOf).reduce((all, { parts, height }) => ({ parts: all.parts + parts, height: Math.max(all.height, height + 1) }), LEAF)
  extents.set(node, extent)
  return extent
}

/** Refuses a node, or so many `copies` of it, that a short text has blown up past what can be worked on. */
export function checkExtent(node: Node, copies = 1): Node {
  const { parts, height } = extentOf(node)
  checkLimit(height, LIMITS.height, 'levels of nesting', 'use fewer definitions inside each other')
  checkLimit(copies * parts, LIMITS.parts, 'parts once it is written out', 'use a smaller expression')
  return node
}
