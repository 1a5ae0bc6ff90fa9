import { type Assumptions, less } from '../algebra/assumptions.js'
import type { Node } from '../node.js'
import { sym } from '../tree/arithmetic.js'
import { equal } from '../tree/structure.js'
import { asLine, gather, takeBranches } from './switches.js'

/** A function as the two formulas that it has on either side of one point. */
interface Split {
  readonly point: Node
  readonly before: Node
  readonly after: Node
}

/** Splits at one kink or jump whose place is known, and is accepted by `isWanted`. */
export function splitAtSwitch(
  node: Node,
  variable: string,
  assumptions: Assumptions,
  isWanted: (point: Node) => boolean,
): Split | undefined {
  for (const part of gather(node, variable)) {
    const point = asLine(part, variable)?.zero
    if (!point || !isWanted(point)) continue
    const [before, after] = [less(sym(variable), point), less(point, sym(variable))].map((side) => {
      const known = assumptions.binding(variable).with(side)
      return takeBranches(node, (each) => Math.trunc(known.sign(each) / 2))
    })
    if (!equal(before, node) && !equal(after, node)) return { point, before, after }
  }
  return undefined
}
