/** The integral form of an equation on each of its pieces, and the conditions at their ends. */

import type { Node, Side } from '../../../expr/node.js'
import { add, mul, num, sub, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { equal } from '../../../expr/tree/structure.js'
import type { Problem } from '../../../problem/problem.js'
import type { Equation } from '../index.js'
import { held, sampledIntegral } from '../sampling/operators.js'
import { byPiece, type Piece } from './pieces.js'
/** A derivative of the unknown, at the general point unless another is given. */
export type Derivative = (order: number, point?: Node, side?: Side) => Node

export interface PieceIntegrals {
  readonly u: Derivative
  /** What the equation gives for u on a piece, and for its slope at the end. */
  value(piece: Piece): Node
  endSlope(piece: Piece): Node
}

/** On a piece from z, u - G is a line, where G = J^alpha F runs from the piece's terminal. */
export function pieceIntegrals({ unknowns, variables }: Problem, pieces: readonly Piece[]): PieceIntegrals {
  const [{ name: variable }] = variables
  const x = sym(variable)
  const u: Derivative = (order, point = x, side = 0) =>
    unknown(unknowns[0], [variable], { args: [point], orders: [order], sides: [side] })
  const rate = byPiece(pieces, variable, (piece) => piece.rate)
  const g = ({ order, terminal }: Piece, count: number): Node =>
    sampledIntegral(rate, variable, sub(order, num(count)), terminal)
  const line = (piece: Piece, count: number): Node =>
    sub(u(count, piece.from, 1), equal(piece.from, piece.terminal) ? ZERO : held(g(piece, count), variable, piece.from))
  return {
    u,
    value: (piece) => add(line(piece, 0), mul(line(piece, 1), sub(x, piece.from)), g(piece, 0)),
    endSlope: (piece) => add(line(piece, 1), held(g(piece, 1), variable, piece.to)),
  }
}

/** At a break that has no conditions, u and its slope are continuous. */
export function joinsOf(u: Derivative, pieces: readonly Piece[]): Equation[] {
  return pieces
    .filter(({ isJoined }) => isJoined)
    .flatMap(({ from }) => [0, 1].map((order) => ({ residual: sub(u(order, from, 1), u(order, from, -1)) })))
}

/** A condition that takes the slope at the end of a piece from the integral form. */
export function withEndSlopes(
  condition: Equation,
  pieces: readonly Piece[],
  { u, endSlope }: PieceIntegrals,
): Equation {
  const slopeOf = (node: Node): Node | undefined => {
    const ended = pieces.find(
      ({ to }, k) => equal(node, u(1, to, -1)) || (k === pieces.length - 1 && equal(node, u(1, to))),
    )
    return ended && endSlope(ended)
  }
  return { ...condition, residual: replace(condition.residual, slopeOf) }
}

/** What integration by parts leaves of the inner product of W^r, for the kernel with v = v' = 0 at the start. */
export function naturalConditions(u: Derivative, { from, to }: Piece, r: number): Equation[] {
  const orders = Array.from({ length: r - 1 }, (_, k) => k + 1)
  const atStart = orders.slice(1).map((j) => add(u(j, from, 1), mul(num((-1) ** (r - j)), u(2 * r - 1 - j, from, 1))))
  return [...atStart, ...orders.map((j) => u(2 * r - 1 - j, to, -1))].map((residual) => ({ residual }))
}
