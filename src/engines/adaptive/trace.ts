import { checkLimit } from '../../limits.js'
import { grain } from './lengths.js'
import { gather } from './links/linear.js'
import { Pass } from './pass.js'
import { Start } from './start.js'
import { Trajectory } from './trajectory.js'

const MOST_VALUES = 250_000_000
const SHORTEST_HEAD = 1e-250

/** A pass that keeps the signals of all outputs, one after the other. */
export class Trace extends Pass {
  readonly trajectory = new Trajectory(this.stage.nodes)
  readonly kept = this.system.outputs.flatMap(({ signals }) => signals)
  private overHead: Trace | undefined

  override advance(): boolean {
    if (!super.advance()) return false
    const { stage, kept } = this
    this.trajectory.add(stage.step, gather(stage.signals, kept))
    const count = this.steps * stage.nodes.count * kept.length
    checkLimit(count, MOST_VALUES, 'stored values', 'shorten the interval, or loosen tol')
    return true
  }

  /** A time within the head is solved again on demand, by a pass that ends where that head does. */
  at(time: number): Float64Array {
    const { system, plan } = this
    if (time >= plan.head || !this.control.hasRoughHead || plan.head < SHORTEST_HEAD)
      return this.trajectory.at(time, 2 * grain(time + system.epoch))
    this.overHead ??= this.solveHead()
    return this.overHead.at(time)
  }

  private solveHead(): Trace {
    const { system, plan } = this
    const end = plan.head
    const floors = new Start(system, end).floors()
    const inner = new Trace(system, { ...plan, end, head: end * (end / plan.end), floors })
    while (inner.time < end) inner.advance()
    return inner
  }
}
