/** A kernel as a piecewise function of x and y. */

import type { Branch, Node } from '../../expr/node.js'
import { sym } from '../../expr/tree/arithmetic.js'
import { comparison, piecewise } from '../../expr/tree/call.js'
import { substitute } from '../../expr/tree/substitute.js'
import { deriveKernel } from './derive.js'
import { type SobolevSpace, X, Y } from './space.js'

/** The formulas for y <= x, each with its region. */
export function kernelBranches(space: SobolevSpace): Branch[] {
  const cuts = space.breaks.slice(1, -1)
  return deriveKernel(space).map(({ xPiece, yPiece, formula }) => ({
    when: regionOf(cuts, xPiece, yPiece),
    value: formula,
  }))
}

/** The branches and their mirror images, as one expression. */
export function wholeKernel(branches: readonly Branch[]): Node {
  const all = [...branches, ...branches.map(({ when, value }) => ({ when: mirrored(when), value: mirrored(value) }))]
  return piecewise(all.slice(0, -1), all[all.length - 1].value)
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
