/** Finds where a run passes a kink, a jump or a pole of its equations, which no formula on equal steps follows at full order. */
import { compile, type Kernel } from '../../../compile/compile.js'
import { switchesOf } from '../../../expr/calculus/switches.js'
import type { Node } from '../../../expr/node.js'
import { hasMinus, sumOf, termsOf } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { distinct } from '../../../expr/tree/node-map.js'
import { freeSymbols, walk } from '../../../expr/tree/search.js'
import { bracketedRoot } from '../../../numeric/solvers/roots.js'
import { binomial } from '../../../special/gamma.js'
import { shortNumber } from '../../../wording.js'
import { heightsOf, type SteppingForm } from '../form/form.js'
import type { StepFormula } from '../step/formula.js'
import type { Registers } from '../step/registers.js'

const MOST_EXAMINED = 256
/** The spacing of the samples round a kink, in steps. */
const SPACING = 1 / 32
/** A difference below this part of an equation's terms is taken for round-off. */
const ROUNDING = 1e-14

/** The quantities at whose zeros the equations change from one formula to another, or are infinite. */
function switchesAndPoles(equations: readonly Node[], known: ReadonlySet<string>): Node[] {
  const found: Node[] = []
  walk(equations, (node) => {
    found.push(...switchesOf(node))
    if (node.kind === 'power' && node.exponent.kind === 'number' && hasMinus(node.exponent)) found.push(node.base)
    if (node.kind === 'call' && node.name === 'tan') found.push(call('cos', node.args[0]))
  })
  // A switch under an integral may hold the variable of integration, and a constant never switches.
  return distinct(found).filter(
    (node) => freeSymbols(node).size > 0 && [...freeSymbols(node)].every((name) => known.has(name)),
  )
}

/** How much smoother the solution is than its equations, up to 1: by the least derivative, or else the least integral. */
function gainOf(form: SteppingForm): number {
  const derivatives = heightsOf(form).filter((height) => height > 0)
  const integrals = form.terms.map(({ height }) => -height).filter((depth) => depth > 0)
  return Math.min(1, ...(derivatives.length > 0 ? derivatives : integrals))
}

/**
 * Follows the sign of each switch. Where one changes, the equations behave like |t - t*|^γ: γ is 1 at a kink, 0 at a jump
 * and negative at a pole. Just after such a point a scheme has at best the order γ + `gainOf(form)`.
 */
export class KinkWatch {
  /** The first point of the lowest order. */
  private worst: { readonly order: number; readonly time: number } | undefined
  private examined = 0
  private readonly variable: string
  private readonly order: number
  private readonly gain: number
  /** A point is the time and the value of each term. This sets `point` from the registers. */
  private readonly readPoint: () => void
  private readonly point: Float64Array
  private readonly lastPoint: Float64Array
  private readonly switchKernel: Kernel
  private readonly switches: Float64Array
  private readonly signs: Float64Array
  /** Writes each residual and then each of their terms, every one followed by the sum of the sizes of its terms. */
  private readonly residualKernel: Kernel
  private readonly equations: number
  private readonly rows: number

  /** For a scheme of the given order. Equations that have no switch need no watch. */
  static of(formula: StepFormula, registers: Registers, order: number): KinkWatch | undefined {
    const switches = switchesAndPoles(formula.form.equations, new Set(formula.stages[0].points[0].keys()))
    return switches.length > 0 ? new KinkWatch(formula, registers, order, switches) : undefined
  }

