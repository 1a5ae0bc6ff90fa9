import { differentiate } from '../calculus/differentiate.js'
import { takeBranches } from '../calculus/switches.js'
import type { Node, Side } from '../node.js'
import { evaluate } from '../values/evaluate.js'
import { ifDefined, isZero, sym } from './arithmetic.js'
import { at, unknown } from './operators.js'
import { replace } from './rebuild.js'
import { dependsOn, freeSymbols } from './search.js'
import { equal } from './structure.js'
import { substitute } from './substitute.js'

/** Where a variable is put, and from which side it comes there. */
export interface Place {
  readonly variable: string
  readonly point: Node
  readonly side: Side
}

/** The value at a place. At 1/2+, a formula takes the branch that holds just past 1/2, and u(x) becomes u(1/2+). */
export function valueAt(root: Node, places: readonly Place[]): Node {
  const sided = places.reduce((node, place) => (place.side === 0 ? node : fromOneSide(node, place)), root)
  return substitute(
    sided,
    places.map(({ variable, point }) => [variable, point]),
  )
}

function fromOneSide(root: Node, place: Place): Node {
  const { variable, point, side } = place
  const branch = takeBranches(root, (part) => signBeside(part, place))
  return replace(branch, (node) => {
    if (!dependsOn(node, variable)) return node
    if (node.kind === 'fractional' || node.kind === 'derivative')
      return node.variable === variable ? at(node, variable, point, side) : undefined
    if (node.kind !== 'unknown') return undefined
    const sides = node.args.map((arg, k) => (equal(arg, sym(variable)) ? side : node.sides[k]))
    return unknown(node.name, node.variables, { ...node, sides })
  })
}

/** How many derivatives are asked for the sign of a switch that is zero at the point. */
const MOST_DERIVATIVES = 3

/** The sign close to the point, which is that of the first Taylor term that is not zero; 0 if it is not known. */
function signBeside(part: Node, { variable, point, side }: Place): number {
  for (let k = 0, slope = part; k <= MOST_DERIVATIVES; k++, slope = differentiate(slope, variable)) {
    const value = ifDefined(() => substitute(slope, [[variable, point]]))
    if (!value || value.holdsUnknown || freeSymbols(value).size > 0) return 0
    if (!isZero(value)) return side ** k * Math.sign(evaluate(value))
  }
  return 0
}
