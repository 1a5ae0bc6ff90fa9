/** Quadrature for integrands that hold piecewise polynomials. */
import { boundedCache } from '../../../cache.js'
import type { IntegralNode, Node } from '../../../expr/node.js'
import { E, sym, termsOf, wholeValue } from '../../../expr/tree/arithmetic.js'
import { dependsOn, findAll, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { beside, forEachPart } from '../mesh.js'
import { gaussNodes } from '../nodes.js'
import {
  gaussQuadrature,
  interpolatoryQuadrature,
  type Quadrature,
  tanhSinhQuadrature,
  type Visit,
} from '../quadrature.js'
import { singularIntegrand } from '../sampling/integrand.js'
import { type Cell, meshOf, pointCount, widthOf } from './cells.js'
import type { Setup } from './setup.js'

/** A cell's rule has this many points more than its collocation. */
const SPARE_POINTS = 2
/** A rule over orders has this many points more than the richest cell. */
const SPARE_ORDERS = 12

/** By variable. Every rule gains points with the cells, so the error estimate covers it. */
export function quadraturesOf(
  { variable, equations, conditions }: Setup,
  cells: readonly Cell[],
): Map<string, Quadrature> {
  const residuals = [...equations, ...conditions].map(({ residual }) => residual)
  const integrals = findAll(residuals, 'integral').filter(holdsUnknown)
  const most = Math.max(...cells.map(({ points }) => points))
  const overOrders = integrals.filter((node) => !findAll(node, 'unknown').some((u) => dependsOn(u, node.variable)))
  const others = integrals.filter((node) => !overOrders.includes(node))
  const plain = cellwise(cells)
  // The kernel of `abc` is a function of (x - s)^alpha.
  const hasRoughKernel = others.some(isRough) || findAll(residuals, 'fractional').some(({ name }) => name === 'abc')
  const rule = hasRoughKernel ? gradedAtEnds(plain, cells) : plain
  return new Map([
    ...overOrders.map((node) => [node.variable, gaussQuadrature(most + SPARE_ORDERS)] as const),
    ...[...others.map((node) => node.variable), variable].map((name) => [name, rule] as const),
  ])
}

/** A tanh-sinh rule resolves as much as this many collocation points. Tuned. */
const POINTS_PER_DATA_RULE = 48

/** For operators on known functions. The number of its pieces and their edges change with the cells, too. */
export function dataRule({ from, to }: Setup, cells: readonly Cell[]): Quadrature {
  const points = pointCount(cells.filter((cell) => widthOf(cell) > (to - from) / 200))
  return (start, end, singularity, visit) => {
    const count = 1.5 + (points / POINTS_PER_DATA_RULE) * Math.min(1, (end - start) / (to - from))
    const inner = Array.from({ length: Math.round(count) - 1 }, (_, k) => start + ((end - start) * (k + 1)) / count)
    const edges = [start, ...inner.filter((x) => start < x && x < end), end]
    for (let k = 1; k < edges.length; k++) tanhSinhQuadrature(edges[k - 1], edges[k], singularity, visit)
  }
}

const interpolatory = boundedCache<number, Quadrature>(64)

/** A whole cell has the same points for every range, so that an integrand is taken there only once. */
function cellwise(cells: readonly Cell[]): Quadrature {
  const mesh = meshOf(cells)
  const counts = cells.map(({ points }) => points + SPARE_POINTS)
  const wholes = counts.map((count) => interpolatory(count, () => interpolatoryQuadrature(gaussNodes(count))))
  return (from, to, singularity, visit) =>
    forEachPart(mesh, from, to, (cell, start, end) => wholes[cell](start, end, singularity, visit))
}

/** The row of pieces towards an end of a range: each is a quarter of the last. */
const LEVELS = 22
const LEAST_PIECE = 1e-13

/** For a kernel such as log(x - s), which is singular at an end of the range in a way that no weight takes out. */
function gradedAtEnds(plain: Quadrature, cells: readonly Cell[]): Quadrature {
  const mesh = meshOf(cells)
  const rules = cells.map(({ points }) => {
    const count = Math.max(points, 10) + SPARE_POINTS
    return interpolatory(count, () => interpolatoryQuadrature(gaussNodes(count)))
  })
  return (from, to, singularity, visitAnywhere) => {
    const [first, last] = [beside(from, 1), beside(to, -1)]
    const visit: Visit = (s, weight, side) => visitAnywhere(Math.min(Math.max(s, first), last), weight, side)
    forEachPart(mesh, from, to, (cell, start, end) => {
      const edges = [start, ...rowTowards(from, start, end), ...rowTowards(to, end, start).reverse(), end]
      if (edges.length === 2) return plain(start, end, singularity, visit)
      for (let k = 1; k < edges.length; k++) rules[cell](edges[k - 1], edges[k], singularity, visit)
    })
  }
}

/** Edges in the half of [near, far] that faces the point `at`, the nearest first. */
function rowTowards(at: number, near: number, far: number): number[] {
  const least = Math.max(2 * Math.abs(near - at), LEAST_PIECE * Math.abs(at))
  const offsets = Array.from({ length: LEVELS }, (_, k) => (0.45 * (far - near)) / 4 ** (LEVELS - 1 - k))
  return offsets.filter((offset) => Math.abs(offset) > least).map((offset) => near + offset)
}

/** True if a logarithm or a root is left in the integrand, or it takes an unknown at some other point than s. */
function isRough(node: IntegralNode): boolean {
  const rests = termsOf(node.operand).map((term) => singularIntegrand(term, node)?.rest ?? term)
  const moves = (part: Node): boolean => dependsOn(part, node.variable) && !holdsUnknown(part)
  // A quotient such as (x^2 - s^2)/(x - s) is smooth, and would lose its digits on a row of pieces.
  const isQuotient = (base: Node): boolean =>
    findAll(base, 'power').some((part) => wholeValue(part.exponent) === -1 && moves(part))
  const isRoot = (base: Node, exponent: Node): boolean =>
    !equal(base, E) && wholeValue(exponent) === undefined && moves(base) && !isQuotient(base)
  return (
    findAll(rests, 'power').some(({ base, exponent }) => isRoot(base, exponent)) ||
    findAll(rests, 'call').some((part) => part.name === 'log' && moves(part)) ||
    findAll(rests, 'unknown').some(({ args: [arg] }) => moves(arg) && !equal(arg, sym(node.variable)))
  )
}
