/** What the spectrum of a semi-discrete system of first order tells about a run. */
import { abs, type Complex } from '../../number/complex.js'
import { eigensystem } from '../../numeric/eigen.js'
import { inverseOf, luOf } from '../../numeric/lu.js'
import { createMatrix, type Matrix, matrixOf, multiplyVector } from '../../numeric/matrix.js'
import { multiply } from '../../numeric/product.js'
import { shortNumber } from '../../wording.js'
import { isResolved } from '../collocate/resolved.js'
import type { TimeGrid } from '../march/time-grid.js'
import { fillJacobian, type Lines } from './semi-discrete.js'

/** A mode that should not grow matters once it gains this factor over the whole run. */
const LOG_NOTABLE_GROWTH = Math.log(2)

/** Why the run cannot be trusted, as "the cause; the cure", from the equations as of their last update. */
export function instabilityOf(system: Lines, grid: TimeGrid, isExplicit: boolean): string | undefined {
  const reduced = reducedSystem(system)
  if (!reduced) return undefined
  const { values, vectors } = eigensystem(reduced.jacobian)
  const isRough = (k: number): boolean =>
    [vectors.re, vectors.im].some(({ rows, data }) => {
      const mode = Float64Array.from({ length: rows }, (_, i) => data[i * rows + k])
      return !isResolved(system.space, multiplyVector(reduced.toCoefficients, mode))
    })
  const spurious = values.find(({ re }, k) => re * (grid.to - grid.from) > LOG_NOTABLE_GROWTH && isRough(k))
  if (spurious)
    return `a mode that the nodes do not resolve grows at the rate ${shortNumber(spurious.re)}; choose other nodes or another n`
  const excess = ({ re, im }: Complex): number =>
    Math.log(Math.hypot(1 + grid.h * re, grid.h * im)) - Math.max(0, grid.h * re)
  const unstable = isExplicit ? values.filter((value) => grid.steps * excess(value) > LOG_NOTABLE_GROWTH) : []
  if (unstable.length === 0) return undefined
  const size = shortNumber(grid.h * Math.max(...unstable.map(abs)))
  return `the step is outside the scheme's stability region, with |lambda| h = ${size}; take more steps, or an implicit scheme`
}

/** The Jacobian of the rates by the states, and the coefficients that states have under the constraints. */
function reducedSystem(system: Lines): { jacobian: Matrix; toCoefficients: Matrix } | undefined {
  const { lines, space } = system
  const count = lines.length * lines[0].state.values.length
  const [states, rates] = [createMatrix(space.size, space.size), createMatrix(count, space.size)]
  fillJacobian(
    system,
    lines.map(() => ({ state: 1, rate: 0 })),
    states,
  )
  for (const { rate, first } of lines) rate.addJacobian(1, rates, first)
  const lu = luOf(states)
  if (!lu || !rates.data.every(Number.isFinite)) return undefined
  const inverse = inverseOf(lu)
  const toCoefficients = matrixOf(space.size, count, (i, j) => inverse.data[i * space.size + j])
  return { jacobian: multiply(rates, toCoefficients), toCoefficients }
}
