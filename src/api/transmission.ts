import { analyseSymbol, type TransmissionOf } from '../derive/transmission/index.js'
import { LefflerError } from '../error.js'
import type { Node } from '../expr/node.js'
import { dependsOn } from '../expr/tree/search.js'
import { substitute } from '../expr/tree/substitute.js'
import { evaluateComplex } from '../expr/values/evaluate-complex.js'
import { readOptions, whole } from '../methods/options.js'
import type { Complex } from '../number/complex.js'
import { exactList } from './arguments/options.js'
import { nodeOf, SET } from './arguments/values.js'
import { Expr, type ExprLike } from './expr.js'

export interface TransmissionOptions {
  /** The inner normal of the half-space, of any length. By default it points along the last axis. */
  readonly normal?: readonly ExprLike[]
  /** Values for the constants of the symbol. */
  readonly set?: Readonly<Record<string, ExprLike>>
  /** The full condition is tried up to the derivatives of this order. The default is 6. */
  readonly derivatives?: number
}

/** Each quantity has its closed form, and its value as `re` and `im`. */
export type Transmission = TransmissionOf<Complex & { readonly exact: Expr }>

export const TRANSMISSION_OPTIONS = {
  normal: exactList('the inner normal; by default along the last axis', 'X,Y,...'),
  derivatives: whole('try the full condition up to derivatives of this order (6)', 6, { most: 12 }),
}

/**
 * The boundary exponents of the operator with a homogeneous, strongly elliptic symbol, and the constants of its Green
 * formulas. The symbol is written in `xi`, or in `xi1`, `xi2`, ..., and `r` is their length.
 *
 *     transmission('r + i*xi2', { normal: [0, 1] }).mu.exact   // 3/4
 */
export function transmission(symbol: ExprLike, options?: TransmissionOptions): Transmission {
  return transmissionOf(readTransmission(symbol, options))
}

export function transmissionOf(analysis: TransmissionOf<Node>): Transmission {
  const valued = (node: Node): Transmission['mu'] => ({ exact: new Expr(node), ...evaluateComplex(node) })
  const { order, rotation, mu, muPrime, s0, C, H } = analysis
  return {
    ...analysis,
    order: valued(order),
    rotation: valued(rotation),
    mu: valued(mu),
    muPrime: valued(muPrime),
    s0: valued(s0),
    C: valued(C),
    H: H && valued(H),
  }
}

export function readTransmission(symbol: unknown, options: unknown): TransmissionOf<Node> {
  const { normal, derivatives, set } = readOptions({ ...TRANSMISSION_OPTIONS, set: SET }, options, 'transmission')
  const typed = nodeOf(symbol)
  const unused = [...set.keys()].find((name) => !dependsOn(typed, name))
  if (unused) throw new LefflerError('problem', `the symbol has no constant ${unused}; check the name`)
  return analyseSymbol(substitute(typed, set), normal, derivatives)
}
