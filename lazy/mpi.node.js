import { createRequire } from 'node:module'

const load = (name) => createRequire(import.meta.url)(name)

/** Debian's name, that of MPICH's own build, and that on macOS. */
const LIBRARIES = ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib']

/** In MPICH's binary interface, handles are integers, and so are the special pointers. */
const [WORLD, BYTE, DOUBLE] = [0x44000000, 0x4c00010d, 0x4c00080b]
const [ANY_SOURCE, IN_PLACE, NO_STATUS] = [-2, -1, 1]
const STATUS = { length: 5, source: 2 }

/** Each with the variables in which it gives a process its rank, and the number of ranks. */
const LAUNCHERS = [
  ["Open MPI's launcher", 'OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_SIZE'],
  ['a PMI launcher', 'PMI_RANK', 'PMI_SIZE'],
  ["Slurm's srun", 'SLURM_PROCID', 'SLURM_STEP_NUM_TASKS'],
]

export function launch() {
  const { env } = process
  const [launcher = 'none', rank, size] = LAUNCHERS.find(([, , size]) => env[size]) ?? []
  const isCrowded = Number(env.MPI_LOCALNRANKS) > load('node:os').availableParallelism()
  return { launcher, rank: Number(env[rank] ?? 0), size: Number(env[size] ?? 1), isCrowded }
}

function attempt(work) {
  try {
    return work()
  } catch {
    return undefined
  }
}

export function startMpi() {
  // Else UCX, on which MPICH runs, patches brk and mmap as it loads, which is not safe while V8's threads use the heap.
  process.env.UCX_MEM_EVENTS ??= 'no'
  const koffi = attempt(() => load('koffi'))
  const library = LIBRARIES.reduce((found, name) => found ?? attempt(() => koffi.load(name, { global: true })), null)
  if (library) return bind(library)
  if (process.env.PMI_FD && !process.listeners('exit').includes(endLaunch)) process.once('exit', endLaunch)
  return koffi ? 'mpich' : 'koffi'
}

/** Ranks that do have MPI would wait in MPI_Init for ever. This is what MPI_Abort says to the launcher. */
function endLaunch(code) {
  if (code !== 0) attempt(() => load('node:fs').writeSync(Number(process.env.PMI_FD), `cmd=abort exitcode=${code}\n`))
}

/** No call's result is checked, since MPI itself ends the launch on an error. */
function bind(library) {
  const declare = (name, parameters) => library.func(`int MPI_${name}(${parameters})`)
  const [send, receive] = ['Isend', 'Irecv'].map((name) => declare(name, 'void *, int, int, int, int, int, void *'))
  const gather = declare('Iallgatherv', 'intptr_t, int, int, void *, void *, void *, int, int, void *')
  const test = declare('Test', 'void *, void *, intptr_t')
  const probe = declare('Iprobe', 'int, int, int, void *, void *')
  const count = declare('Get_count', 'void *, int, void *')
  const { serialize, deserialize } = load('node:v8')
  const [answer, handle, status] = [1, 1, STATUS.length].map((length) => new Int32Array(length))
  const ask = (call, ...args) => {
    call(...args, answer)
    return answer[0]
  }
  /** The arrays of each open request, which the garbage collector must leave alone. */
  const held = new Map()
  const hold = (request, ...arrays) => {
    held.set(request, arrays)
    return request
  }
  declare('Init', 'void *, void *')(null, null)
  return {
    rank: ask(declare('Comm_rank', 'int, void *'), WORLD),
    size: ask(declare('Comm_size', 'int, void *'), WORLD),
    send: (data, to, tag) => hold(ask(send, data, data.byteLength, BYTE, to, tag, WORLD), data),
    receive: (data, from, tag) => hold(ask(receive, data, data.byteLength, BYTE, from, tag, WORLD), data),
    gather(all, cuts) {
      const starts = Int32Array.from(cuts)
      const counts = starts.subarray(1).map((end, k) => end - starts[k])
      return hold(ask(gather, IN_PLACE, 0, DOUBLE, all, counts, starts, DOUBLE, WORLD), all, counts, starts)
    },
    isDone(request) {
      handle[0] = request
      test(handle, answer, NO_STATUS)
      if (answer[0] !== 0) held.delete(request)
      return answer[0] !== 0
    },
    probe(tag, from = ANY_SOURCE) {
      probe(from, tag, WORLD, answer, status)
      return answer[0] === 0 ? undefined : { from: status[STATUS.source], bytes: ask(count, status, BYTE) }
    },
    encode: serialize,
    decode: deserialize,
    atExit: (farewell) => process.once('exit', () => farewell() && declare('Finalize', '')()),
    abort(message) {
      console.error(`error: ${message}`)
      declare('Abort', 'int, int')(WORLD, 1)
    },
  }
}