  private constructor({ form, time, stages }: StepFormula, registers: Registers, order: number, switches: Node[]) {
    const { variable, terms, equations } = form
    const symbols = [time, ...terms.map(({ symbol }) => symbol)]
    const [values] = stages[stages.length - 1].points
    const pointKernel = registers.compile(symbols.map((symbol) => values.get(symbol.name) ?? symbol))
    const sizeOf = (equation: Node): Node => sumOf(termsOf(equation).map((term) => call('abs', term)))
    const rows = [...equations, ...equations.flatMap((equation) => termsOf(equation))]
    this.variable = variable
    this.order = order
    this.gain = gainOf(form)
    this.point = new Float64Array(symbols.length)
    this.lastPoint = this.point.slice()
    this.readPoint = () => pointKernel(registers.values, this.point)
    this.switchKernel = compile(symbols, switches)
    this.switches = new Float64Array(switches.length)
    this.signs = this.switches.slice()
    this.residualKernel = compile(
      symbols,
      rows.flatMap((row) => [row, sizeOf(row)]),
    )
    this.equations = equations.length
    this.rows = rows.length
  }

  get warnings(): string[] {
    const { worst, variable, order } = this
    if (worst === undefined) return []
    const place = `${variable} = ${shortNumber(worst.time)}`
    if (worst.order <= 0) return [`The equations are infinite at ${place}, so from there the result cannot be trusted.`]
    return [
      `The equations are not smooth at ${place}, so from there the order may fall from ${shortNumber(order)} to ${shortNumber(worst.order)}.`,
    ]
  }

  /** Called after each step. */
  look(): void {
    const { point, lastPoint, switches, signs } = this
    for (let i = 0; i < point.length; i++) lastPoint[i] = point[i]
    this.readPoint()
    this.switchKernel(point, switches)
    for (let k = 0; k < switches.length; k++) {
      if (switches[k] * signs[k] < 0 && this.examined++ < MOST_EXAMINED) this.examine(k)
      if (switches[k] !== 0) signs[k] = Math.sign(switches[k])
    }
  }

  /** What a kernel gives a part `share` of the way from the last point to this one. */
  private along(kernel: Kernel, count: number, share: number): Float64Array {
    const results = new Float64Array(count)
    kernel(
      this.lastPoint.map((last, i) => last + share * (this.point[i] - last)),
      results,
    )
    return results
  }

  private examine(k: number): void {
    const crossing = bracketedRoot(
      (share) => this.along(this.switchKernel, this.switches.length, share)[k],
      0,
      1,
      1e-12,
    )
    // A difference across the point grows with its spacing to the power γ. Round-off follows no such law.
    const [narrow, middle, wide] = [1, 2, 4].map((factor) => this.differences(crossing, factor * SPACING))
    const exponents = middle.map((difference, row) => {
      const [first, second] = [Math.log2(difference / narrow[row]), Math.log2(wide[row] / difference)]
      return Math.abs(first - second) < 0.1 ? first : Number.POSITIVE_INFINITY
    })
    // A sum is as smooth as its terms, though two kinks that nearly cancel in it look like a worse one.
    const [ofSums, ofTerms] = [exponents.slice(0, this.equations), exponents.slice(this.equations)]
    const order = Math.round(20 * Math.max(Math.min(...ofSums), Math.min(...ofTerms))) / 20 + this.gain
    if (order < (this.worst?.order ?? this.order) - 1e-9)
      this.worst = { order, time: this.lastPoint[0] + crossing * (this.point[0] - this.lastPoint[0]) }
  }

  /** For each row, a difference so high that the smooth part hardly shows in it. It is 0 if round-off hides it. */
  private differences(centre: number, spacing: number): number[] {
    const degree = Math.ceil(this.order) + 2
    // The samples lie off centre, or else an odd or an even kink would cancel.
    const samples = Array.from({ length: degree + 1 }, (_, j) =>
      this.along(this.residualKernel, 2 * this.rows, centre + (j - degree / 2 + 0.3) * spacing),
    )
    return Array.from({ length: this.rows }, (_, row) => {
      const difference = samples.reduce((sum, sample, j) => sum + (-1) ** j * binomial(degree, j) * sample[2 * row], 0)
      const size = Math.max(...samples.map((sample) => sample[2 * row + 1]))
      return Math.abs(difference) > 2 ** degree * ROUNDING * size ? difference : 0
    })
  }
}
