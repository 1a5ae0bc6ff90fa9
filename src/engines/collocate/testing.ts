import type { Side } from '../../expr/node.js'
import { type Mesh, pointIn, sideIn } from './mesh.js'
import { NO_SINGULARITY, type Quadrature } from './quadrature.js'

/** One term of a weighted sum of values. */
export interface Probe {
  readonly x: number
  readonly weight: number
  readonly side: Side
}

/** How a residual is tested along one variable: each entry is a weighted sum of its values, and gives one row. */
export type Test = readonly (readonly Probe[])[]

/** Collocation at these points. */
export function atPoints(points: readonly number[], side: Side = 0): Test {
  return points.map((x) => [{ x, weight: 1, side }])
}

/** Collocation at the points `fractions` of each cell. A point on an edge belongs to its own cell. */
export function inCells(mesh: Mesh, fractions: readonly number[]): Test {
  return mesh
    .slice(1)
    .flatMap((_, cell) => fractions.map((part) => [{ x: pointIn(mesh, cell, part), weight: 1, side: sideIn(part) }]))
}

/** The terms of a rule for the integral over [from, to]. */
export function probesOf(quadrature: Quadrature, from: number, to: number): Probe[] {
  const probes: Probe[] = []
  quadrature(from, to, NO_SINGULARITY, (x, weight, side) => probes.push({ x, weight, side }))
  return probes
}

/** Least squares: the rows' sum of squares is a rule's integral of the residual's square. */
export function leastSquares(rule: readonly Probe[]): Test {
  return rule.map((probe) => [{ ...probe, weight: Math.sqrt(probe.weight) }])
}

/** Petrov-Galerkin: a rule's integral of the residual times each of the functions whose values `tests` gives. */
export function galerkin(rule: readonly Probe[], tests: (x: number) => ArrayLike<number>): Test {
  const values = rule.map(({ x }) => tests(x))
  return Array.from(values[0], (_, k) => rule.map((probe, q) => ({ ...probe, weight: probe.weight * values[q][k] })))
}
