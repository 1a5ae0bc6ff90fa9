/** The stability limit of an explicit scheme. Its first mode to grow is the one that changes sign at every step. */
import type { Field } from '../../backends/backend.js'
import { type ErrorCode, LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { add, mul, neg, ONE } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { dependsOn } from '../../expr/tree/search.js'
import { shortNumber } from '../../wording.js'
import { timeAt } from '../march/time-grid.js'
import { foldedSlopes } from './edges.js'
import { TIME } from './form/form.js'
import type { Grid } from './grid.js'
import type { Mesh } from './mesh.js'
import type { Pass, Scalars } from './passes/pass.js'
import { named, readsIn, unknownField } from './passes/reads.js'

export interface StepLimit {
  /** For each equation, a formula that stays at or below 1 where the scheme is stable. */
  readonly loads: readonly Node[]
  /** Whether the scalars change with the time. */
  readonly varies: boolean
  /** The scalars in the loads, for the step h. */
  scalars(h: number, time: number): Scalars
  /** What else the user can do, such as "use gear". */
  readonly alternative: string
}

/**
 * Gershgorin's bound on -λ, for the eigenvalues λ of `factor` times the Jacobian of a formula in the equation of
 * `unknown`. For diff(k diff(u, x), x) it is 4k/h², which is sharp.
 */
export function stiffness(mesh: Mesh, formula: Node, unknown: number, factor: Node = ONE): Node {
  const parts = foldedSlopes(mesh, formula).map((entry) => {
    const slope = mul(factor, entry.slope)
    return entry.unknown === unknown && entry.offset.every((by) => by === 0) ? neg(slope) : call('abs', slope)
  })
  return add(...parts)
}

/** At the limit itself, as for the wave equation with dt = dx, a scheme is still stable. */
const MOST_LOAD = 1 + 1e-12
/** The times at which coefficients that vary are looked at before the start. */
const SAMPLED_TIMES = 32
/** Few enough that a mode which has just begun to grow is still at rounding level. */
const STEPS_BETWEEN_CHECKS = 6
const MOST_STEPS = 2 ** 50

/** Of code `limit` at the start, and `diverged` once the solution itself has made the equations stiffer. */
export class StepRefusal extends LefflerError {
  readonly leastSteps: number

  constructor(code: ErrorCode, reason: string, leastSteps: number) {
    super(code, reason)
    this.leastSteps = leastSteps
  }
}

export class StepLimitCheck {
  private readonly grid: Grid
  private readonly limit: StepLimit
  private readonly passes: readonly Pass[]
  private readonly holdsTime: boolean
  private readonly holdsUnknowns: boolean

  constructor(grid: Grid, limit: StepLimit) {
    this.grid = grid
    this.limit = limit
    this.passes = limit.loads.map((load, k) => grid.pass(grid.mesh.boxOf(k), { maxima: [load] }))
    this.holdsTime = limit.varies || limit.loads.some((load) => dependsOn(load, TIME))
    this.holdsUnknowns = limit.loads.some((load) => readsIn(load).length > 0)
  }

  isDue(n: number): boolean {
    return (
      n === 0 || ((this.holdsTime || this.holdsUnknowns) && n % STEPS_BETWEEN_CHECKS === 0 && n < this.grid.times.steps)
    )
  }

  /** Refuses to go on from level n if the step is too long there. At the start it looks ahead, with the values frozen. */
  async check(n: number, unknowns: readonly Field[]): Promise<void> {
    const { times } = this.grid
    if (await this.isStable(times.steps, unknowns, n === 0 ? this.timesAhead(0) : [timeAt(times, n)])) return
    throw this.refusal(await this.leastSteps(unknowns, this.timesAhead(n)), n)
  }

  private timesAhead(n: number): number[] {
    const [from, { to }] = [timeAt(this.grid.times, n), this.grid.times]
    if (!this.holdsTime) return [from]
    return Array.from({ length: SAMPLED_TIMES + 1 }, (_, k) => to - ((to - from) * k) / SAMPLED_TIMES)
  }

  private async isStable(steps: number, unknowns: readonly Field[], times: readonly number[]): Promise<boolean> {
    const { from, to } = this.grid.times
    for (const time of times)
      for (const pass of this.passes) {
        const scalars = { ...this.limit.scalars((to - from) / steps, time), [TIME]: time }
        const [load] = await pass.reduce(named(unknownField, unknowns), scalars)
        if (load > MOST_LOAD) return false
      }
    return true
  }

  private async leastSteps(unknowns: readonly Field[], times: readonly number[]): Promise<number> {
    let [unstable, stable] = [0, 1]
    while (!(await this.isStable(stable, unknowns, times))) {
      if (stable >= MOST_STEPS) return Number.POSITIVE_INFINITY
      ;[unstable, stable] = [stable, 4 * stable]
    }
    while (stable - unstable > 1) {
      const middle = Math.floor((stable + unstable) / 2)
      if (await this.isStable(middle, unknowns, times)) stable = middle
      else unstable = middle
    }
    return stable
  }

  private refusal(least: number, n: number): LefflerError {
    const { times, mesh } = this.grid
    const where = n === 0 ? 'on this grid' : `from ${mesh.form.time.name} = ${shortNumber(timeAt(times, n))} on`
    const more = Number.isFinite(least) ? `take at least ${least} steps, ` : ''
    return new StepRefusal(
      n === 0 ? 'limit' : 'diverged',
      `with ${times.steps} steps the step is above the stability limit ${where}; ${more}lower n, or ${this.limit.alternative}`,
      least,
    )
  }
}
