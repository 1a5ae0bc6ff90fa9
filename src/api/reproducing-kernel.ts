import { kernelBranches, wholeKernel } from '../derive/reproducing-kernel/regions.js'
import { readSpace, type SobolevSpace, X, Y } from '../derive/reproducing-kernel/space.js'
import type { Branch } from '../expr/node.js'
import { ONE, ZERO } from '../expr/tree/arithmetic.js'
import { substitute } from '../expr/tree/substitute.js'
import { AS_GIVEN, readBy, readOptions, recordOf, whole } from '../methods/options.js'
import { kernelToLatex, kernelToText } from '../render/results/reproducing-kernel.js'
import { INTERVAL, readTexts } from './arguments/options.js'
import { nodeOf, nodesByName } from './arguments/values.js'
import { Expr, type ExprLike } from './expr.js'

export interface ReproducingKernelOptions {
  /** The default is [0, 1]. An end may be symbolic, and the second `'inf'`. */
  readonly interval?: readonly [ExprLike, ExprLike]
  /** Homogeneous conditions that cut out a subspace, such as `"u(0) = 0; u(1) + 2*u'(1) = 0"`. */
  readonly conditions?: string | readonly string[]
  /** As many functionals as the order, such as `"u(0); u(1)"`. By default, the derivatives at the start. */
  readonly anchors?: string | readonly string[]
}

const ORDER = whole('', 1, { most: 32 })
const OPTIONS = { interval: INTERVAL, conditions: readBy(readTexts), anchors: readBy(readTexts) }

/** A symmetric function K(x, y), with <u, K(x, .)> = u(x) for every u of its space. */
export class ReproducingKernel {
  /** The polynomials for y <= x, each with its region: one, unless a condition or an anchor takes an inner point. */
  readonly branches: readonly { readonly where: Expr; readonly formula: Expr }[]
  /** The whole kernel, as a piecewise function of x and y. */
  readonly expression: Expr
  readonly #branches: readonly Branch[]

  /** @internal */
  constructor(space: SobolevSpace) {
    this.#branches = kernelBranches(space)
    this.branches = this.#branches.map(({ when, value }) => ({ where: new Expr(when), formula: new Expr(value) }))
    this.expression = new Expr(wholeKernel(this.#branches))
  }

  /** K at a point, exactly. */
  at(point: { readonly x: ExprLike; readonly y: ExprLike }): Expr {
    const { x, y } = readOptions({ x: AS_GIVEN, y: AS_GIVEN }, recordOf(point, 'the point'), 'the point')
    return new Expr(substitute(nodeOf(this.expression), nodesByName({ [X]: x, [Y]: y }, 'the point')))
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
 *     reproducingKernel(2, { conditions: 'u(0) = 0' }).at({ x: '1/2', y: '1/4' })   // 53/384
 */
export function reproducingKernel(order: number, options?: ReproducingKernelOptions): ReproducingKernel {
  const { interval = [ZERO, ONE], anchors, conditions = [] } = readOptions(OPTIONS, options, 'reproducingKernel')
  return new ReproducingKernel(readSpace(ORDER.read(order, 'the order'), interval, anchors, conditions))
}
