import { compile, compileFunction } from '../../../compile/compile.js'
import { LefflerError } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, isInfinite, isZero, mul, num, pow, sub, sym } from '../../../expr/tree/arithmetic.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, findAll } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { bracketedRoot } from '../../../numeric/solvers/roots.js'
import type { Variable } from '../../../problem/problem.js'
import { samplesBetween } from '../../../problem/traits/orders.js'
import { reciprocalGamma } from '../../../special/gamma.js'
import { affineIn, collectAffine } from './affine.js'
import { ORDER_SLACK } from './circuit.js'

/** The stepper's time, which starts at 0: z(t) - z(a) for the operators' scale z, and so t - a for ordinary ones. */
export class Clock {
  /** The problem's own variable, and where it starts. */
  readonly name: string
  readonly from: Node
  readonly start: number
  readonly scale: Node
  readonly isScaled: boolean
  /** The stepper's time and its slope z', as formulas in the variable. */
  readonly elapsed: Node
  readonly pace: Node
  /** Stands for the stepper's time in formulas. */
  readonly symbol: SymbolNode = sym('#time')
  readonly end: number
  /** How far from 0 the start lies, in the stepper's units. */
  readonly epoch: number
  /** The stepper's time at a value of the variable. */
  readonly reading: (value: number) => number
  private readonly last: number

  constructor({ name, from, to }: Variable, scale: Node) {
    if (!to || isInfinite(to))
      throw new LefflerError(
        'unsupported',
        `${name} has no last value; give it a finite interval, as in ${name} in [0, 10]`,
      )
    this.name = name
    this.from = from
    this.start = evaluate(from)
    this.last = evaluate(to)
    this.scale = scale
    this.isScaled = !equal(scale, sym(name))
    this.elapsed = sub(scale, substitute(scale, [[name, from]]))
    this.pace = differentiate(scale, name)
    const origin = evaluate(scale, [[name, this.start]])
    const z = this.isScaled ? compileFunction(scale, [name]) : (value: number): number => value
    this.reading = (value) => z(value) - origin
    this.end = this.isScaled ? this.reading(this.last) : evaluate(sub(to, from))
    this.epoch = Math.max(Math.abs(origin), (Math.abs(this.start) * this.end) / (this.last - this.start))
    const readings = this.isScaled ? samplesBetween(from, to).map(this.reading) : []
    if (!readings.every((value, k) => Number.isFinite(value) && (k === 0 || value > readings[k - 1])))
      throw new LefflerError(
        'problem',
        `the scale ${toText(scale)} is not finite and increasing on the interval; change the scale or the interval`,
      )
  }

  /** The value of the variable at a stepper's time. */
  valueAt(time: number): number {
    if (!this.isScaled) return this.start + time
    return time >= this.end ? this.last : bracketedRoot((value) => this.reading(value) - time, this.start, this.last)
  }

  /** A stepper's time as the user knows it: "t = 1.5". It has six digits, or six of a small distance from the start. */
  place(time: number): string {
    const value = this.valueAt(time)
    const hidden = Math.log10(Math.abs(value / (value - this.start)))
    const digits = hidden > 1 && hidden < 9 ? 6 + Math.floor(hidden) : 6
    return `${this.name} = ${Number(value.toPrecision(digits))}`
  }

  /** value t^p/Gamma(p + 1), in the stepper's time. */
  powerTerm(value: Node, p: number): Node {
    const exponent = Math.abs(p - Math.round(p)) < ORDER_SLACK ? Math.round(p) : p
    return mul(value, num(reciprocalGamma(exponent + 1)), pow(this.symbol, num(exponent)))
  }

  /** A formula in the stepper's time wherever that can be, so that (t - a)^p keeps its digits near the start. */
  shifted(node: Node): Node {
    const { name, from, scale, symbol } = this
    const moved = add(substitute(scale, [[name, from]]), symbol)
    const shifted = replace(node, (part) => (equal(part, scale) ? moved : undefined))
    return isZero(from) && !this.isScaled ? shifted : collectAffine(shifted, [symbol.name])
  }

  /** The `epoch`, or less if these formulas add less to the stepper's time. */
  epochOf(nodes: readonly Node[]): number {
    if (this.isScaled || this.epoch === 0) return this.epoch
    const sums = findAll(
      nodes.map((node) => this.shifted(node)),
      'sum',
    )
    const forms = sums.flatMap((sum) =>
      dependsOn(sum, this.symbol.name) ? (affineIn(sum, [this.symbol.name]) ?? []) : [],
    )
    const shifts = forms.map(({ constant, slopes }) => Math.abs(evaluate(constant) / evaluate(slopes[0])))
    return Math.min(this.epoch, Math.max(0, ...shifts))
  }

  /** Formulas in the variable and in `symbol`, as a function of the stepper's time. */
  compile(nodes: readonly Node[]): (time: number, values: Float64Array) => void {
    const kernel = compile(
      [this.symbol, sym(this.name)],
      nodes.map((node) => this.shifted(node)),
    )
    const input = new Float64Array(2)
    return (time, values) => {
      input[0] = time
      input[1] = this.valueAt(time)
      kernel(input, values)
    }
  }

  compileOne(node: Node): (time: number) => number {
    const kernel = this.compile([node])
    const value = new Float64Array(1)
    return (time) => {
      kernel(time, value)
      return value[0]
    }
  }

  /** A formula's values at evenly spaced times, with both ends. */
  sample(node: Node, count: number): number[] {
    const f = this.compileOne(node)
    return Array.from({ length: count + 1 }, (_, k) => f((this.end * k) / count))
  }
}
