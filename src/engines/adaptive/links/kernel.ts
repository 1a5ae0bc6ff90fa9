import { type Matrix, multiplyTransposedVector, rowOf } from '../../../numeric/matrix.js'
import { scale } from '../../../numeric/vector.js'
import type { Nodes } from '../nodes.js'
import type { Step } from '../system.js'
import { type GradedRule, gradedRule, weigh } from './graded-rule.js'
import { gather, LinearLink, type Wiring } from './linear.js'
import { type Kernel, Panels } from './panels.js'

/** target(t) = the integral from 0 to t of k(t, s) source(s) ds, for one source and a kernel that is at most weakly singular. */
export class KernelLink extends LinearLink {
  private readonly kernel: Kernel
  private readonly rule: GradedRule
  private readonly panels: Panels
  private readonly samples: Float64Array

  constructor(nodes: Nodes, wiring: Wiring, kernel: Kernel, accuracy: number) {
    super(nodes, wiring)
    this.kernel = kernel
    this.rule = gradedRule(nodes)
    this.panels = new Panels(nodes, kernel, accuracy)
    this.samples = new Float64Array(this.rule.lags.length)
  }

  prepare({ length, times }: Step): void {
    const { rule, samples, matrix } = this
    matrix.data.fill(0)
    for (let i = 0; i < times.length && length > 0; i++) {
      const reach = length * this.nodes.points[i]
      for (let q = 0; q < samples.length; q++) {
        const lag = reach * rule.lags[q]
        samples[q] = this.kernel(times[i], times[i] - lag, lag)
      }
      scale(samples, reach)
      multiplyTransposedVector(rule.bases[i], weigh(rule, samples), rowOf(matrix, i))
      this.past.data[i] = this.panels.integral(times[i], reach)
    }
  }

  accept({ origin, offset, length }: Step, signals: Matrix): void {
    this.panels.add(origin + offset, length, gather(signals, this.sources).data)
  }
}
