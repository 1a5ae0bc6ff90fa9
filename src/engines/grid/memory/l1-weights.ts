/** The L1 and L2-1sigma rules on the differences between levels. */
import { l1Factor, l1Weight, quadraticPart } from '../../../derive/weights/l1.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { exponentialRates, kernelWeights } from '../../../numeric/quadrature/exponential-sum.js'
import type { Operator } from '../../march/form/operators.js'
import { cellOrders, checkedOrder, l1Rule, l21SigmaRule } from '../../march/memory/l1-rules.js'
import type { TimeGrid } from '../../march/time-grid.js'
import { endingAt, LOW_ORDER_ACCURACY, tailOf, type Weights } from './weights.js'

/** With a variable order, the lag from which exponentials take over. */
const REACH = 4

/** The mean of exp(-s r) over the cell from 0 to 1. */
const cellMean = (s: number): number => (s === 0 ? 1 : -Math.expm1(-s) / s)

export function l1MemoryWeights({ order, orderAt }: Operator, grid: TimeGrid): Weights {
  const orderOf = checkedOrder(order)
  const varies = freeSymbols(order).size > 0
  if (varies && orderAt !== 'lag') return variableWeights(cellOrders({ order, orderAt }, grid), orderAt, grid)
  const weights = l1Rule(orderOf, grid).weights.subarray(0, grid.steps)
  const factor = (s: number): number => grid.h ** -orderOf(0) * cellMean(s)
  return {
    at: (n, k) => weights[n - k],
    pinned: 0,
    // An order that varies with the lag gives no power kernel.
    tail: varies ? endingAt(grid.steps + 1) : tailOf({ mu: 1 - orderOf(0), weights, factor }, LOW_ORDER_ACCURACY),
  }
}

/** The rates do not depend on the order. A `current` one weighs the states as they are read, a `past` one the inputs. */
function variableWeights(orderIn: (input: number) => number, orderAt: 'current' | 'past', grid: TimeGrid): Weights {
  const { h, steps } = grid
  const rates = exponentialRates(REACH, Math.max(steps, 2 * REACH), 10 * LOW_ORDER_ACCURACY)
  const gains = rates.values.map((s) => cellMean(s) * Math.exp(-s * REACH))
  const ofOrder = (input: number): Float64Array => {
    const q = orderIn(input)
    const scale = h ** -q
    return kernelWeights(rates, 1 - q).map((weight) => scale * weight)
  }
  const [readout, intake] = orderAt === 'current' ? [ofOrder, () => gains] : [() => gains, ofOrder]
  return {
    at(n, k) {
      const q = orderIn(orderAt === 'current' ? n : k)
      return l1Factor(q, h) * l1Weight(q, n - k)
    },
    pinned: 0,
    tail: { reach: REACH, rates: rates.values, readout, intake },
  }
}

export function l21SigmaMemoryWeights(alpha: number, grid: TimeGrid): Weights {
  const weights = l21SigmaRule(alpha, grid).weights.subarray(0, grid.steps)
  const scale = grid.h ** -alpha
  // The linear part is the kernel's mean over a cell, and the quadratic part its first moment.
  const factor = (s: number): number => {
    const mean = (2 * Math.sinh(s / 2)) / s
    return scale * Math.exp((s * (alpha - 1)) / 2) * (mean - cellMean(s) * (Math.cosh(s / 2) - mean))
  }
  return {
    at: (n, k) => weights[n - k] - (k === 0 ? l1Factor(alpha, grid.h) * quadraticPart(alpha, n + 1) : 0),
    pinned: 1,
    tail: tailOf({ mu: 1 - alpha, weights, factor }, LOW_ORDER_ACCURACY),
  }
}
