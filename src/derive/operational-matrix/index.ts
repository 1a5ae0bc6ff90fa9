import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { neg, num, sym, wholeValue } from '../../expr/tree/arithmetic.js'
import { comparison } from '../../expr/tree/call.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { freeSymbols, freshName } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { checkLimit } from '../../limits.js'
import { orderUnderAssumptions } from '../../problem/traits/symbolic-orders.js'
import type { Family } from './families.js'
import type { ExactMatrix, PowerOperator } from './matrix.js'
import { blockPulseMatrix, hatMatrix, hybridMatrix } from './piecewise.js'
import { polynomialMatrix } from './polynomials.js'

export type BasisName = Family | 'hat' | 'block-pulse' | 'hybrid'

export interface MatrixRequest {
  readonly basis: BasisName
  readonly operator: 'fracint' | 'caputo' | 'rl'
  readonly alpha: Node
  /** The number of basis functions. */
  readonly size: number
  /** Of `hybrid`, in each block. */
  readonly degree: number
  readonly length: Node
  /** Comparisons that place a symbolic order. With none it is taken below 1. */
  readonly assumptions: readonly Node[]
}

export interface DerivedMatrix extends ExactMatrix {
  readonly request: MatrixRequest
  /** For a derivative of symbolic order: the range in which the matrix holds. */
  readonly assumption?: Node
}

/** The most functions: a few seconds' work. */
const MOST_SIZE = { piecewise: 256, rational: 64, symbolic: 16 }

export function deriveMatrix(request: MatrixRequest): DerivedMatrix {
  const { operator, alpha, length, assumptions } = request
  const isSymbolic = freeSymbols(alpha).size > 0
  const stated = assumptions.map((chain) => ({ comparison: chain, implied: false }))
  const value = !isSymbolic ? evaluate(alpha) : stated.length > 0 ? orderUnderAssumptions(alpha, stated) : 0.25
  if (!(value > 0 && value <= 1000))
    throw new LefflerError('problem', `the order ${toText(alpha)} is outside (0, 1000]; the operator gives its sign`)
  const isCaputo = operator === 'caputo' || (operator === 'rl' && wholeValue(alpha) !== undefined)
  const lowest = isCaputo ? Math.ceil(value) : 0
  const bound = operator === 'fracint' ? undefined : orderBound(request, isCaputo, value)
  // Any other order than a fraction is worked as a plain symbol, in which the entries are rational.
  const name = freshName('alpha', [length])
  const order = alpha.kind === 'number' ? alpha : sym(name)
  const { factor, entries } = matrixIn(request, { mu: operator === 'fracint' ? order : neg(order), lowest, length })
  const restored = new NodeMap<Node>()
  const restore = (node: Node): Node => restored.obtain(node, () => substitute(node, [[name, alpha]]))
  const range = isCaputo
    ? comparison([num(lowest - 1), alpha, num(lowest)], ['<', '<='])
    : bound && comparison([num(0), alpha, num(bound)], ['<', '<'])
  return {
    request,
    factor: restore(factor),
    entries: entries.map((row) => row.map(restore)),
    assumption: isSymbolic && range ? range : undefined,
  }
}

/** Refuses a derivative that has no matrix in the basis. It gives the bound on a Riemann-Liouville order. */
function orderBound({ basis, operator, alpha }: MatrixRequest, isCaputo: boolean, value: number): number | undefined {
  const refusal = (cause: string, cure: string): LefflerError => new LefflerError('unsupported', `${cause}; ${cure}`)
  const jumps = basis === 'block-pulse' || basis === 'hybrid'
  if (jumps && (operator === 'caputo' || value >= 1))
    throw refusal(`${basis} functions jump, and have no such derivative`, 'use rl with an order below 1')
  if (basis === 'hat' && !(isCaputo && value <= 1))
    throw refusal('this derivative of a hat function is infinite at a node', 'use caputo with an order up to 1')
  if (isCaputo) return undefined
  const bound = basis === 'chebyshev' ? 0.5 : 1
  if (value < bound) return bound
  throw refusal(
    `rl of order ${toText(alpha)} is too singular to project on this basis`,
    `use caputo, or an order below ${bound}`,
  )
}

function matrixIn({ basis, size, degree }: MatrixRequest, operator: PowerOperator): ExactMatrix {
  const limit = (most: number): void => checkLimit(size, most, 'basis functions', 'lower size')
  limit(MOST_SIZE.piecewise)
  switch (basis) {
    case 'hat':
      if (size < 2) throw new LefflerError('problem', 'one cell has two hat functions; give a size of 2 or more')
      return hatMatrix(size, operator)
    case 'block-pulse':
      return blockPulseMatrix(size, operator)
    case 'hybrid':
      if (size % (degree + 1) !== 0)
        throw new LefflerError(
          'problem',
          `a block of degree ${degree} has ${degree + 1} functions; give a size that is a multiple of that`,
        )
      return hybridMatrix(size, degree, operator)
    default:
      limit(operator.mu.kind === 'number' ? MOST_SIZE.rational : MOST_SIZE.symbolic)
      return polynomialMatrix(basis, size, operator)
  }
}
