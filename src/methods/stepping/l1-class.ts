/** Which terms the L1 schemes take, with or without a grid. */
import type { Operator } from '../../engines/march/form/operators.js'
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { HALF, mul, ONE, sub } from '../../expr/tree/arithmetic.js'
import { distinct } from '../../expr/tree/node-map.js'
import { dependsOn } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'

interface L1Term {
  readonly operators: readonly Operator[]
  readonly order: Node
  readonly height: number
  readonly source: Node
}

export function l1TermRefusal({ operators, order, height, source }: L1Term, variable: string): string | undefined {
  if (operators.length > 1 || operators.some(({ name }) => name !== 'caputo'))
    return `${toText(source)} is not a single Caputo derivative`
  if (height > 1) return `the order of ${toText(source)} is above 1`
  // There the kernel loses its singularity, while the scheme would keep a first derivative.
  if (operators[0]?.orderAt === 'lag' && evaluate(order, [[variable, 0]]) >= 1)
    return `the order of ${toText(source)} is 1 at the lag 0`
  return undefined
}

/** Alikhanov's formula holds at t_(n-1) + σ h, where σ = 1 - alpha/2. An equation with no derivative holds at t_n. */
export function sigmaFor(derivatives: readonly { readonly order: Node }[], variable: string, hasStart = true): Node {
  const [order, ...others] = distinct(derivatives.map((term) => term.order))
  if (order === undefined) return ONE
  if (others.length > 0 || dependsOn(order, variable) || !hasStart)
    throw new LefflerError(
      'unsupported',
      'l2-1sigma needs one constant order in each equation, and an initial value for each unknown; use the scheme l1',
    )
  return sub(ONE, mul(HALF, order))
}
