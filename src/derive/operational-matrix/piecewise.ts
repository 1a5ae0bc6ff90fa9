/** Bases on an even mesh. Their matrices are differences of the powers k^(mu + 1), over Gamma(mu + 2). */

import type { Node } from '../../expr/node.js'
import { Indeterminates } from '../../expr/polynomial/indeterminates.js'
import { add, div, mul, neg, num, ONE, pow, sub, TWO, ZERO } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { rational } from '../../number/rational.js'
import {
  constants,
  type ExactMatrix,
  type PowerOperator,
  productOfMatrices,
  rationalInverse,
  squareOf,
} from './matrix.js'

/** Gamma(mu + 2) times J^mu of the unit ramp, k cells after its foot. */
const ramp = (k: number, mu: Node): Node => (k <= 0 ? ZERO : pow(num(k), add(mu, ONE)))

const secondDifference = (k: number, mu: Node): Node =>
  add(ramp(k + 1, mu), neg(mul(TWO, ramp(k, mu))), ramp(k - 1, mu))

function factorOn(cells: number, { mu, length }: PowerOperator): Node {
  return div(pow(div(length, num(cells)), mu), call('gamma', add(mu, TWO)))
}

/** Entry (i, k) is the operator on hat i at node k: the product-trapezoidal weights (Li 2014), or those of L1. */
export function hatMatrix(size: number, operator: PowerOperator): ExactMatrix {
  const { mu, lowest } = operator
  const ofConstant = (k: number): Node => (lowest > 0 || k === 0 ? ZERO : mul(add(mu, ONE), pow(num(k), mu)))
  const inner = blockPulseMatrix(size, operator).entries
  const entry = (i: number, k: number): Node =>
    i > 0 ? inner[i][k] : add(ofConstant(k), sub(ramp(k - 1, mu), ramp(k, mu)))
  return { factor: factorOn(size - 1, operator), entries: squareOf(size, entry) }
}

/** Entry (i, j) is the average over cell j of the operator on pulse i. */
export function blockPulseMatrix(size: number, operator: PowerOperator): ExactMatrix {
  const differences = Array.from({ length: size }, (_, k) => secondDifference(k, operator.mu))
  return { factor: factorOn(size, operator), entries: squareOf(size, (i, j) => differences[j - i] ?? ZERO) }
}

/**
 * The powers 0 to `degree` of the place in each block, block after block: Phi F Phi^-1, where F is the matrix of the
 * block pulses and Phi samples the basis at their middles (Hou, Qin and Yang 2012).
 */
export function hybridMatrix(size: number, degree: number, operator: PowerOperator): ExactMatrix {
  const perBlock = degree + 1
  const table = new Indeterminates()
  const pulses = blockPulseMatrix(size, operator)
  const samples = squareOf(perBlock, (m, j) => rational(2 * j + 1, 2 * perBlock).pow(m))
  const [phi, inverse] = [constants(samples), constants(rationalInverse(samples))]
  const blocks = Array.from({ length: size / perBlock }, (_, lag) => {
    const f = squareOf(perBlock, (i, j) => table.fromNode(pulses.entries[i][lag * perBlock + j]))
    return productOfMatrices(table, phi, f, inverse).map((row) => row.map((entry) => table.toNode(entry)))
  })
  const entry = (i: number, j: number): Node =>
    blocks[Math.floor(j / perBlock) - Math.floor(i / perBlock)]?.[i % perBlock][j % perBlock] ?? ZERO
  return { factor: pulses.factor, entries: squareOf(size, entry) }
}
