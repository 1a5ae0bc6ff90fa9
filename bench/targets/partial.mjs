import { solve } from '../../dist/src/index.js'
import { bestTime, peakGigabytes } from '../measure.mjs'

/** A smoothed disc under the heat-wave equation, as in the paper of legendre-time-galerkin. */
const DISC = `
  find u(x, y, t); x in [-12, 12]; y in [-12, 12]; t in [0, 1.8]
  u = 1/(1 + exp((sqrt(x^2 + y^2) - 3)/0.3)) + fracint(diff(u, x, 2) + diff(u, y, 2), t, 3/2)
  u(-12, y, t) = 0; u(12, y, t) = 0; u(x, -12, t) = 0; u(x, 12, t) = 0`

const onGrid = (n) => ({ method: 'legendre-time-galerkin', n, modes: 21 })

export default [
  {
    name: 'legendre-time-galerkin, 1000 x 1000 with 21 modes: peak memory in GB',
    atMost: 2,
    measure: () => ({ ratio: peakGigabytes(DISC, onGrid(1000)), detail: 'the resident size of the whole process' }),
  },
  {
    name: 'legendre-time-galerkin: time for ten times the nodes, up to 1000 x 1000',
    atMost: 15,
    async measure() {
      const small = await bestTime(() => solve(DISC, onGrid(316)), { runs: 3, warmUp: 1 })
      const large = await bestTime(() => solve(DISC, onGrid(1000)), { runs: 2, warmUp: 0 })
      return { ratio: large / small, detail: `${small.toFixed(2)} s, then ${large.toFixed(2)} s` }
    },
  },
]
