import { collect, expandIfSmall } from '../algebra/expand.js'
import type { CompareNode, Node } from '../node.js'
import { div, isZero, mul, neg, num, ONE, sub, ZERO } from '../tree/arithmetic.js'
import { comparison } from '../tree/call.js'
import { distinct } from '../tree/node-map.js'
import { replace } from '../tree/rebuild.js'
import { dependsOn, walk } from '../tree/search.js'

/** The expressions at whose change of sign this node itself has a kink or a jump. */
export function switchesOf(node: Node): readonly Node[] {
  if (node.kind === 'compare') return node.relations.map((_, k) => sub(node.operands[k + 1], node.operands[k]))
  if (node.kind !== 'call') return []
  if (node.name === 'min' || node.name === 'max') return [sub(node.args[0], node.args[1])]
  return node.name === 'abs' || node.name === 'sign' ? node.args : []
}

/** What `pick` finds in the parts of `root`, as far as it holds `variable` and no variable bound inside `root`. */
export function gather(root: Node, variable: string, pick: (node: Node) => readonly Node[] = switchesOf): Node[] {
  const found: Node[] = []
  walk(root, (node) => {
    const isBinder = 'variable' in node && node.kind !== 'fractional' && node.kind !== 'derivative'
    if (!isBinder) found.push(...pick(node))
    else found.push(...gather(node.operand, variable, pick).filter((part) => !dependsOn(part, node.variable)))
    return !isBinder
  })
  return distinct(found.filter((part) => dependsOn(part, variable)))
}

/** The slope and the zero of slope (variable - zero), if the node has that form. */
export function asLine(node: Node, variable: string): { slope: Node; zero: Node } | undefined {
  const terms = collect(expandIfSmall(node), variable)
  const slope = terms.find(({ kernel }) => kernel.kind === 'symbol')?.coefficient
  const offset = terms.find(({ kernel }) => kernel.kind === 'number')?.coefficient ?? ZERO
  return slope && terms.length === (isZero(offset) ? 1 : 2) ? { slope, zero: neg(div(offset, slope)) } : undefined
}

/** Takes the branch of each switch to which `signOf` gives a sign. Operators look elsewhere, and are left alone. */
export function takeBranches(root: Node, signOf: (part: Node) => number): Node {
  const visit = (tree: Node): Node =>
    replace(tree, (node) => {
      if ('variable' in node) return node
      const signs = switchesOf(node).map((part) => Math.sign(signOf(part)) || 0)
      if (node.kind === 'compare') return signs.includes(-1) ? ZERO : withoutTrueEnds(node, signs)
      if (node.kind !== 'call' || !signs[0]) return undefined
      if (node.name === 'sign') return num(signs[0])
      if (node.name === 'abs') return mul(num(signs[0]), visit(node.args[0]))
      return visit(node.args[signs[0] > 0 === (node.name === 'max') ? 0 : 1])
    })
  return visit(root)
}

function withoutTrueEnds({ operands, relations }: CompareNode, signs: readonly number[]): Node {
  const [first, last] = [signs.indexOf(0), signs.lastIndexOf(0)]
  return first < 0 ? ONE : comparison(operands.slice(first, last + 2), relations.slice(first, last + 1))
}
