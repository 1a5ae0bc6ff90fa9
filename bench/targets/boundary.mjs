import { problem, solve } from '../../dist/src/index.js'
import { bestTime, runPython } from '../measure.mjs'

const milliseconds = (seconds) => `${(1000 * seconds).toFixed(2)} ms`

/** From a Taylor series solution in long arithmetic. */
const BLASIUS = [
  [0.5, 0.04149281973362271],
  [1, 0.16557172578927973],
  [2, 0.6500243699352886],
  [3, 1.3968082308703456],
  [4, 2.3057464184620713],
  [6, 4.279620922513849],
]

/** The lower root of theta = sqrt(2) cosh(theta/4). */
const THETA = Array.from({ length: 60 }).reduce((theta) => Math.SQRT2 * Math.cosh(theta / 4), 0)
const BRATU = [0.1, 0.23, 0.37, 0.5, 0.71, 0.89].map((x) => [
  x,
  -2 * Math.log(Math.cosh(((x - 0.5) * THETA) / 2) / Math.cosh(THETA / 4)),
])

const PROBLEMS = {
  blasius: ["u''' + u*u''/2 = 0; u(0) = 0; u'(0) = 0; u'(inf) = 1; x in [0, inf)", BLASIUS],
  bratu: ["u'' + exp(u) = 0; u(0) = 0; u(1) = 0; x in [0, 1]", BRATU],
}

/**
 * Each side takes the fastest of its settings that reaches `wanted`, from a problem that is already read. SciPy is
 * also given a Jacobian, a guess, a cut-off and its choice of a first mesh.
 */
async function againstScipy(name, wanted) {
  const [text, reference] = PROBLEMS[name]
  const subject = problem(text)
  let ours = { seconds: Number.POSITIVE_INFINITY, error: Number.NaN }
  for (const tol of [1e-10, 1e-8, 1e-6, 1e-4]) {
    const solution = await solve(subject, { tol })
    const error = Math.max(...reference.map(([x, value]) => Math.abs(solution.at({ x }).u - value)))
    if (!(error <= wanted)) break
    const seconds = await bestTime(() => solve(subject, { tol }), { runs: 100, warmUp: 100 })
    if (seconds < ours.seconds) ours = { seconds, error }
  }
  const peer = runPython('boundary.py', [name, wanted, JSON.stringify(reference)], 'python3-scipy')
  const side = ({ seconds, error }) => `${milliseconds(seconds)} (error ${error.toExponential(0)})`
  return { ratio: ours.seconds / peer.seconds, detail: `${side(ours)} against ${side(peer)}` }
}

export default ['Blasius', 'Bratu'].flatMap((name) =>
  [1e-10, 1e-12].map((wanted) => ({
    name: `${name} to ${wanted}, time over solve_bvp`,
    atMost: 1,
    measure: () => againstScipy(name.toLowerCase(), wanted),
  })),
)
