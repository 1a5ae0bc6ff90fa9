/** The calls of MPI that leffler makes, on all ranks of the launch. None waits: a transfer gives its request. */
export interface Mpi {
  readonly rank: number
  readonly size: number
  send(data: Float64Array | Uint8Array, to: number, tag: number): number
  receive(data: Float64Array | Uint8Array, from: number, tag: number): number
  /** Rank k fills `all` from `cuts[k]` to `cuts[k + 1]`, and gets the rest from the others. */
  gather(all: Float64Array, cuts: readonly number[]): number
  /** Lets transfers go on, and tells whether this one has ended. Until then its array must stay as it is. */
  isDone(request: number): boolean
  /** A message with this tag that has come, if there is one. `from` may be left out, for any rank. */
  probe(tag: number, from?: number): { from: number; bytes: number } | undefined
  /** A value as bytes, with all that a worker's message keeps: NaN, undefined, typed arrays. */
  encode(value: unknown): Uint8Array
  decode(bytes: Uint8Array): unknown
  /** Calls `farewell` when the process exits, and then ends MPI if that gives true. */
  atExit(farewell: () => boolean): void
  /** Prints the error, and ends every rank. */
  abort(message: string): never
}

/** What the launcher says of this process, whichever launcher it is. */
export interface Launch {
  readonly launcher: string
  readonly rank: number
  readonly size: number
  /** True if this host has more ranks than cores. */
  readonly isCrowded: boolean
}

export function launch(): Launch

/** Starts MPI, which a process can do once. Or else names what is missing. */
export function startMpi(): Mpi | 'node' | 'koffi' | 'mpich'
