import type { Mpi } from '#lazy/mpi'

/** Values that go to another rank, or come from it. Between two ranks, transfers match in their order. */
export interface Transfer {
  readonly peer: number
  readonly values: Float64Array
}

const TAG = { halo: 0, message: 1 }

/**
 * MPICH's own waits spin, which starves the very rank that they wait for when cores are short. Ours spin this long,
 * and then sleep for a tenth of the time waited so far, within these bounds. All are tuned.
 */
const SPIN_MILLISECONDS = 0.5
const SLEEP_MILLISECONDS = { least: 0.1, most: 1 }

/** The transfers between ranks. Each returns when this rank's part in it is over. */
export class Link {
  readonly rank: number
  readonly size: number
  private readonly mpi: Mpi
  private readonly spin: number
  private readonly alarm = new Int32Array(new SharedArrayBuffer(4))

  constructor(mpi: Mpi, isCrowded: boolean) {
    this.mpi = mpi
    this.rank = mpi.rank
    this.size = mpi.size
    this.spin = isCrowded ? 0 : SPIN_MILLISECONDS
  }

  swap(outgoing: readonly Transfer[], incoming: readonly Transfer[]): void {
    this.finish([
      ...incoming.map(({ values, peer }) => this.mpi.receive(values, peer, TAG.halo)),
      ...outgoing.map(({ values, peer }) => this.mpi.send(values, peer, TAG.halo)),
    ])
  }

  /** Rank k has filled `all` from `cuts[k]` to `cuts[k + 1]`, and gets the rest. */
  complete(all: Float64Array, cuts: readonly number[]): void {
    this.finish([this.mpi.gather(all, cuts)])
  }

  /** For each of this rank's numbers, the like numbers of all ranks, in the order of the ranks. */
  gather(own: readonly number[]): number[][] {
    const all = new Float64Array(this.size * own.length)
    const cuts = Array.from({ length: this.size + 1 }, (_, rank) => rank * own.length)
    all.set(own, cuts[this.rank])
    this.complete(all, cuts)
    return own.map((_, k) => cuts.slice(0, -1).map((start) => all[start + k]))
  }

  /** Sends plain data. A long message waits for its receiver. */
  post(to: number, message: unknown): void {
    this.finish([this.mpi.send(this.mpi.encode(message), to, TAG.message)])
  }

  /** The next message from a rank, or from any, if one has come. */
  poll<Message>(from?: number): { from: number; message: Message } | undefined {
    const found = this.mpi.probe(TAG.message, from)
    if (!found) return undefined
    const bytes = new Uint8Array(found.bytes)
    this.finish([this.mpi.receive(bytes, found.from, TAG.message)])
    return { from: found.from, message: this.mpi.decode(bytes) as Message }
  }

  next<Message>(from: number): Message {
    return this.waitFor(() => this.poll<Message>(from)).message
  }

  /** Gives every rank the message of rank 0. */
  share<Message>(message: Message | undefined): Message {
    if (this.rank > 0) return this.next(0)
    for (let to = 1; to < this.size; to++) this.post(to, message)
    return message as Message
  }

  /** The last resort, for a failure that the other ranks cannot be told of. */
  abort(error: unknown): never {
    return this.mpi.abort(`rank ${this.rank} failed: ${error instanceof Error ? error.message : error}`)
  }

  private finish(requests: readonly number[]): void {
    for (const request of requests) this.waitFor(() => this.mpi.isDone(request))
  }

  private waitFor<Found>(look: () => Found | false | undefined): Found {
    const start = performance.now()
    for (;;) {
      const found = look()
      if (found) return found
      const waited = performance.now() - start
      const sleep = Math.min(Math.max(waited / 10, SLEEP_MILLISECONDS.least), SLEEP_MILLISECONDS.most)
      if (waited > this.spin) Atomics.wait(this.alarm, 0, 0, sleep)
    }
  }
}
