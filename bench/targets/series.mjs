import { series, weights } from '../../dist/src/index.js'
import { bestTime, peerPath, runPeer, runPython } from '../measure.mjs'

const riccati = (order) => `D^(${order}) y = 1 - y^2; y(0) = 0`
const milliseconds = (seconds) => `${(1000 * seconds).toFixed(1)} ms`
const compared = (time, otherTime) => ({
  ratio: otherTime / time,
  detail: `${milliseconds(time)} against ${milliseconds(otherTime)}`,
})

async function againstPari() {
  const peer = runPeer('gp', ['-q', '-s', '400M', peerPath('gear-fractions.gp')], 'pari-gp')
  const table = () => weights('gear', { alpha: '1/3', count: 4096 }).coefficients
  if (table()[4095].toFraction() !== peer.last) throw new Error('the last fractions differ')
  return compared(await bestTime(table), peer.milliseconds / 1000)
}

async function againstSympy(order, terms) {
  const peer = runPython('riccati-series.py', [order, terms], 'python3-sympy')
  const derive = () => series(riccati(order), { terms }).terms.y
  const last = derive()[terms].subs({ t: 1, alpha: '3/4' }).toDecimal(15).toNumber()
  if (!(Math.abs(last / peer.last - 1) < 1e-12)) throw new Error('the last coefficients differ')
  return compared(await bestTime(derive), peer.seconds)
}

async function growthInDoubles() {
  const timeOf = (terms) => bestTime(() => series(riccati('1/2'), { terms }).compile()(0.25))
  const [shorter, longer] = [await timeOf(1000), await timeOf(4000)]
  return { ratio: longer / shorter, detail: `${milliseconds(shorter)}, then ${milliseconds(longer)}` }
}

export default [
  { name: '4096 reduced Gear fractions, speed over PARI/GP', atLeast: 5, measure: againstPari },
  {
    name: '140 exact Riccati terms at order 1/2, speed over SymPy',
    atLeast: 20,
    measure: () => againstSympy('1/2', 279),
  },
  {
    name: '12 Riccati terms with a symbolic order, speed over SymPy',
    atLeast: 20,
    measure: () => againstSympy('alpha', 23),
  },
  { name: 'a series in doubles, time for 4000 terms over 1000', atMost: 16, measure: growthInDoubles },
]
