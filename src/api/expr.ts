import { compileFunction } from '../compile/compile.js'
import { expandAbout } from '../derive/series/expression/expand-about.js'
import { tabulate } from '../engines/tabulate.js'
import { LefflerError } from '../error.js'
import { Assumptions } from '../expr/algebra/assumptions.js'
import { expand } from '../expr/algebra/expand.js'
import { closeOperators } from '../expr/calculus/close.js'
import { differentiate } from '../expr/calculus/differentiate.js'
import type { Node } from '../expr/node.js'
import { toLatex } from '../expr/printing/latex.js'
import { toText } from '../expr/printing/text.js'
import { BUILT_IN_CONSTANTS } from '../expr/reading/resolve.js'
import { simplify } from '../expr/simplify/simplify.js'
import { INF, MINUS_INF, ZERO } from '../expr/tree/arithmetic.js'
import { holdsHeld } from '../expr/tree/held.js'
import { distinct } from '../expr/tree/node-map.js'
import { findAll, freeSymbols } from '../expr/tree/search.js'
import { substitute } from '../expr/tree/substitute.js'
import { evaluate } from '../expr/values/evaluate.js'
import { evaluateComplex } from '../expr/values/evaluate-complex.js'
import { complexValueOf, digitsOf, notReal, realValueOf } from '../expr/values/value.js'
import { LIMITS } from '../limits.js'
import { badValue, readBy, readOptions, recordOf, whole } from '../methods/options.js'
import { type Complex, complex } from '../number/complex.js'
import type { Decimal } from '../number/decimal.js'
import type { Exact } from '../number/rational.js'
import { readAxes, readTabulateOptions, type TabulateAxis, type TabulateOptions } from './arguments/axes.js'
import { ASSUME, DIGITS } from './arguments/options.js'
import { assumedIn, exprContents, isComplex, nodeOf, nodesByName } from './arguments/values.js'

/** What may stand for an expression. */
export type ExprLike = Expr | Exact | Decimal

/** Values for symbols, by name. */
export type Values = Readonly<Record<string, ExprLike | Complex>>

export interface ExprOptions {
  /** Comparisons that hold for the symbols, such as `'0 < alpha < 1'`. A symbol that none holds may be complex. */
  readonly assume?: string | readonly string[]
}

export interface ExprSeriesOptions {
  /** Keep the terms numbered 0 to this; 6 by default. */
  readonly terms?: number
  /** The centre: 0 by default, and `'inf'` or `'-inf'` for an asymptotic series. */
  readonly at?: ExprLike
}

const SERIES_OPTIONS = {
  terms: whole('keep the terms numbered 0 to N', 6, { least: 0, most: 10_000 }),
  at: readBy(centreIn),
}

function centreIn(value: unknown, name: string): Node {
  if (value === Number.POSITIVE_INFINITY || value === Number.NEGATIVE_INFINITY) return value > 0 ? INF : MINUS_INF
  return nodeOf(value, name)
}

const DERIVATIVE_ORDER = whole('', 1, { least: 0, most: LIMITS.derivativeOrder })

/** An immutable expression with exact numbers, and the assumptions under which it stands. */
export class Expr {
  /** @internal */
  constructor(node: Node, assumed: readonly Node[] = []) {
    exprContents.set(this, { node, assumed })
    Object.freeze(this)
  }

  /** Those that were given, then those that `simplify` had to add. Values that break one are refused. */
  get assumptions(): string[] {
    return assumedIn(this).map(toText)
  }

  /** Operators in closed form, special values put in, and terms collected and cancelled. */
  simplify(): Expr {
    const presumed: Node[] = []
    const node = simplify(nodeOf(this), new Assumptions(assumedIn(this), presumed))
    return new Expr(node, [...assumedIn(this), ...presumed])
  }

  /** With every product and whole power of sums multiplied out. */
  expand(): Expr {
    return new Expr(expand(nodeOf(this)), assumedIn(this))
  }

  diff(variable: string, order = 1): Expr {
    const node = differentiate(
      nodeOf(this),
      nameIn(variable, 'the variable'),
      DERIVATIVE_ORDER.read(order, 'the order'),
    )
    return new Expr(node, assumedIn(this))
  }

  /** Puts values or expressions for symbols, all at once. */
  subs(values: Values): Expr {
    const nodes = nodesByName(values, 'the values')
    checkSymbols(this, [...nodes.keys()])
    const brought = Object.values(values).flatMap((value) => (value instanceof Expr ? assumedIn(value) : []))
    const assumed = distinct([...assumptionsAfter(this, nodes), ...brought])
    return new Expr(substitute(nodeOf(this), nodes), assumed)
  }

  /** The Taylor, Laurent or Puiseux series up to the power numbered `terms`, or at `inf` the asymptotic series. */
  series(variable: string, options?: ExprSeriesOptions): Expr {
    const { terms, at = ZERO } = readOptions(SERIES_OPTIONS, options, 'series')
    const presumed: Node[] = []
    const node = closeOperators(nodeOf(this), new Assumptions(assumedIn(this), presumed))
    const assumed = [...assumedIn(this), ...presumed]
    return new Expr(expandAbout(node, nameIn(variable, 'the variable'), at, terms, assumed), assumed)
  }

