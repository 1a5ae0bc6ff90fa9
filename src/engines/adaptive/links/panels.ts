import { type Matrix, multiplyVector } from '../../../numeric/matrix.js'
import { addScaled, dot, maxNorm } from '../../../numeric/vector.js'
import { type Nodes, radauNodes } from '../nodes.js'

/** k(t, s), which is also given the lag t - s to full accuracy. */
export type Kernel = (time: number, source: number, lag: number) => number

/** A stretch of the past of a signal g. */
interface Panel {
  readonly start: number
  readonly length: number
  /** The integrals of g times the rule's Lagrange polynomials: the weights for a kernel that is smooth here. */
  readonly charges: Float64Array
  /** A bound on the integral of abs(g). */
  readonly mass: number
  /** The number of steps in it. */
  readonly steps: number
  /** Within one step: g at the rule's points. */
  readonly values?: Float64Array
  /** The earlier and the later part. Within one step they are made on demand. */
  parts?: readonly [Panel, Panel]
}

/** Within a step the rule has twice the degree of the kernel's interpolant, so half the digits are enough. */
export const RESOLVED_IN_STEP = 1e-9
export const MOST_HALVINGS = 64

/**
 * The past of one signal under any kernel, as a tree of merged steps (after Barnes and Hut 1986). A stretch is summed
 * at once wherever a polynomial resolves the kernel on it, so a smooth kernel costs about log(steps) stretches.
 */
export class Panels {
  private readonly rule: Nodes
  private readonly fromStep: Matrix
  private readonly kernel: Kernel
  private readonly accuracy: number
  private readonly roots: Panel[] = []
  private readonly samples: Float64Array

  /** The integral of abs(k g) over what has been summed, against which errors are measured. */
  private magnitude = 0

  constructor(nodes: Nodes, kernel: Kernel, accuracy: number) {
    const rule = radauNodes(nodes.count + 4)
    this.rule = rule
    this.kernel = kernel
    this.accuracy = Math.max(accuracy, 1e-14)
    this.samples = new Float64Array(rule.count)

    this.fromStep = nodes.basesAt(rule.points)
  }

  add(start: number, length: number, values: Float64Array): void {
    let panel = this.leaf(start, length, multiplyVector(this.fromStep, values))
    for (let earlier = this.roots.at(-1); earlier?.steps === panel.steps; earlier = this.roots.at(-1)) {
      this.roots.pop()
      panel = this.merged(earlier, panel)
    }
    this.roots.push(panel)
  }

  /** The integral of k(time, s) g(s) over the whole past, which ends `gap` before `time`. */
  integral(time: number, gap: number): number {
    let sum = 0
    this.magnitude = 0
    for (let k = this.roots.length - 1, lag = gap; k >= 0; lag += this.roots[k--].length)
      sum += this.over(this.roots[k], time, lag, 0)
    return sum
  }

  private over(panel: Panel, time: number, gap: number, halvings: number): number {
    const { samples } = this
    const { points } = this.rule
    const { start, length, charges, mass, values } = panel
    if (mass === 0) return 0
    for (let q = 0; q < samples.length; q++)
      samples[q] = this.kernel(time, start + length * points[q], gap + length * (1 - points[q]))
    const largest = maxNorm(samples)
    const error = this.rule.tailOf(samples)
    const isResolved =
      error <= (values ? Math.max(RESOLVED_IN_STEP, this.accuracy) : this.accuracy) * largest ||
      error * mass <= 0.1 * this.accuracy * this.magnitude
    if (isResolved || halvings === MOST_HALVINGS || (values && !Number.isFinite(largest))) {
      for (let q = 0; q < samples.length; q++) this.magnitude += Math.abs(samples[q] * charges[q])
      return dot(samples, charges)
    }
    panel.parts ??= [this.half(panel, 0), this.half(panel, 1)]
    const [earlier, later] = panel.parts
    const depth = values ? halvings + 1 : 0
    return this.over(later, time, gap, depth) + this.over(earlier, time, gap + later.length, depth)
  }

  private leaf(start: number, length: number, values: Float64Array): Panel {
    const charges = values.map((value, q) => length * this.rule.weights[q] * value)
    const mass = charges.reduce((total, charge) => total + Math.abs(charge), 0)
    return { start, length, charges, mass, steps: 1, values }
  }

  private half({ start, length, values = this.samples }: Panel, side: number): Panel {
    const inHalf = multiplyVector(this.rule.basesAt(this.rule.points.map((u) => (side + u) / 2)), values)
    return this.leaf(start + (side * length) / 2, length / 2, inHalf)
  }

  private merged(earlier: Panel, later: Panel): Panel {
    const { rule } = this
    const length = earlier.length + later.length
    const charges = new Float64Array(rule.count)
    const basis = new Float64Array(rule.count)
    for (const [q, u] of rule.points.entries()) {
      addScaled(charges, earlier.charges[q], rule.basisAt((earlier.length * u) / length, basis))
      addScaled(charges, later.charges[q], rule.basisAt((earlier.length + later.length * u) / length, basis))
    }
    const mass = earlier.mass + later.mass
    return { start: earlier.start, length, charges, mass, steps: 2 * later.steps, parts: [earlier, later] }
  }
}
