import type { Field } from '../../../backends/backend.js'
import type { Grid } from '../grid.js'
import type { Weights } from './weights.js'

/** A block of B steps moves about B/2 + 2 M/B fields a step, for M states, and holds B fields. Tuned for M near 20. */
const BLOCK = 8
/** A smaller power of a decay adds nothing, and could lead to slow subnormal numbers. */
const NEGLIGIBLE = 1e-40

/**
 * A sum over the past at every node, in storage that does not grow with the steps. The far past lies in one state
 * for each exponential, and the recent inputs in a ring. Once a block, one matrix product moves the oldest inputs
 * into the states, and a second puts in their places what the past adds to each step of the block.
 */
export class BlockMemory {
  private readonly grid: Grid
  private readonly weights: Weights
  private readonly count: number
  private readonly block: number
  private readonly pinned: readonly Field[]
  private readonly ring: readonly Field[]
  private readonly states: readonly Field[]
  /** exp(-rates j), for j up to the length of a block. */
  private readonly decays: readonly Float64Array[]
  /** Until then the states are not read: memory that is read before it is written costs two page faults, not one. */
  private hasFarPast = false

  /** `count` is the number of inputs. */
  constructor(grid: Grid, weights: Weights, count: number) {
    const { reach, rates } = weights.tail
    const fields = (length: number): Field[] => Array.from({ length }, () => grid.field())
    this.grid = grid
    this.weights = weights
    this.count = count
    this.block = rates.length === 0 && reach < BLOCK ? 1 : BLOCK
    this.pinned = fields(weights.pinned)
    this.ring = fields(Math.min(reach - 1 + this.block, count - weights.pinned))
    this.states = fields(rates.length)
    this.decays = Array.from({ length: this.block + 1 }, (_, j) =>
      rates.map((rate) => (Math.exp(-rate * j) < NEGLIGIBLE ? 0 : Math.exp(-rate * j))),
    )
  }

  get exponentials(): number {
    return this.states.length
  }

  /** The field in which input k is kept. */
  slot(k: number): Field {
    return this.pinned[k] ?? this.ring[(k - this.pinned.length) % this.ring.length]
  }

  /** Fills the slot of input n with the sum over all earlier inputs. The caller then overwrites it with the input. */
  open(n: number): Field {
    const inBlock = n < this.pinned.length ? n : (n - this.pinned.length) % this.block
    if (inBlock === 0 && n > 0) this.startBlock(n)
    const recent = range(n - inBlock, n)
    if (recent.length > 0)
      this.grid.backend.combine({
        targets: [this.slot(n)],
        sources: recent.map((k) => this.slot(k)),
        matrix: recent.map((k) => this.weights.at(n, k)),
        keep: [1],
      })
    return this.slot(n)
  }

  private startBlock(n: number): void {
    const first = Math.max(this.pinned.length, n - this.weights.tail.reach + 1)
    this.takeIn(range(Math.max(this.pinned.length, first - this.block), first))
    this.readOut(range(n, Math.min(n + this.block, this.count)), first)
  }

  /** Moves some inputs into the states, which then stand at the last of them. */
  private takeIn(old: readonly number[]): void {
    const { weights, states, decays } = this
    if (states.length === 0 || old.length === 0) return
    const matrix: number[] = []
    for (const [s, k] of old.entries()) {
      const [intake, decay] = [weights.tail.intake(k), decays[old.length - 1 - s]]
      for (let l = 0; l < states.length; l++) matrix.push(intake[l] * decay[l])
    }
    const keep = this.hasFarPast ? decays[this.block] : undefined
    this.grid.backend.combine({ targets: states, sources: old.map((k) => this.slot(k)), matrix, keep })
    this.hasFarPast = true
  }

  /** Fills the slots of a block's steps with what all earlier inputs add to them. Those before `first` are in the states. */
  private readOut(steps: readonly number[], first: number): void {
    const { weights, decays, pinned } = this
    const states = this.hasFarPast ? this.states : []
    const near = [...range(0, pinned.length), ...range(first, steps[0])]
    const matrix = new Float64Array((states.length + near.length) * steps.length)
    for (const [r, step] of steps.entries()) {
      const readout = weights.tail.readout(step)
      for (let l = 0; l < states.length; l++) matrix[l * steps.length + r] = readout[l] * decays[r][l]
      for (const [s, k] of near.entries()) matrix[(states.length + s) * steps.length + r] = weights.at(step, k)
    }
    const sources = [...states, ...near.map((k) => this.slot(k))]
    this.grid.backend.combine({ targets: steps.map((step) => this.slot(step)), sources, matrix })
  }
}

function range(from: number, to: number): number[] {
  const list: number[] = []
  for (let k = from; k < to; k++) list.push(k)
  return list
}

/** The states that some memories keep at each node. */
export const exponentialsIn = (memories: readonly BlockMemory[]): number =>
  memories.reduce((total, { exponentials }) => total + exponentials, 0)
