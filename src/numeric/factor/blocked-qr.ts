import { blockAt, workspace } from '../../backends/wasm/workspace.js'
import type { Matrix } from '../matrix.js'
import { makeReflector, reflect } from './householder.js'

const PANEL = 16

/**
 * Householder QR without pivoting, in place, of the tall matrix whose columns are the rows of `factors`. The reflections
 * of a panel reach the other columns together, by matrix products (Bischof and Van Loan 1987). False without WASM.
 */
export function triangulateByBlocks(factors: Matrix, taus: Float64Array): boolean {
  const { rows: count, columns: height } = factors
  const startV = count * height
  const startW = startV + PANEL * height
  const space = workspace(startW + count * PANEL)
  if (!space) return false
  const { data } = space
  data.set(factors.data)
  for (let first = 0; first < count; first += PANEL) {
    const end = Math.min(first + PANEL, count)
    const length = height - first
    data.fill(0, startV, startW + count * PANEL)
    for (let k = first; k < end; k++) {
      const v = data.subarray(k * height + k, (k + 1) * height)
      taus[k] = makeReflector(v)
      for (let j = k + 1; j < end; j++) reflect(v, taus[k], data, j * height + k)
      const place = startV + (k - first) * (length + 1)
      data.set(v, place)
      data[place] = 1
    }
    if (end === count) break
    // W holds the products with V: first of V itself, then of the other columns.
    const [v, vTransposed] = [blockAt(startV, length), blockAt(startV, length, true)]
    const [others, shares] = [blockAt(end * height + first, height), blockAt(startW + PANEL * PANEL, PANEL)]
    space.addProduct(blockAt(startW, PANEL), v, vTransposed, PANEL, PANEL, length, 1)
    space.addProduct(shares, others, vTransposed, count - end, PANEL, length, 1)
    chainShares(data.subarray(startW, startW + (count - first) * PANEL), taus.subarray(first, end))
    space.addProduct(others, shares, v, count - end, length, PANEL, -1)
  }
  factors.data.set(data.subarray(0, startV))
  return true
}

/** Reflection k takes y_k v_k off a column c, where y_k = tau_k (c . v_k - the sum over j < k of y_j v_j . v_k). */
function chainShares(w: Float64Array, taus: Float64Array): void {
  for (let row = PANEL * PANEL; row < w.length; row += PANEL)
    for (let k = 0; k < PANEL; k++) {
      let sum = w[row + k]
      for (let j = 0; j < k; j++) sum -= w[row + j] * w[k * PANEL + j]
      w[row + k] = taus[k] * sum
    }
}
