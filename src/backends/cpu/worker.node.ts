/** The entry of a worker of the back end `threads`. */
import { parentPort, workerData } from 'node:worker_threads'
import { ALONE, runSweep, type Sweep } from './sweep.js'
import type { Processor } from './task.js'
import type { Crew, Order } from './threads.js'
import { routineOf } from './wasm.js'

/** A sweep with fewer nodes takes less time than a barrier, and is left to the first worker. */
const FEWEST_SHARED_NODES = 8192
/** Looks at the barrier before going to sleep: some tens of microseconds. */
const SPINS = 4000

const { index, count, memory, barrier } = workerData as Crew
const routines: Processor['routines'][number][] = []

function meet(): void {
  const opened = Atomics.load(barrier, 1)
  if (Atomics.add(barrier, 0, 1) === count - 1) {
    Atomics.store(barrier, 0, 0)
    Atomics.add(barrier, 1, 1)
    Atomics.notify(barrier, 1)
  }
  for (let spin = 0; Atomics.load(barrier, 1) === opened; spin++) if (spin > SPINS) Atomics.wait(barrier, 1, opened)
}

const isShared = ({ planes, plane }: Sweep): boolean => (planes.to - planes.from) * plane >= FEWEST_SHARED_NODES

/** Gives the index of the last frame, unless this worker had no part in the last sweep. */
function carryOut({ modules, batch: { sweeps, scratch, space } }: Order): number | undefined {
  routines.push(...modules.map((module) => routineOf(module, memory)))
  const processor = { heap: new Float64Array(memory.buffer), routines }
  let frame: number | undefined
  for (const [k, sweep] of sweeps.entries()) {
    if (k > 0 && (isShared(sweep) || isShared(sweeps[k - 1]))) meet()
    const member = isShared(sweep) ? { index, count, meet } : index === 0 ? ALONE : undefined
    frame = member && runSweep(processor, sweep, scratch + index * space, member)
  }
  return frame
}

parentPort?.on('message', (order: Order) => parentPort?.postMessage(carryOut(order)))
