import { expect, test } from 'vitest'
import { potentialMatrix } from '../../../src/engines/lines/discontinuous/blocks.js'
import { linearOperator } from '../../../src/engines/lines/discontinuous/operator.js'
import { symmetricEigensystem } from '../../../src/numeric/factor/eigen.js'
import { matrixOf } from '../../../src/numeric/matrix.js'

// The expected blocks, for alpha = 3/2 on four cells of degree 1, are those of an independent program.
test.each([
  [false, 0, 0, [1.0638460811, 0, 0, 0.4559340347]],
  [false, 0, 1, [0.4406594751, 0.089419667, -0.089419667, -0.0561002838]],
  [false, 1, 0, [0, 0.9213177319, -0.9213177319, 0]],
  [false, 1, 1, [-0.4673899545, -0.4279208483, 0.4279208483, 0.5448296577]],
  [true, 0, 0, [0.483370238, 0, 0, 0.4537970758]],
  [true, 1, 0, [0, 0.9138596971, -0.9138596971, 0]],
])('periodic %s, %d slopes, cells %d apart', (periodic, slopes, apart, expected) => {
  const { data } = potentialMatrix({ count: 4, degree: 1, periodic }, 0.5, slopes)
  for (const [k, value] of expected.entries()) expect(data[(2 * apart + (k >> 1)) * 8 + (k % 2)]).toBeCloseTo(value, 9)
})

test.each([true, false].flatMap((periodic) => [1, -1].map((strength) => [periodic, strength])))(
  'periodic %s, strength %d: the dissipative splitting has A + A^T <= 0',
  (periodic, strength) => {
    const direction = { from: 0, to: 5, diffusion: [], dispersion: [{ alpha: 1.3, strength }] }
    const { rows, data } = linearOperator(direction, { count: 5, degree: 3, periodic }, 'dissipative')
    const { values } = symmetricEigensystem(matrixOf(rows, rows, (i, j) => data[i * rows + j] + data[j * rows + i]))
    expect(values.at(-1)).toBeLessThan(-1e-12 * values[0])
  },
)
