import { expect, test } from 'vitest'
import { LANGUAGES } from '../../../src/compile/emit/languages.js'
import { translate } from '../../../src/compile/emit/translate.js'
import { mittagLeffler } from '../../../src/index.js'

const program = translate([], 'def run() -> real\n  return ml(1.0, 1.0, 1.0, 0.0)', LANGUAGES.js)
const ml = new Function(`${program}; return ml`)()

test.each([
  [0.1, 1, 1],
  [0.5, 0, 1],
  [0.7, 1.7, 2.5],
  [1, -0.5, 1],
  [1, 12, 1],
  [1.01, 1, 1],
  [1.5, 2, 1],
  [2, 1.4, 1],
  [3.5, 1, 1],
])("a program's ml(%d, %d, %d, z) is the library's", (alpha, beta, gamma) => {
  for (const radius of [0, 0.3, 1.01, 2, 4, 9, 30, 150])
    for (const z of [radius ** alpha, -(radius ** alpha)]) {
      const expected = mittagLeffler(z, { alpha, beta, gamma })
      const size = Math.max(Math.abs(expected), Math.abs(mittagLeffler(-0.5, { alpha, beta, gamma })))
      expect(Math.abs(ml(alpha, beta, gamma, z) - expected)).toBeLessThan(2e-12 * size)
    }
})
