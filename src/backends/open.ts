import { availableWorkers } from '#lazy/workers'
import { LefflerError } from '../error.js'
import type { Backend } from './backend.js'
import { CpuBackend } from './cpu/backend.js'
import { jsMachine } from './cpu/js.js'
import { threadsMachine } from './cpu/threads.js'
import { wasmMachine } from './cpu/wasm.js'
import { MpiBackend } from './mpi/backend.js'
import { joinWorld } from './mpi/world.js'
import { type BackendName, checkPrecision } from './name.js'
import { wasmAvailable } from './wasm/assemble.js'

/** The user's options. */
export interface BackendChoice {
  readonly backend?: BackendName
  readonly threads?: number
  readonly precision?: 'single' | 'double'
}

export interface Workload {
  /** The shape of the finest lattice. */
  readonly shape: readonly number[]
  /** About how many explicit steps the work at each node comes to. */
  readonly passes: number
}

/** Nodes times passes that repay loading the assembler, and starting workers. Both are tuned. */
const WASM_WORK = 2e6
const THREADS_WORK = 4e7
/** With fewer nodes each, workers spend their time at the barrier. */
const NODES_PER_THREAD = 16_384

const OPENERS: Record<BackendName, (choice: BackendChoice, work: Workload) => Backend | Promise<Backend>> = {
  js: () => new CpuBackend(jsMachine()),
  wasm() {
    checkWasm()
    return new CpuBackend(wasmMachine())
  },
  threads({ threads }, work) {
    checkWasm()
    if (availableWorkers() === 0)
      throw new LefflerError('backend', 'threads needs Node and the installed leffler package; use the back end wasm')
    return new CpuBackend(threadsMachine(threads ?? Math.max(Math.min(2, availableWorkers()), usefulThreads(work))))
  },
  webgpu: async ({ precision = 'double' }) => (await import('./webgpu/backend.js')).openWebGpu(precision),
  mpi: (_, work) =>
    new MpiBackend(joinWorld(), new CpuBackend(fastest({ threads: 1 }, work) === 'js' ? jsMachine() : wasmMachine())),
}

/** The back end that was asked for, or a refusal. With none asked for, the fastest on the CPU for this much work. */
export async function openBackend(choice: BackendChoice, work: Workload): Promise<Backend> {
  const name = choice.backend ?? fastest(choice, work)
  checkPrecision(choice)
  if ((choice.threads ?? 1) > 1 && name !== 'threads')
    throw new LefflerError('backend', `${name} runs on one thread; leave out threads, or use the back end threads`)
  return OPENERS[name](choice, work)
}

const nodesOf = ({ shape }: Workload): number => shape.reduce((total, size) => total * size, 1)

const usefulThreads = (work: Workload): number =>
  Math.min(availableWorkers(), work.shape[0], Math.floor(nodesOf(work) / NODES_PER_THREAD))

function fastest({ threads }: BackendChoice, work: Workload): BackendName {
  if (threads !== undefined && threads > 1) return 'threads'
  const amount = nodesOf(work) * work.passes
  if (amount < WASM_WORK || !wasmAvailable()) return 'js'
  return threads === undefined && amount >= THREADS_WORK && usefulThreads(work) > 1 ? 'threads' : 'wasm'
}

function checkWasm(): void {
  if (!wasmAvailable()) throw new LefflerError('backend', 'WASM with SIMD is not available here; use the back end js')
}
