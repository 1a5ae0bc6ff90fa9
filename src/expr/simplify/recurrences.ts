import { expandIfSmall } from '../algebra/expand.js'
import type { CallNode, Node } from '../node.js'
import { add, div, isOne, mul, num, pow, productOf, sub, sumOf, wholeValue } from '../tree/arithmetic.js'
import { call } from '../tree/call.js'
import { NodeMap } from '../tree/node-map.js'
import { replace } from '../tree/rebuild.js'
import { findCalls } from '../tree/search.js'
import { equal } from '../tree/structure.js'

/** Functions that a recurrence links are written through one member of their family, so that they can cancel. */

const MOST_STEPS = 40
/** Each is compared with each. */
const MOST_MEMBERS = 200

interface Recurrence {
  readonly name: CallNode['name']
  /** The number of steps from `anchor` to `member`, if they are of one family. */
  steps(member: CallNode, anchor: CallNode): Node | undefined
  through(member: CallNode, anchor: CallNode, steps: number): Node
}

const range = (count: number): Node[] => Array.from({ length: count }, (_, k) => num(k))

const RECURRENCES: readonly Recurrence[] = [
  {
    // Γ(x + n) = x (x + 1) ... (x + n - 1) Γ(x). A whole argument may be a pole.
    name: 'gamma',
    steps: ({ args: [x] }, anchor) => (wholeValue(x) === undefined ? sub(x, anchor.args[0]) : undefined),
    through: (_, anchor, steps) => productOf([anchor, ...range(steps).map((k) => add(anchor.args[0], k))]),
  },
  {
    // E_{a,b}(z) = 1/Γ(b) + z E_{a,a+b}(z).
    name: 'ml',
    steps({ args: [a, b, g, z] }, { args }) {
      const isKin = isOne(g) && isOne(args[2]) && equal(a, args[0]) && equal(z, args[3])
      return isKin ? div(expandIfSmall(sub(args[1], b)), a) : undefined
    },
    through({ args: [a, b, , z] }, anchor, steps) {
      const first = range(steps).map((k) => div(pow(z, k), call('gamma', add(b, mul(k, a)))))
      return add(sumOf(first), mul(pow(z, num(steps)), anchor))
    },
  },
]

function align(root: Node, { name, steps, through }: Recurrence): Node {
  const members = findCalls(root, name)
  if (members.length > MOST_MEMBERS) return root
  const changes = new NodeMap<Node>()
  for (const member of members) {
    let furthest = 0
    for (const anchor of members) {
      const count = wholeValue(expandIfSmall(steps(member, anchor) ?? num(0))) ?? 0
      if (count <= furthest || count > MOST_STEPS) continue
      furthest = count
      changes.set(member, through(member, anchor, count))
    }
  }
  return changes.size === 0 ? root : replace(root, (node) => changes.get(node))
}

export const alignRecurrences = (root: Node): Node => RECURRENCES.reduceRight(align, root)
