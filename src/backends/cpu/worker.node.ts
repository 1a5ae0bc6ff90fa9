/** The entry of a worker of the back end `threads`. */
import { parentPort, workerData } from 'node:worker_threads'
import { type Processor, runStage, type Stage } from './stage.js'
import type { Crew, Order } from './threads.js'
import { routineOf } from './wasm.js'

/** A stage with fewer nodes takes less time than a barrier, and is left to the first worker. */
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

const isShared = ({ from, to, plane }: Stage): boolean => (to - from) * plane >= FEWEST_SHARED_NODES

function carryOut({ modules, batch: { stages, scratch, space } }: Order): number {
  routines.push(...modules.map((module) => routineOf(module, memory)))
  const processor = { heap: new Float64Array(memory.buffer), routines }
  let frame = scratch
  for (const [k, stage] of stages.entries()) {
    if (k > 0 && (isShared(stage) || isShared(stages[k - 1]))) meet()
    const sharers = isShared(stage) ? count : 1
    const cut = (worker: number): number =>
      stage.from + Math.floor((stage.to - stage.from) * Math.min(worker / sharers, 1))
    frame = runStage(processor, stage, scratch + index * space, cut(index), cut(index + 1))
  }
  return frame
}

parentPort?.on('message', (order: Order) => parentPort?.postMessage(carryOut(order)))
