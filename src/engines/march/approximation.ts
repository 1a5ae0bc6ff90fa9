import { evaluate } from '../../expr/values/evaluate.js'
import { reciprocalGamma } from '../../special/gamma.js'
import type { Approximation } from '../approximation.js'
import type { Component, SteppingForm } from './form/form.js'
import { interpolate, type SingularPart } from './interpolate.js'
import type { Trajectory } from './step/run-formula.js'

/**
 * Reads a trajectory between its nodes, by a polynomial through `points` of them. `singular` gives, for each unknown,
 * the powers in its start beyond those of the initial data.
 */
export function approximationOf(
  { components, unknowns }: SteppingForm,
  { grid, values, warnings, stats }: Trajectory,
  points: number,
  singular: (unknown: number) => SingularPart = () => [],
): Approximation {
  const starts = components.slice(0, unknowns).map((component, k) => [...dataPart(component, grid.h), ...singular(k)])
  return {
    warnings,
    stats,
    at([time]) {
      const position = time === grid.to ? grid.steps : (time - grid.from) / grid.h
      return starts.map((start, k) => {
        const hasStart = components[k].initial !== undefined
        if (position === 0 && hasStart) return values[k]
        const first = hasStart && start.every(({ exponent }) => exponent >= 0) ? 0 : 1
        return interpolate((node) => values[node * unknowns + k], { first, last: grid.steps }, points, position, start)
      })
    },
  }
}

function dataPart({ powers }: Component, h: number): SingularPart {
  return powers.map((power) => {
    const exponent = evaluate(power.exponent)
    return { exponent, coefficient: evaluate(power.coefficient) * h ** exponent * reciprocalGamma(exponent + 1) }
  })
}
