/** The order of a formula in time, and the constant of its leading error. */
import { consistencyOrder, errorConstant, type Generating, gearGenerating } from '../../derive/weights/generating.js'
import type { Family } from '../../engines/plan.js'
import type { Node } from '../../expr/node.js'
import { add, div, HALF, mul, num, ONE, sub, TWO } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { unknown } from '../../expr/tree/operators.js'
import { replace } from '../../expr/tree/rebuild.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { zeta } from '../../special/zeta.js'
import { highestOf, type Order } from './orders.js'

export interface Accuracy {
  /** The order of convergence, for a smooth solution. */
  readonly order: Node
  /** What it multiplies depends on the family. */
  readonly constant: Node
}

/** The language has no ζ, so it stands as an unspecified function. */
export const zetaOf = (argument: Node): Node => unknown('zeta', ['s'], { args: [argument] })

/** The value of an expression that may hold ζ; undefined if it holds a symbol. */
export function numberOf(root: Node): number | undefined {
  if (freeSymbols(root).size > 0) return undefined
  return evaluate(replace(root, (node) => (node.kind === 'unknown' ? num(zeta(evaluate(node.args[0]))) : undefined)))
}

/** The relative error in the frequency ω of an undamped oscillator is this times (ω h)². */
const FREQUENCY_ERRORS = { newmark: num(-1, 12), heun: num(1, 24), 'heun-published': num(1, 6) }

/** `orders` are those of the terms; for `adams`, those of the integrals that its rules take. */
export function accuracyOf(family: Family, orders: readonly Order[]): Accuracy {
  const { order: a, height } = highestOf(orders)
  switch (family.name) {
    case 'multistep':
      return multistepAccuracy(family.generating, a)
    case 'adams':
      return adamsAccuracy(orders)
    case 'l1':
      return l1Accuracy(a)
    case 'l2-1sigma':
      return { order: TWO, constant: mul(num(1, 8), a, sub(TWO, a)) }
    case 'explicit':
      return { order: ONE, constant: height === 1 ? HALF : ONE }
    case 'wave-l1':
    case 'wave-grunwald':
      if (height === 2) return { order: TWO, constant: num(1, 12) }
      return family.name === 'wave-l1' ? l1Accuracy(sub(TWO, a)) : multistepAccuracy(gearGenerating(1), sub(TWO, a))
    default:
      return { order: oscillatorOrder(family.name, family.generating, orders), constant: FREQUENCY_ERRORS[family.name] }
  }
}

/** d(e^-h) = h (1 + c h^p + ...), so its power a is h^a (1 + a c h^p + ...). */
function multistepAccuracy(generating: Generating, a: Node): Accuracy {
  return { order: num(consistencyOrder(generating)), constant: mul(a, num(errorConstant(generating))) }
}

/** From the expansion of the weights' generating function, a polylogarithm, about z = 1. */
function l1Accuracy(a: Node): Accuracy {
  const constant = div(zetaOf(sub(a, ONE)), call('gamma', sub(TWO, a)))
  return { order: sub(TWO, a), constant: freeSymbols(a).size === 0 && evaluate(a) === 1 ? num(-1, 2) : constant }
}

/** Up to the order 1 the predictor's error leads, as the corrector's newest weight passes it on. Above, the corrector's. */
function adamsAccuracy(orders: readonly Order[]): Accuracy {
  const [least] = orders.filter(({ height }) => height > 0).sort((a, b) => a.height - b.height)
  if (least === undefined || least.height > 1) return { order: TWO, constant: num(1, 12) }
  return { order: add(ONE, least.order), constant: div(num(-1, 2), call('gamma', add(TWO, least.order))) }
}

/** With no starting weights a damping term of order b allows 3 - b; and 2 - b if it acts on a first-order predictor. */
function oscillatorOrder(name: string, generating: Generating, orders: readonly Order[]): Node {
  const bounds = orders
    .filter(({ height }) => !Number.isInteger(height) || height < 0)
    .flatMap(({ order, height }): Order[] => {
      const [p, most] = [consistencyOrder(generating), name === 'heun-published' && height < 1 ? 2 : 3]
      return [
        { order: num(p), height: p },
        { order: sub(num(most), order), height: most - height },
      ]
    })
  return bounds.reduce((best, next) => (next.height < best.height ? next : best), { order: TWO, height: 2 }).order
}
