/** Collocation at the Gauss points of each cell, with rows of their own for continuity (as in Ascher and others 1981). */
import { unknown } from '../../../expr/tree/operators.js'
import { unitGaussJacobi } from '../../../numeric/quadrature/gauss.js'
import { addScaled } from '../../../numeric/vector.js'
import { reciprocalGamma } from '../../../special/gamma.js'
import { legendreBasis } from '../bases/legendre.js'
import type { Basis } from '../basis.js'
import type { Equation } from '../index.js'
import { cellOf, type Mesh } from '../mesh.js'
import { testedAlong } from '../setting.js'
import { createSpace, type Space } from '../space.js'
import { inCells } from '../testing.js'
import { type Cell, meshOf } from './cells.js'
import { dataRule, quadraturesOf } from './rules.js'
import type { Setup } from './setup.js'

/** The rows: each equation cell after cell, then continuity, then the conditions. */
export function discretise(setup: Setup, cells: readonly Cell[]): { space: Space; equations: Equation[] } {
  const mesh = meshOf(cells)
  const unknowns = setup.unknowns.map(({ name, order }) => {
    const degrees = cells.map(({ points }) => points - 1 + order)
    return { name, bases: [joinedBasis(mesh, degrees, setup.interfaces)] }
  })
  const tested = setup.equations.flatMap((equation, k) => {
    const nodesOf = (count: number): number[] =>
      Array.from(unitGaussJacobi(count, -setup.leans[k], setup.leans[k]).nodes)
    const test = cells.flatMap(({ from, to, points }) => inCells([from, to], nodesOf(points)))
    return testedAlong(setup.variable, test, [equation])
  })
  return {
    space: createSpace({
      unknowns,
      quadratures: quadraturesOf(setup, cells),
      dataQuadrature: dataRule(setup, cells),
      highestOrder: Math.max(...setup.unknowns.map(({ order }) => order)),
      toOld: (_, x) => setup.toOld(x),
    }),
    equations: [...tested, ...joints(setup, mesh), ...setup.conditions],
  }
}

function joints({ variable, unknowns, interfaces, hinge }: Setup, mesh: Mesh): Equation[] {
  const edges = mesh.slice(1, -1).filter((x) => !interfaces.includes(x))
  return unknowns.flatMap(({ name, order }) =>
    Array.from({ length: edges.length > 0 ? order : 0 }, (_, k) => {
      const joined = edges.filter((x) => !(hinge?.name === name && hinge.at === x && k === order - 1))
      const jumps = joined.map((x) => ([-1, 1] as const).map((side) => ({ x, weight: side, side })))
      return { residual: unknown(name, [variable], { orders: [k] }), tests: new Map([[variable, jumps]]) }
    }),
  )
}

/**
 * Legendre polynomials for a function that will be joined smoothly. A Riemann-Liouville derivative is taken as it
 * stands over the cells near its terminal, where the function may be singular. From an edge c on, it is integrated by
 * parts, into a Caputo derivative and the terms u^(k)(c) (x - c)^(k - alpha)/Gamma(k + 1 - alpha). Either form alone
 * would cancel large terms, and the first would count the jumps at an interface.
 */
function joinedBasis(mesh: Mesh, degrees: readonly number[], interfaces: readonly number[]): Basis {
  const basis = legendreBasis(mesh, degrees)
  const startOf = (edge: number): number => degrees.slice(0, edge).reduce((total, degree) => total + degree + 1, 0)
  return {
    ...basis,
    fractional(direction, terminal) {
      const plain = basis.fractional?.(direction, terminal)
      const sign = direction === 'left' ? 1 : -1
      const reach = Math.min(...interfaces.map((x) => sign * (x - terminal)).filter((distance) => distance > 0))
      return (
        plain &&
        ((integral, derivative, x, side) => {
          const row = integral < 0 && sign * (x - terminal) <= 0 ? undefined : plain(integral, derivative, x, side)
          if (!row) return new Float64Array(basis.size)
          if (integral >= 0) return row
          const middle = terminal + sign * Math.min((sign * (x - terminal)) / 2, reach)
          const edge = cellOf(mesh, middle, sign) + (sign > 0 ? 0 : 1)
          const [c, count] = [mesh[edge], Math.ceil(-integral)]
          if (sign > 0) row.fill(0, startOf(edge))
          else row.fill(0, 0, startOf(edge))
          const rest = basis.fractional?.(direction, c) ?? plain
          addScaled(row, sign ** count, rest(count + integral, derivative + count, x, side))
          for (let k = 0; k < count; k++) {
            const factor = sign ** k * Math.abs(x - c) ** (k + integral) * reciprocalGamma(k + 1 + integral)
            addScaled(row, factor, basis.derivatives(derivative + k, c, sign))
          }
          return row
        })
      )
    },
  }
}
