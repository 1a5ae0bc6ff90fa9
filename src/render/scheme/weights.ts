/** The tables of a rule's first weights, and the lines that define those of Lubich. */
import { powerWeights } from '../../derive/weights/doubles.js'
import type { Generating } from '../../derive/weights/generating.js'
import { convolutionWeights, type WeightSet } from '../../derive/weights/weight-set.js'
import { type PowerFit, startingWeights } from '../../engines/march/memory/starting-weights.js'
import type { Node } from '../../expr/node.js'
import { fromFractions, valueAt } from '../../expr/polynomial/univariate.js'
import { add, div, factorsOf, hasMinus, isOne, MINUS_ONE, mul, neg, num, ONE } from '../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import type { Formula } from '../formula.js'
import type { Cell } from '../table.js'
import { type Bindings, listed, type Notation } from './notation.js'
import { type Block, formulas } from './page.js'

const EXACT_WEIGHTS = 8
const SYMBOLIC_WEIGHTS = 5
const STARTING_STEPS = 4
const DIGITS = 10

/** d(z), with z the scheme's own letter. */
export function generatingNode({ numerator, denominator }: Generating, notation: Notation): Node {
  const z = notation.symbol(notation.letter('z'))
  return div(valueAt(fromFractions(numerator), z), valueAt(fromFractions(denominator), z))
}

/** 1 + alpha for a factor -1 - alpha. */
function withSignsOut(weight: Node): Node {
  const isNegative = (factor: Node): boolean => factor.kind === 'sum' && factor.terms.every(hasMinus)
  return mul(...factorsOf(weight).flatMap((factor) => (isNegative(factor) ? [MINUS_ONE, neg(factor)] : [factor])))
}

/** The first weights: exactly, less the common factor, and in decimals. */
export function weightTable(set: (count: number) => WeightSet, w: Formula, notation: Notation, factor?: Node): Block {
  const isNumeric = freeSymbols(set(1).alpha).size === 0
  const weights = set(isNumeric ? EXACT_WEIGHTS : SYMBOLIC_WEIGHTS)
  const exact = weights.exact().map((g): Node => ('kind' in g ? withSignsOut(g) : num(g)))
  const scaled = factor && !isOne(factor)
  const head = (template: string): Formula => notation.formula(template, { w })
  const decimal = (g: Node): Cell[] => (isNumeric ? [evaluate(g) * evaluate(factor ?? ONE)] : [])
  return {
    kind: 'table',
    table: {
      columns: [
        { head: head('j') },
        { head: head(scaled ? 'w(j)/w(0)' : 'w(j)') },
        ...(isNumeric ? [{ head: scaled ? head('w(j)') : 'value', digits: DIGITS }] : []),
      ],
      rows: exact.map((g, j) => [j, notation.show(g), ...decimal(g)]),
    },
  }
}

/** The lines that define the coefficients of d(z)^`power`, and the first of them. */
export function powerWeightBlocks(generating: Generating, power: Node, w: Formula, notation: Notation): Block[] {
  const set = (count: number): WeightSet => convolutionWeights(generating, power, count)
  const { factor } = set(1)
  const bindings = {
    w,
    p: notation.exponent(power),
    d: generatingNode(generating, notation),
    factor: notation.show(factor),
  }
  return [
    formulas(notation.line('sum(w(j)*z^j,j,0,inf) = d^p', bindings), notation.line('w(0) = factor', bindings)),
    weightTable(set, w, notation, factor),
  ]
}

/** The rule for the integral of the order a, inverted. `rest` is the unknown less the part that its initial data give. */
export function derivativeForm(
  generating: Generating,
  a: Node,
  omega: Formula,
  bindings: Bindings,
  notation: Notation,
): Block[] {
  return [
    formulas(notation.line('phi(n) = h^(-a)*sum(w(n-j)*rest,j,1,n)', { ...bindings, a, w: omega })),
    ...powerWeightBlocks(generating, a, omega, notation),
  ]
}

export function startingSystem(bindings: Bindings, notation: Notation, fit?: PowerFit): Block[] {
  const powers = fit && listed(fit.exponents.map((exponent) => notation.number(exponent)))
  const system = 'sum(W(n,j)*j^nu,j,1,s) = gamma(nu+1)/gamma(nu+b)*n^(nu+a)-sum(w(n-j)*j^nu,j,1,n)'
  const which = powers ? '$nu = powers$' : 'the $s$ lowest exponents $nu$ in the expansion of the operand at the start'
  const all = { ...bindings, b: add(ONE, bindings.a as Node), ...(powers && { powers }) }
  return [
    notation.prose(`The starting weights make this rule exact on powers of the time. They solve, for ${which},`, all),
    formulas(notation.line(system, all)),
  ]
}

export function startingTable(generating: Generating, a: number, fit: PowerFit, W: Formula, notation: Notation): Block {
  const writeRow = startingWeights(generating, a, fit, powerWeights(generating, -a, STARTING_STEPS + 1))
  const steps = Array.from({ length: STARTING_STEPS }, (_, k) => {
    const weights = new Float64Array(fit.exponents.length)
    writeRow(k + 1, weights)
    return weights
  })
  const columns = steps.map((_, k) => ({ head: notation.formula(`W(${k + 1},j)`, { W }), digits: 6 }))
  const rows = fit.exponents.map((_, j) => [j + 1, ...steps.map((weights) => weights[j])])
  return { kind: 'table', table: { columns: [{ head: notation.formula('j') }, ...columns], rows } }
}
