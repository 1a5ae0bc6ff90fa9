/** What the spectrum of a semi-discrete system of first order tells about a run. A finding is "the cause; the cure". */
import { abs, type Complex } from '../../number/complex.js'
import { eigenvalues } from '../../numeric/factor/eigen.js'
import { inverseOf, luOf } from '../../numeric/factor/lu.js'
import { createMatrix, matrixOf } from '../../numeric/matrix.js'
import { multiply } from '../../numeric/product.js'
import { shortNumber } from '../../wording.js'
import type { TimeGrid } from '../march/time-grid.js'
import { fillJacobian, type Lines, startingCoefficients } from './semi-discrete.js'

/** Growth that should not be there matters once it gains this factor over the whole run. */
const LOG_NOTABLE_GROWTH = Math.log(2)

/**
 * A mode that truly grows does so on any nodes. So the fastest growth about the initial data, at the first, middle and
 * last time, is compared with that of another discretisation.
 */
export function spuriousGrowth(system: Lines, other: () => Lines): string | undefined {
  const { name, from, to } = system.domain.time
  const growthAt = (lines: Lines, time: number): number => {
    const coefficients = startingCoefficients(lines)
    lines.moveTo(time)
    for (const { rate } of lines.lines) rate.update(coefficients)
    return Math.max(0, ...spectrumOf(lines).map(({ re }) => re))
  }
  const isNotable = (rate: number): boolean => rate * (to - from) > LOG_NOTABLE_GROWTH
  for (const time of [from, (from + to) / 2, to]) {
    const own = growthAt(system, time)
    const expected = isNotable(own) ? growthAt(other(), time) : own
    if (!isNotable(Math.abs(own - expected))) continue
    const rates = `at the rate ${shortNumber(own)} on these nodes, but ${shortNumber(expected)} on others`
    return `${name} = ${shortNumber(time)} a mode grows ${rates}, so the solution may be far off; change nodes or n`
  }
  return undefined
}

/** Tests Euler's step against the equations as of their last update. */
export function eulerInstability(system: Lines, { h, steps }: TimeGrid, time: number): string | undefined {
  const excess = ({ re, im }: Complex): number => Math.log(Math.hypot(1 + h * re, h * im)) - Math.max(0, h * re)
  const unstable = spectrumOf(system).filter((value) => steps * excess(value) > LOG_NOTABLE_GROWTH)
  if (unstable.length === 0) return undefined
  const size = `|lambda| h = ${shortNumber(h * Math.max(...unstable.map(abs)))}`
  const place = `${system.domain.time.name} = ${shortNumber(time)}`
  return `${place} the step is outside the scheme's stability region, with ${size}; take more steps, or an implicit scheme`
}

/** The eigenvalues of the Jacobian of the rates by the states, under the constraints. None if it is not finite. */
function spectrumOf(system: Lines): Complex[] {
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
  if (!lu || !rates.data.every(Number.isFinite)) return []
  const inverse = inverseOf(lu)
  return eigenvalues(
    multiply(
      rates,
      matrixOf(space.size, count, (i, j) => inverse.data[i * space.size + j]),
    ),
  )
}
