import { readExpression } from '../../dist/src/expr/reading/read.js'
import { toComplexDigits } from '../../dist/src/expr/values/decimal.js'
import { bestTime, runPython } from '../measure.mjs'

const DIGITS = 100
const ARGUMENTS = [
  [-1, 0],
  [-5, 0],
  [-10, 0],
  [-20, 0],
  [2, 0],
  [10, 0],
  [3, 4],
  [-6, 8],
]

/** Times both sides on the rows [alpha, beta, re z, im z], and holds them to the same digits. */
async function versusMpmath(cases) {
  const peer = runPython('mittag-leffler-series.py', [DIGITS, JSON.stringify(cases)], 'python3-mpmath')
  const nodes = cases.map(([alpha, beta, re, im]) => readExpression(`ml(${alpha}, ${beta}, ${re} + ${im}*i)`))
  const values = () => nodes.map((node) => toComplexDigits(node, DIGITS).re.value)
  if (values().some((value, k) => !value.eq(peer.values[k]))) throw new Error('the digits differ from those of mpmath')
  const seconds = await bestTime(values, { runs: 10, warmUp: 5 })
  const each = (total) => `${((1000 * total) / cases.length).toFixed(2)} ms`
  return { ratio: peer.seconds / seconds, detail: `${each(seconds)} a value; mpmath ${each(peer.seconds)}` }
}

export default [
  {
    name: 'Mittag-Leffler at 100 digits, alpha = 0.7: speed over the series in mpmath',
    atLeast: 10,
    measure: () => versusMpmath(ARGUMENTS.map((z) => ['0.7', '1', ...z])),
  },
  {
    // There are more pairs than tables are kept, so no Gamma value is reused from an earlier call.
    name: 'the same, with new parameters at each call',
    atLeast: 10,
    measure: () =>
      versusMpmath(
        ['0.5', '0.7', '0.75', '0.9', '1.5'].flatMap((alpha) => ARGUMENTS.map((z, k) => [alpha, `1.${k}`, ...z])),
      ),
  },
]
