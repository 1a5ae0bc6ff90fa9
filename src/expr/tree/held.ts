import type { Node } from '../node.js'

/** A node whose value is not a formula in the values of its children: an operator, an integral, a sum, an unknown. */
export const isHeld = (node: Node): boolean => 'variable' in node || node.kind === 'unknown'

export const holdsHeld = (node: Node): boolean => node.holdsHeld

export const holdsImaginaryUnit = (node: Node): boolean => node.holdsImaginaryUnit
