/**
 * Reproducing kernels of Sobolev spaces, exactly (Aronszajn 1950; Wahba 1990). With Green's function
 *
 *     G(x, y) = integral from a to min(x, y) of (x - s)^(r-1) (y - s)^(r-1)/(r - 1)!^2 ds,
 *
 * a kernel is G(x, y) + f(x)^T M f(y). The features f are the powers (x - a)^k/k! below r, and the sections of G under
 * each evaluation that the anchors and conditions hold. So only the small matrix M has to be derived.
 */
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { factored } from '../../expr/polynomial/factored.js'
import { Indeterminates } from '../../expr/polynomial/indeterminates.js'
import * as polynomial from '../../expr/polynomial/polynomial.js'
import { add, div, isZero, mul, num, ONE, pow, sub, sumOf, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { equal } from '../../expr/tree/structure.js'
import { factorial } from '../../number/rational.js'
import { type Evaluation, type Functional, type SobolevSpace, X, Y } from './space.js'

/** The kernel where y <= x, with x and y in the given pieces between the breaks. The rest is its mirror image. */
export interface KernelBranch {
  readonly xPiece: number
  readonly yPiece: number
  readonly formula: Node
}

/** A combination of the features. */
type Vector = readonly Node[]

export function deriveKernel(space: SobolevSpace): KernelBranch[] {
  const features = featuresOf(space)
  const matrix = space.conditions.reduce(
    (m, condition) => imposed(m, condition, features),
    anchored(space.anchors, features),
  )
  const [x, y] = [sym(X), sym(Y)]
  const pieces = [...space.breaks.keys()].slice(0, -1)
  return pieces.flatMap((xPiece) =>
    pieces.slice(0, xPiece + 1).map((yPiece) => {
      const table = new Indeterminates()
      const convert = (nodes: Vector): polynomial.Polynomial[] => nodes.map((node) => table.fromNode(node))
      const [left, right] = [features.at(x, 0, xPiece), features.at(y, 0, yPiece)].map(convert)
      const rows = matrix.map((row) => polynomial.dot(convert(row), right))
      const whole = table.reduce(
        polynomial.sum([polynomial.dot(left, rows), table.fromNode(features.green(x, 0, y, 0))]),
      )
      const isRational = matrix.flat().every(({ kind }) => kind === 'number')
      return { xPiece, yPiece, formula: isRational ? table.toNode(whole) : factored(table, whole).node }
    }),
  )
}

interface Features {
  readonly size: number
  /** The derivatives of G of these orders, where y <= x. */
  green(x: Node, xOrder: number, y: Node, yOrder: number): Node
  /** A derivative of each feature at a point of the closed piece that starts at the break `piece`. */
  at(point: Node, order: number, piece: number): Vector
  /** The functional's value on each feature. */
  probe(functional: Functional): Vector
  /** The functional applied to G in one variable. */
  section(functional: Functional): Vector
}

function featuresOf({ r, breaks, anchors, conditions }: SobolevSpace): Features {
  const [from] = breaks
  const pieceOf = (point: Node): number => breaks.findIndex((other) => equal(other, point))
  const isAlike = (a: Evaluation, b: Evaluation): boolean => a.order === b.order && equal(a.point, b.point)
  const all = [...anchors, ...conditions].flat().filter(({ point }) => pieceOf(point) > 0)
  const sites = all.filter((site, k) => all.findIndex((other) => isAlike(site, other)) === k)
  const power = (point: Node, k: number): Node =>
    k < 0 ? ZERO : k === 0 ? ONE : div(pow(sub(point, from), num(k)), num(factorial(k)))
  const green: Features['green'] = (x, xOrder, y, yOrder) => {
    const [p, q] = [r - 1 - xOrder, r - 1 - yOrder]
    const term = (_: unknown, k: number): Node => mul(num((-1) ** (p - k)), power(x, k), power(y, p + q + 1 - k))
    return sumOf(Array.from({ length: p + 1 }, term))
  }
  const at: Features['at'] = (point, order, piece) => [
    ...Array.from({ length: r }, (_, k) => power(point, k - order)),
    ...sites.map((site) =>
      pieceOf(site.point) <= piece
        ? green(point, order, site.point, site.order)
        : green(site.point, site.order, point, order),
    ),
  ]
  const size = r + sites.length
  const summed = (functional: Functional, vectorOf: (term: Evaluation) => Vector): Vector =>
    functional.reduce<Vector>((sum, term) => plus(sum, term.weight, vectorOf(term)), new Array(size).fill(ZERO))
  return {
    size,
    green,
    at,
    probe: (functional) => summed(functional, ({ point, order }) => at(point, order, pieceOf(point))),
    section: (functional) =>
      summed(functional, (term) => unit(size, r + sites.findIndex((site) => isAlike(site, term)), r)),
  }
}

/** With l_j(p_i) = delta_ij and g_i = l_i G, it adds to G the sums of p_i p_i - p_i g_i - g_i p_i + l_i(g_j) p_i p_j. */
function anchored(anchors: readonly Functional[], { size, probe, section }: Features): Vector[] {
  const [probes, sections] = [anchors.map(probe), anchors.map(section)]
  const duals = dualPolynomials(probes, size)
  let matrix: Vector[] = Array.from({ length: size }, () => new Array(size).fill(ZERO))
  for (const [i, p] of duals.entries()) {
    const partner = duals.reduce((sum, other, j) => plus(sum, dot(probes[i], sections[j]), other), p)
    matrix = plusOuter(matrix, ONE, p, plus(partner, num(-1), sections[i]))
    matrix = plusOuter(matrix, num(-1), sections[i], p)
  }
  return matrix
}

/** Gauss-Jordan elimination on the powers. */
function dualPolynomials(probes: readonly Vector[], size: number): Vector[] {
  let duals = probes.map((_, k) => unit(size, k))
  for (const [i, probe] of probes.entries()) {
    const pivot = duals.findIndex((p, k) => k >= i && !isZero(dot(probe, p)))
    if (pivot < 0)
      throw new LefflerError(
        'problem',
        `the anchors all vanish on some polynomial of degree below ${probes.length}, so they give no inner product; change one`,
      )
    const own = duals[pivot].map((entry) => tidy(div(entry, dot(probe, duals[pivot]))))
    duals = duals.with(pivot, duals[i]).map((p, k) => (k === i ? own : plus(p, mul(num(-1), dot(probe, p)), own)))
  }
  return duals
}

/** K - h h/B(h), where h = B K. A condition that earlier ones imply has B(h) = 0, and changes nothing. */
function imposed(matrix: Vector[], condition: Functional, features: Features): Vector[] {
  const probe = features.probe(condition)
  const h = plus(
    features.section(condition),
    ONE,
    matrix.map((row) => dot(row, probe)),
  )
  const norm = dot(probe, h)
  return isZero(norm) ? matrix : plusOuter(matrix, div(num(-1), norm), h, h)
}

/** The k-th feature alone; zero if k is below `least`. */
const unit = (size: number, k: number, least = 0): Vector =>
  Array.from({ length: size }, (_, j) => (j === k && k >= least ? ONE : ZERO))

const dot = (a: Vector, b: Vector): Node => tidy(sumOf(a.map((entry, k) => mul(entry, b[k]))))

const plus = (a: Vector, factor: Node, b: Vector): Vector => a.map((entry, k) => tidy(add(entry, mul(factor, b[k]))))

const plusOuter = (matrix: readonly Vector[], factor: Node, a: Vector, b: Vector): Vector[] =>
  matrix.map((row, i) => plus(row, mul(factor, a[i]), b))

/** One fraction, so that zero shows. */
function tidy(node: Node): Node {
  if (node.kind === 'number') return node
  const table = new Indeterminates()
  return factored(table, table.fromNode(node)).node
}
