import { checkLimit, LIMITS } from '../../limits.js'
import type { Node } from '../node.js'

/** Refuses a node, or so many `copies` of it, that a short text has blown up past what can be worked on. */
export function checkExtent(node: Node, copies = 1): Node {
  const { parts, height } = node
  checkLimit(height, LIMITS.height, 'levels of nesting', 'use fewer definitions inside each other')
  checkLimit(copies * parts, LIMITS.parts, 'parts once it is written out', 'use a smaller expression')
  return node
}
