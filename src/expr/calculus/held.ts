import type { Node } from '../node.js'
import { children } from '../structure.js'

/** A test of whether any part of a node passes `test`. Its answers are kept with the nodes. */
function anyPart(test: (node: Node) => boolean): (node: Node) => boolean {
  const answers = new WeakMap<Node, boolean>()
  const holds = (node: Node): boolean => {
    const answer = answers.get(node) ?? (test(node) || children(node).some(holds))
    answers.set(node, answer)
    return answer
  }
  return holds
}

/** A node whose value is not a formula in the values of its children: an operator, an integral, a sum, an unknown. */
export const isHeld = (node: Node): boolean => 'variable' in node || node.kind === 'unknown'

export const holdsHeld = anyPart(isHeld)

export const holdsImaginaryUnit = anyPart((node) => node.kind === 'constant' && node.name === 'i')
