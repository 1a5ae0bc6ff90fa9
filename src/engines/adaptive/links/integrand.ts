import { createMatrix, type Matrix } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { dot, maxNorm } from '../../../numeric/vector.js'
import { type Nodes, radauNodes } from '../nodes.js'
import type { Link, Step } from '../system.js'
import { type GradedRule, gradedRule, weigh } from './graded-rule.js'
import { gather } from './linear.js'
import { type Kernel, MOST_HALVINGS, RESOLVED_IN_STEP } from './panels.js'

/** target(t) = the integral from 0 to t of a function of both times and of signals at either, such as sin(t y(s)). */
export interface Integrand {
  readonly kernel: Kernel
  /** Where the kernel reads the signals `inputs`. */
  readonly values: Float64Array
  readonly inputs: readonly number[]
  /** For each input, whether it is taken at s. */
  readonly isPast: readonly boolean[]
  readonly target: number
}

/** A stretch of one step, with the inputs at the rule's points. */
interface Stretch {
  readonly start: number
  readonly length: number
  readonly inputs: Matrix
  halves?: readonly Stretch[]
}

/** Quadrature over every stored step. Newton's method does without this link's slope, which falls with the step. */
export class IntegrandLink implements Link {
  readonly sources = []
  readonly targets: readonly number[]
  readonly matrix = createMatrix(0, 0)
  readonly order = undefined
  private readonly nodes: Nodes
  private readonly integrand: Integrand
  private readonly accuracy: number
  private readonly rule: Nodes
  private readonly graded: GradedRule
  private readonly stretches: Stretch[] = []
  private step: Step | undefined
  /** What the earlier steps add at each node, unless that depends on present values. */
  private pastParts: number[] = []

  constructor(nodes: Nodes, integrand: Integrand, accuracy: number) {
    this.nodes = nodes
    this.integrand = integrand
    this.accuracy = Math.max(accuracy, RESOLVED_IN_STEP)
    this.targets = [integrand.target]
    this.rule = radauNodes(nodes.count + 4)
    this.graded = gradedRule(nodes)
  }

  prepare(step: Step): void {
    this.step = step
    this.pastParts = []
  }

  apply(signals: Matrix): void {
    const { step, graded, pastParts } = this
    const { inputs, values, isPast, target } = this.integrand
    const present = gather(signals, inputs)
    for (let i = 0; step && i < signals.rows; i++) {
      const [time, reach] = [step.times[i], step.length * this.nodes.points[i]]
      for (let k = 0; k < inputs.length; k++) values[k] = present.data[i * inputs.length + k]
      const past = pastParts[i] ?? this.overPast(time, reach)
      if (isPast.every(Boolean)) pastParts[i] = past
      const terms = this.sample(multiply(graded.bases[i], present), time, (q) => reach * graded.lags[q])
      const local = reach > 0 ? reach * weigh(graded, terms).reduce((total, term) => total + term) : 0
      signals.data[i * signals.columns + target] = past + local
    }
  }

  respond(): void {}

  accept({ origin, offset, length }: Step, signals: Matrix): void {
    const inputs = multiply(this.nodes.basesAt(this.rule.points), gather(signals, this.integrand.inputs))
    this.stretches.push({ start: origin + offset, length, inputs })
  }

  private overPast(time: number, reach: number): number {
    let sum = 0
    for (let k = this.stretches.length - 1, gap = reach; k >= 0; gap += this.stretches[k--].length)
      sum += this.over(this.stretches[k], time, gap, 0)
    return sum
  }

  private over(stretch: Stretch, time: number, gap: number, halvings: number): number {
    const { rule } = this
    const { start, length, inputs } = stretch
    const terms = this.sample(
      inputs,
      time,
      (q) => gap + length * (1 - rule.points[q]),
      (q) => start + length * rule.points[q],
    )
    const isRough = rule.tailOf(terms) > this.accuracy * maxNorm(terms) && length > this.accuracy * gap
    if (!isRough || halvings === MOST_HALVINGS) return length * dot(terms, rule.weights)
    stretch.halves ??= [0, 1].map((side) => ({
      start: start + (side * length) / 2,
      length: length / 2,
      inputs: multiply(rule.basesAt(rule.points.map((u) => (side + u) / 2)), inputs),
    }))
    const [earlier, later] = stretch.halves
    return this.over(later, time, gap, halvings + 1) + this.over(earlier, time, gap + later.length, halvings + 1)
  }

  /** The integrand for each row of past inputs. */
  private sample(
    { rows, columns, data }: Matrix,
    time: number,
    lagOf: (q: number) => number,
    sourceOf = (q: number): number => time - lagOf(q),
  ): Float64Array {
    const { kernel, values, isPast } = this.integrand
    const terms = new Float64Array(rows)
    for (let q = 0; q < rows; q++) {
      for (let k = 0; k < columns; k++) if (isPast[k]) values[k] = data[q * columns + k]
      terms[q] = kernel(time, sourceOf(q), lagOf(q))
    }
    return terms
  }
}
