import { LefflerError, placed } from '../../error.js'
import { type Matrix, rowOf } from '../../numeric/matrix.js'
import { shortNumber } from '../../wording.js'
import type { Equation } from './index.js'
import { type Column, type Points, select, withColumn } from './sampling/points.js'
import { type Sampled, summed } from './sampling/sampled.js'
import { samplerOf } from './sampling/sampler.js'
import type { Space } from './space.js'
import type { Test } from './testing.js'

/** The tested equations, as a function of the coefficients. */
export interface System {
  readonly rows: number
  readonly linear: boolean
  /** The likely size of each coefficient, if they differ widely. It guides the choice of pivots. */
  readonly scales?: Float64Array
  residual(coefficients: Float64Array, residual: Float64Array): void
  /** As of the last `residual`. It yields after each row. */
  fillJacobian(jacobian: Matrix): Generator<number, void>
  /** The refusal for a row that is not finite. */
  notFinite(row: number): LefflerError
}

export function rowCount(equations: readonly Equation[]): number {
  const rowsOf = ({ tests }: Equation): number => [...(tests?.values() ?? [])].reduce((n, test) => n * test.length, 1)
  return equations.reduce((total, equation) => total + rowsOf(equation), 0)
}

/** The rows follow the equations, and within one its tests, the last variable running fastest. */
export function assemble(equations: readonly Equation[], space: Space): System {
  const blocks = equations.map((equation) => {
    const grid = testGrid(equation.tests ?? new Map())
    const atPoints = placed(equation.span, () => samplerOf(equation.residual, space)(grid.points))
    return { equation, grid, sampled: summed(atPoints, grid.starts, grid.weights) }
  })
  const rows = blocks.flatMap((block) => Array.from(block.sampled.values, (_, i) => ({ block, i })))
  return {
    rows: rows.length,
    linear: blocks.every(({ sampled }) => sampled.degree !== 'nonlinear'),
    residual: (coefficients, residual) =>
      readAll(
        blocks.map(({ sampled }) => sampled),
        coefficients,
        residual,
      ),
    *fillJacobian(jacobian) {
      jacobian.data.fill(0)
      for (const [row, { block, i }] of rows.entries()) {
        block.sampled.addGradient(i, 1, rowOf(jacobian, row))
        yield row / rows.length
      }
    },
    notFinite(row) {
      const { equation, grid } = rows[row].block
      const first = grid.starts[rows[row].i]
      const place = [...grid.points.columns].map(
        ([name, { values }]) => `${name} = ${shortNumber(space.toOld?.(name, values[first]) ?? values[first])}`,
      )
      const where = place.length > 0 ? ` at ${place.join(', ')}, where this method samples it` : ''
      const cure =
        rows[row].block.sampled.degree === 'nonlinear'
          ? "if that is due to where Newton's method starts, give a guess"
          : 'check its data and the points at which it takes the unknowns, or choose another method'
      return new LefflerError('problem', `this has no finite value${where}; ${cure}`, equation.span)
    },
  }
}

/** The values of several sampled expressions, one after another. */
export function readAll(parts: readonly Sampled[], coefficients: Float64Array, values: Float64Array): void {
  let offset = 0
  for (const part of parts) {
    part.update(coefficients)
    values.set(part.values, offset)
    offset += part.values.length
  }
}

/** Row i of a product of tests is the sum over the points from starts[i] to before starts[i + 1]. */
export interface Grid {
  readonly points: Points
  readonly starts: Int32Array
  readonly weights: Float64Array
}

export function testGrid(tests: ReadonlyMap<string, Test>): Grid {
  const single = { points: { count: 1, columns: new Map() }, starts: Int32Array.of(0, 1), weights: Float64Array.of(1) }
  return [...tests].reduce<Grid>((grid, [variable, test]) => timesTest(grid, variable, test), single)
}

function timesTest(grid: Grid, variable: string, test: Test): Grid {
  const count = grid.points.count * test.reduce((total, probes) => total + probes.length, 0)
  const column: Column = { values: new Float64Array(count), sides: new Int8Array(count) }
  const [parents, weights, starts] = [new Int32Array(count), new Float64Array(count), [0]]
  let at = 0
  for (let row = 0; row + 1 < grid.starts.length; row++)
    for (const probes of test) {
      for (let parent = grid.starts[row]; parent < grid.starts[row + 1]; parent++)
        for (const { x, weight, side } of probes) {
          parents[at] = parent
          column.values[at] = x
          column.sides[at] = side
          weights[at++] = weight * grid.weights[parent]
        }
      starts.push(at)
    }
  return {
    points: withColumn(select(grid.points, parents), variable, column),
    starts: Int32Array.from(starts),
    weights,
  }
}
