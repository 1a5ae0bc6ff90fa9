/** The unknowns on earlier time levels, and a formula moved to them. As it stands, a formula is on the new level. */

import type { Node } from '../../../expr/node.js'
import { add, mul, ONE, sub, sym } from '../../../expr/tree/arithmetic.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { TIME } from '../form/form.js'
import { mapReads, read, unknownOf } from './reads.js'

export const OLD_TIME = 'old time#'
export const oldField = (k: number): string => `old${k}`
export const olderField = (k: number): string => `older${k}`
export const startField = (k: number): string => `start${k}`

/** The same formula on another level. */
export function onLevel(formula: Node, fieldOf: (k: number) => string, time: Node): Node {
  const moved = mapReads(formula, ({ field, offset }) => {
    const unknown = unknownOf(field)
    return unknown === undefined ? undefined : read(fieldOf(unknown), offset)
  })
  return substitute(moved, [[TIME, time]])
}

export const onOldLevel = (formula: Node): Node => onLevel(formula, oldField, sym(OLD_TIME))

/** A formula at the part `share` of the way from the old level to the new. */
export function between(formula: Node, share: Node): Node {
  const mixed = (next: Node, old: Node): Node => add(mul(share, next), mul(sub(ONE, share), old))
  const inUnknowns = mapReads(formula, ({ field, offset }) => {
    const unknown = unknownOf(field)
    return unknown === undefined ? undefined : mixed(read(field, offset), read(oldField(unknown), offset))
  })
  return substitute(inUnknowns, [[TIME, mixed(sym(TIME), sym(OLD_TIME))]])
}
