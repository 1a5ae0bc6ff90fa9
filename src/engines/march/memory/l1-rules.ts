/** The L1 and L2-1sigma formulas as convolutions of the differences u_n - u_(n-1). */
import { compile } from '../../../compile/compile.js'
import { l1Factor, l1Weight, linearPart, quadraticPart } from '../../../derive/weights/l1.js'
import { LefflerError } from '../../../error.js'
import type { Node, OrderAt } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { sym } from '../../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { shortNumber } from '../../../wording.js'
import { type TimeGrid, timeAt } from '../time-grid.js'
import { type Quadrature, weightOfNode } from './convolution-memory.js'

/** An order as a function of its one variable, which refuses a value outside [0, 1]. */
export function checkedOrder(order: Node): (time: number) => number {
  const [variable] = freeSymbols(order)
  const kernel = compile(variable === undefined ? [] : [sym(variable)], [order])
  const [input, output] = [new Float64Array(1), new Float64Array(1)]
  return (time) => {
    input[0] = time
    kernel(input, output)
    const q = output[0]
    if (q >= -1e-14 && q <= 1 + 1e-14) return Math.max(0, Math.min(q, 1))
    const place = variable === undefined ? '' : ` at ${variable} = ${shortNumber(time)}`
    throw new LefflerError('problem', `the order ${toText(order)} is ${shortNumber(q)}${place}; keep it within [0, 1]`)
  }
}

/**
 * The order that goes with each cell, from cell 0 on. A `current` order is taken at the cell's end, and a `past` one at
 * its middle. For a `lag` order the cells count back from the present, and it is taken at the lag of their middle.
 */
export function cellOrders(
  { order, orderAt }: { readonly order: Node; readonly orderAt: OrderAt },
  grid: TimeGrid,
): (cell: number) => number {
  const orderOf = checkedOrder(order)
  if (orderAt === 'lag') return (cell) => orderOf((cell + 0.5) * grid.h)
  const back = orderAt === 'past' ? grid.h / 2 : 0
  return (cell) => orderOf(timeAt(grid, cell + 1) - back)
}

/** The order is a function of the lag, frozen at the middle of each cell. */
export function l1Rule(orderAt: (lag: number) => number, { steps, h }: TimeGrid): Quadrature {
  const weights = new Float64Array(steps + 1)
  for (let j = 0, last = Number.NaN, factor = 0; j < steps; j++) {
    const q = orderAt((j + 0.5) * h)
    if (q !== last) [last, factor] = [q, l1Factor(q, h)]
    weights[j] = factor * l1Weight(q, j)
  }
  return { weights }
}

/** c_k = A_k + B_(k+1) - B_k, except that the weight of the first difference lacks its B_(k+1) (Alikhanov 2015). */
export function l21SigmaRule(alpha: number, { steps, h }: TimeGrid): Quadrature {
  const factor = l1Factor(alpha, h)
  const A = (l: number): number => factor * linearPart(alpha, l)
  const B = new Float64Array(steps + 2).map((_, l) => factor * quadraticPart(alpha, l))
  const weights = B.subarray(1).map((next, k) => A(k) + next - B[k])
  return { weights, firstLead: A(0), start: weightOfNode(1, (n) => -B[n]) }
}
