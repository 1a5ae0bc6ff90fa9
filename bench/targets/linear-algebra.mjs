import { luOf, solveLu } from '../../dist/src/numeric/factor/lu.js'
import { qrOf } from '../../dist/src/numeric/factor/qr.js'
import { matrixOf } from '../../dist/src/numeric/matrix.js'
import { bestTime, MissingPeer, runPython } from '../measure.mjs'

const PACKAGES = 'python3-numpy libopenblas0-pthread'
const milliseconds = (seconds) => `${(1000 * seconds).toFixed(1)} ms`

/** The two take turns, so that a change in the machine's speed reaches both. */
async function againstNumpy(task, rows, columns, work) {
  const matrix = matrixOf(rows, columns, (i, j) => Math.sin((i * columns + j) ** 2))
  let [ours, theirs] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY]
  for (let round = 0; round < 5; round++) {
    const peer = runPython('linear-algebra.py', [task, rows, columns], PACKAGES)
    // On the reference BLAS, numpy is no peer worth beating.
    if (!peer.tuned) throw new MissingPeer(`apt-get install ${PACKAGES}`)
    theirs = Math.min(theirs, peer.seconds)
    ours = Math.min(ours, await bestTime(() => work(matrix), { runs: 7 }))
  }
  return { ratio: ours / theirs, detail: `${milliseconds(ours)} against ${milliseconds(theirs)}` }
}

export default [
  {
    name: 'LU solve at n = 1000, time over numpy on one thread',
    atMost: 4,
    measure: () => againstNumpy('solve', 1000, 1000, (a) => solveLu(luOf(a), new Float64Array(1000).fill(1))),
  },
  {
    name: 'QR at 1500 by 750, time over numpy on one thread',
    atMost: 4,
    measure: () => againstNumpy('qr', 1500, 750, qrOf),
  },
]
