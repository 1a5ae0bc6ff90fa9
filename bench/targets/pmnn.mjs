// The three examples of Ma, Hou, Zhu, Peng and Li 2023 at alpha = 1/2 with the L1 formula, against the least training
// time that the paper gives for each. Those times are a GPU's, and ours one CPU core's.
import { readFileSync } from 'node:fs'
import { exactValues } from '../../dist/src/analysis/exact-values.js'
import { checkedProblem } from '../../dist/src/api/problem.js'
import { solve } from '../../dist/src/index.js'

const evenly = (count) => Array.from({ length: count }, (_, k) => k / (count - 1))
const square = (pointAt) => evenly(100).flatMap((t) => evenly(100).map((s) => pointAt(s, t)))

// The paper's test points. Those of example 3, as the authors' script pairs its coordinates, lie in the plane x = t.
const EXAMPLES = [
  {
    file: 'pmnn-ode',
    options: { steps: 40, iterations: 150 },
    error: 7.84e-3,
    seconds: 6,
    points: evenly(500).map((t) => ({ t })),
  },
  {
    file: 'pmnn-diffusion-1d',
    options: { steps: 40, n: 10 },
    error: 3.66e-3,
    seconds: 97,
    points: square((x, t) => ({ x, t })),
  },
  {
    file: 'pmnn-diffusion-2d',
    options: { steps: 20, n: 5 },
    error: 3.42e-4,
    seconds: 219,
    points: square((y, t) => ({ x: t, y, t })),
  },
]

/** The paper's measure: the relative L2 error. */
function relativeError(solution, text, points) {
  const exact = exactValues(checkedProblem(text))
  const truth = points.map((point) => exact(solution.variables.map((name) => point[name]))[0])
  const length = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0))
  return length(truth.map((value, k) => value - solution.at(points[k]).u)) / length(truth)
}

async function train({ file, options, points }) {
  const text = readFileSync(new URL(`../../test/data/cases/${file}.fde`, import.meta.url), 'utf8')
  const start = performance.now()
  const solution = await solve(text, { method: 'pmnn', ...options })
  return { time: (performance.now() - start) / 1000, reached: relativeError(solution, text, points) }
}

export default EXAMPLES.flatMap((example, k) => {
  let result
  const measured = (figures) => async () => {
    result ??= await train(example)
    return figures(result)
  }
  const { error, seconds } = example
  return [
    {
      name: `pmnn, example ${k + 1}: error over the published one`,
      atMost: 1,
      measure: measured(({ reached }) => ({
        ratio: reached / error,
        detail: `${reached.toExponential(2)} against ${error.toExponential(2)}`,
      })),
    },
    {
      name: `pmnn, example ${k + 1}: the paper's GPU time over ours on one core`,
      atLeast: 10,
      measure: measured(({ time }) => ({ ratio: seconds / time, detail: `${time.toFixed(1)} s against ${seconds} s` })),
    },
  ]
})
