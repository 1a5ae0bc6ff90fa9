import type { Side } from '../../../expr/node.js'
import { dependsOn, findAll } from '../../../expr/tree/search.js'
import { inverseOf, luOf } from '../../../numeric/factor/lu.js'
import { identity, type Matrix, matrixOf, multiplyTransposedVector, rowOf } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { gaussJacobi } from '../../../numeric/quadrature/gauss.js'
import { legendreValues } from '../../../numeric/quadrature/jacobi.js'
import { addScaled } from '../../../numeric/vector.js'
import { legendreBasis } from '../../collocate/bases/legendre.js'
import { cellOf, pointIn } from '../../collocate/mesh.js'
import { lagrangeInLegendre } from '../../collocate/quadrature.js'
import type { Operator } from '../form/graph.js'
import type { Sides } from '../form/sides.js'
import type { Axis } from './axis.js'
import { type Layout, meshOf } from './layout.js'
import { type Place, rowsOf } from './rows.js'

/** A sample lies so many units in the last place inside its cell. */
const CLEARANCE = 16 * Number.EPSILON

/**
 * A polynomial on each cell. The equations hold at its Gauss points (de Boor and Swartz 1973), and further points at
 * its edges lend their rows to the conditions. A single cell takes the Jacobi points that suit its conditions, which
 * keep odd orders stable too (Huang and Sloan 1992).
 */
export function cellAxis(name: string, layout: Layout, sides: readonly Sides[]): Axis {
  const { cells, kind } = layout
  const mesh = meshOf(layout)
  const most = (count: (own: Sides) => number): number => (layout.isOpen ? 0 : Math.max(0, ...sides.map(count)))
  const outer = [0, 1].map((end) => most(({ ends }) => ends[end].length))
  const order = most(({ joints }) => joints.length)
  const before = outer[0] + outer[1] === order ? outer[0] : Math.ceil(order / 2)
  // The rows of a joint, counted from the first point after it: 0, -1, 1, -2, ... The two sides take turns, so that an
  // equation of lower order has its share of each.
  const shares = [
    ...Array.from({ length: before }, (_, k) => k),
    ...Array.from({ length: order - before }, (_, k) => -1 - k),
  ]
  shares.sort((a, b) => Math.abs(a + 0.4) - Math.abs(b + 0.4))

  const starts = [0]
  const places: Place[] = []
  const fractions = cells.map(({ size }, cell) => {
    const left = cell === 0 && kind !== 'ring' ? outer[0] : before
    const right = cell === cells.length - 1 && kind !== 'ring' ? outer[1] : order - before
    const own = fractionsOf(size, left, right, cells.length === 1 && kind !== 'ring')
    const xs = own.map((fraction) => pointIn(mesh, cell, fraction))
    places.push(...xs.map((x, i): Place => ({ x, side: own[i] === 0 ? 1 : own[i] === 1 ? -1 : 0 })))
    starts.push(places.length)
    // In a tiny cell, rounding moves the points by a notable part of it.
    return xs.map((x) => (x - mesh[cell]) / (mesh[cell + 1] - mesh[cell]))
  })
  const size = places.length
  const toLegendre = fractions.map(lagrangeInLegendre)
  const basis = legendreBasis(
    mesh,
    cells.map((cell) => cell.size - 1),
  )
  const joints = layout.isOpen ? [] : [...cells.keys()].slice(kind === 'ring' ? 0 : 1)
  const reach = Math.min(...cells.map(({ from, to }) => to - from))

  const nodal = (rows: Matrix): Matrix => {
    for (const [cell, coefficients] of toLegendre.entries()) {
      const block = matrixOf(rows.rows, coefficients.rows, (i, k) => rows.data[i * size + starts[cell] + k])
      const product = multiply(block, coefficients)
      for (let i = 0; i < rows.rows; i++) rows.data.set(rowOf(product, i), i * size + starts[cell])
    }
    return rows
  }
  const matrixFor = ({ action, isJump }: Operator): Matrix => {
    const at = (where: readonly Place[]): Matrix => rowsOf(action, name, basis, mesh, where)
    if (!isJump) {
      // A fractional operator has a value at a joint only from the side of its terminal.
      const isLocal = findAll(action, 'fractional').length === 0
      const where = isLocal ? places : places.map(({ x }): Place => ({ x, side: 0 }))
      return nodal(at(dependsOn(action, name) ? where : where.slice(0, 1)))
    }
    const beside = (side: Side): Place[] =>
      joints.map((cell) => ({ x: mesh[side < 0 && cell === 0 ? cells.length : cell], side }))
    const rows = at(beside(1))
    addScaled(rows.data, -1, at(beside(-1)).data)
    return nodal(rows)
  }

  return {
    layout,
    points: Float64Array.from(places, ({ x }) => x),
    samples: Float64Array.from(places, ({ x, side }) =>
      x === mesh[0] || x === mesh[cells.length] ? x : x + side * CLEARANCE * Math.max(Math.abs(x), reach),
    ),
    starts,
    endSlot: (end, k) => (end === 0 ? k : size - 1 - k),
    jointSlots: (k) => joints.map((cell) => (starts[cell] + shares[k] + size) % size),
    matrixOf: matrixFor,
    weightsAt(place) {
      const x = layout.isOpen ? place : Math.min(Math.max(place, mesh[0]), mesh[cells.length])
      const cell = cellOf(mesh, x, 0)
      const z = (2 * (x - mesh[cell])) / (mesh[cell + 1] - mesh[cell]) - 1
      const values = legendreValues(z, new Float64Array(cells[cell].size))
      return { first: starts[cell], weights: multiplyTransposedVector(toLegendre[cell], values) }
    },
    spectrumOf(cell) {
      const own = fractions[cell]
      const lu = luOf(matrixOf(own.length, own.length, (i, k) => Math.cos(k * Math.acos(2 * own[i] - 1))))
      return lu ? inverseOf(lu) : identity(own.length)
    },
  }
}

/** The points of a cell as parts of it. Those of the conditions lie evenly from an edge to the first inner point. */
function fractionsOf(size: number, left: number, right: number, isAlone: boolean): number[] {
  const { nodes } = gaussJacobi(size - left - right, isAlone ? right : 0, isAlone ? left : 0)
  const inner = Array.from(nodes, (z) => (1 + z) / 2)
  const [first, last] = [inner[0], inner[inner.length - 1]]
  return [
    ...Array.from({ length: left }, (_, k) => (first * k) / left),
    ...inner,
    ...Array.from({ length: right }, (_, k) => 1 - ((1 - last) * (right - 1 - k)) / right),
  ]
}