  /** The real value. What has no closed form goes by quadrature. A pole, an overflow or a complex value is refused. */
  evaluate(values: Values = {}): number {
    const numbers = plainNumbers(this, values)
    const quick = numbers?.every(([, { im }]) => im === 0)
      ? evaluate(
          nodeOf(this),
          numbers.map(([name, { re }]) => [name, re]),
        )
      : Number.NaN
    return Number.isFinite(quick) ? quick : realValueOf(nodeOf(this.subs(values)))
  }

  /** The principal value. */
  evaluateComplex(values: Values = {}): Complex {
    const numbers = plainNumbers(this, values)
    const quick = numbers && evaluateComplex(nodeOf(this), numbers)
    return quick && Number.isFinite(quick.re + quick.im) ? quick : complexValueOf(nodeOf(this.subs(values)))
  }

  /** The real value to so many significant digits, all right. It is 0 if it cannot be told from zero. */
  toDecimal(digits: number, values: Values = {}): Decimal {
    const node = nodeOf(this.subs(values))
    const { re, im } = digitsOf(node, DIGITS.read(digits, 'digits'))
    if (!im.value.isZero()) throw notReal(node)
    return re.value
  }

  /** A fast function of the named symbols, in that order. Outside its domain it gives NaN. */
  compile(names: readonly string[]): (...values: number[]) => number {
    if (!Array.isArray(names)) throw badValue('the names', names, "an array such as ['x', 't']")
    checkSymbols(this, names)
    const repeated = names.find((name, k) => names.indexOf(nameIn(name, 'a name')) < k)
    if (repeated) throw new LefflerError('problem', `the names hold ${repeated} twice; keep one`)
    return compileFunction(closedNodeOf(this), names)
  }

  /** The values on the product of the axes, the last running fastest. Outside its domain they are NaN. */
  async tabulate(axes: Readonly<Record<string, TabulateAxis>>, options?: TabulateOptions): Promise<Float64Array> {
    const choice = readTabulateOptions(options)
    const grid = readAxes(axes)
    for (const { name } of grid) nameIn(name, 'the name of an axis')
    return tabulate(closedNodeOf(this), grid, choice)
  }

  /** The language's own notation, which `expr` reads back. */
  toString(): string {
    return toText(nodeOf(this))
  }

  toJSON(): string {
    return this.toString()
  }

  toLatex(): string {
    return toLatex(nodeOf(this))
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const { assumptions } = this
    return `Expr(${this}${assumptions.length > 0 ? `, assuming ${assumptions.join(' and ')}` : ''})`
  }
}

export function expr(text: ExprLike, options?: ExprOptions): Expr {
  const { assume } = readOptions({ assume: ASSUME }, options, 'expr')
  const assumed = distinct([...(text instanceof Expr ? assumedIn(text) : []), ...assume])
  const broken = assumed.find((chain, k) => new Assumptions(assumed.slice(0, k)).decide(chain) === false)
  if (broken) throw new LefflerError('problem', `the assumption ${toText(broken)} cannot hold; change it or the others`)
  return new Expr(nodeOf(text), assumed)
}

const closedNodeOf = (subject: Expr): Node => closeOperators(nodeOf(subject), new Assumptions(assumedIn(subject)))

/** What is left of the assumptions once the values are put in. */
function assumptionsAfter(subject: Expr, nodes: ReadonlyMap<string, Node>): Node[] {
  return assumedIn(subject).flatMap((chain) => {
    const left = substitute(chain, nodes)
    const answer = new Assumptions().decide(left)
    if (answer === false || (freeSymbols(left).size === 0 && Number.isNaN(evaluate(left))))
      throw new LefflerError(
        'problem',
        `these values break the assumption ${toText(chain)}; put them in before simplifying, or assume a range that holds them`,
      )
    return answer || freeSymbols(left).size === 0 ? [] : [left]
  })
}

/** The values as doubles, if the expression is a plain formula, they are plain numbers and its assumptions hold. */
function plainNumbers(subject: Expr, values: Values): [string, Complex][] | undefined {
  const entries = Object.entries(recordOf(values, 'the values'))
  checkSymbols(subject, Object.keys(values))
  const numbers = entries.flatMap(([name, value]): [string, Complex][] =>
    isComplex(value) ? [[name, value]] : Number.isFinite(value) ? [[name, complex(value as number)]] : [],
  )
  if (numbers.length < entries.length || holdsHeld(nodeOf(subject))) return undefined
  const isDecided = (chain: Node): boolean => [...freeSymbols(chain)].every((name) => Object.hasOwn(values, name))
  return assumedIn(subject)
    .filter(isDecided)
    .every((chain) => evaluateComplex(chain, numbers).re === 1)
    ? numbers
    : undefined
}

/** A value for e or i would be passed over in silence, since these are no symbols. */
function checkSymbols(subject: Expr, names: readonly string[]): void {
  const node = nodeOf(subject)
  const isConstant = (name: string): boolean =>
    BUILT_IN_CONSTANTS.has(name) &&
    !freeSymbols(node).has(name) &&
    findAll(node, 'constant').some((part) => part.name === name)
  const name = names.find(isConstant)
  if (name) throw new LefflerError('problem', `${name} is a built-in constant, and takes no value; use another name`)
}

function nameIn(value: unknown, what: string): string {
  if (typeof value === 'string' && /^\p{L}[\p{L}\d_]*$/u.test(value)) return value
  throw badValue(what, value, 'a name such as t')
}
