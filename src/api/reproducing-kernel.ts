import { deriveKernel } from '../derive/reproducing-kernel/derive.js'
import { readSpace, type SobolevSpace, X, Y } from '../derive/reproducing-kernel/space.js'
import { ONE, sym, ZERO } from '../expr/arithmetic.js'
import { comparison, piecewise } from '../expr/call.js'
import type { Branch, Node } from '../expr/node.js'
import { substitute } from '../expr/substitute.js'
import { readOptions, whole } from '../methods/options.js'
import { kernelToLatex, kernelToText } from '../render/reproducing-kernel.js'
import { INTERVAL, statements } from './exact-options.js'
import { Expr, type ExprLike } from './expr.js'
import { nodeOf } from './values.js'

export interface ReproducingKernelOptions {
  /** The default is [0, 1]. An end may be symbolic, and the second `'inf'`. */
  readonly interval?: readonly [ExprLike, ExprLike]
  /** Homogeneous conditions that cut out a subspace, such as `"u(0) = 0; u(1) + 2*u'(1) = 0"`. */
  readonly conditions?: string | readonly string[]
  /** As many functionals as the order, such as `"u(0); u(1)"`. By default, the derivatives at the start. */
  readonly anchors?: string | readonly string[]
}

const ORDER = whole('', 1, { most: 32 })
const OPTIONS = { interval: INTERVAL, conditions: statements(''), anchors: statements('') }

/** A symmetric function K(x, y), with <u, K(x, .)> = u(x) for every u of its space. */
export class ReproducingKernel {
  /** The polynomials for y <= x, each with its region: one, unless a condition or an anchor takes an inner point. */
  readonly branches: readonly { readonly where: Expr; readonly formula: Expr }[]
  /** The whole kernel, as a piecewise function of x and y. */
  readonly expression: Expr
  readonly #branches: readonly Branch[]

  /** @internal */
  constructor(space: SobolevSpace) {
    this.#branches = deriveKernel(space).map(({ xPiece, yPiece, formula }) => ({
      when: regionOf(space.breaks.slice(1, -1), xPiece, yPiece),
      value: formula,
    }))
    this.branches = this.#branches.map(({ when, value }) => ({ where: new Expr(when), formula: new Expr(value) }))
    const all = [
      ...this.#branches,
      ...this.#branches.map(({ when, value }) => ({ when: mirrored(when), value: mirrored(value) })),
    ]
    this.expression = new Expr(piecewise(all.slice(0, -1), all[all.length - 1].value))
  }

  /** K at a point, exactly. */
  at(x: ExprLike, y: ExprLike): Expr {
    return new Expr(
      substitute(nodeOf(this.expression), [
        [X, nodeOf(x, X)],
        [Y, nodeOf(y, Y)],
      ]),
    )
  }

  toString(): string {
    return kernelToText(this.#branches)
  }

  /** For math mode. */
  toLatex(): string {
    return kernelToLatex(this.#branches)
  }
}

/**
 * The kernel of W^order, the functions whose derivative of that order is square integrable, derived exactly for
 *
 *     <u, v> = sum over the anchors of l(u) l(v) + integral of u^(order) v^(order).
 *
 *     reproducingKernel(2, { conditions: 'u(0) = 0' }).at('1/2', '1/4')   // 53/384
 */
export function reproducingKernel(order: number, options?: ReproducingKernelOptions): ReproducingKernel {
  const { interval = [ZERO, ONE], anchors, conditions = [] } = readOptions(OPTIONS, options, 'reproducingKernel')
  return new ReproducingKernel(readSpace(ORDER.read(order, 'the order'), interval, anchors, conditions))
}

const mirrored = (node: Node): Node =>
  substitute(node, [
    [X, sym(Y)],
    [Y, sym(X)],
  ])

/** The chain y <= x, with the cuts that bound the piece of each. */
function regionOf(cuts: readonly Node[], xPiece: number, yPiece: number): Node {
  const between = cuts.slice(yPiece, xPiece).filter((_, k, list) => k === 0 || k === list.length - 1)
  const chain = [cuts[yPiece - 1], sym(Y), ...between, sym(X), cuts[xPiece]].filter((node) => node !== undefined)
  return comparison(chain, new Array(chain.length - 1).fill('<='))
}
