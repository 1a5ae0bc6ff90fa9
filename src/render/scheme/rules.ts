/** The sum that each rule takes over the past, and its weights. */

import { powerWeights } from '../../derive/weights/doubles.js'
import { type Generating, gearGenerating } from '../../derive/weights/generating.js'
import { convolutionWeights, l1Weights, type WeightSet } from '../../derive/weights/weight-set.js'
import type { WaveSum } from '../../engines/grid/level-formula.js'
import { quadratureDefects } from '../../engines/march/quadrature-defect.js'
import type { Rule } from '../../engines/march/rule.js'
import type { PowerFit } from '../../engines/march/starting-weights.js'
import {
  add,
  div,
  factorsOf,
  HALF,
  hasMinus,
  isOne,
  MINUS_ONE,
  mul,
  neg,
  num,
  ONE,
  pow,
  sub,
  TWO,
  ZERO,
} from '../../expr/arithmetic.js'
import { call } from '../../expr/call.js'
import { evaluate } from '../../expr/evaluate.js'
import type { Node } from '../../expr/node.js'
import { dependsOn, freeSymbols } from '../../expr/search.js'
import { substitute } from '../../expr/substitute.js'
import { solveLuTransposed } from '../../numeric/lu.js'
import type { Cell, Formula } from '../table.js'
import { type Bindings, listed, type Notation, numbered, plainName } from './notation.js'
import { type Block, formulas, type Line } from './page.js'

/** At step n the rule's value on an operand x is `lead` x_n + H_n, or `lead` (x_n - x_(n-1)) + H_n. */
export interface ShownRule {
  readonly lead: Node
  readonly onDifferences: boolean
  history(H: Formula, x: Formula): Line
  readonly weights: readonly Block[]
}

/** The letters of one rule among several. */
interface Context {
  readonly notation: Notation
  readonly time: string
  letter(name: string): Formula
}

const EXACT_WEIGHTS = 8
const SYMBOLIC_WEIGHTS = 5
const STARTING_STEPS = 4
const DIGITS = 10

export function showRules(rules: readonly (Rule | WaveSum)[], time: string, notation: Notation): ShownRule[] {
  return rules.map((rule, k) => {
    const letter = (name: string): Formula => numbered(notation.letter(name), k, rules.length)
    const context = { notation, time, letter }
    if (rule.kind === 'lubich') return lubich(rule, context)
    if (rule.kind === 'l1') return dependsOn(rule.order, time) ? variableL1(rule, context) : l1(rule.order, context)
    return { rectangle, trapezoid, 'l2-1sigma': l21Sigma, 'wave-l1': waveL1, 'wave-grunwald': waveGrunwald }[rule.kind](
      rule.order,
      context,
    )
  })
}

/** d(z), with z the scheme's own letter. */
export function generatingNode({ numerator, denominator }: Generating, notation: Notation): Node {
  const z = notation.symbol(notation.letter('z'))
  const polynomial = (a: Generating['numerator']): Node => add(...a.map((c, j) => mul(num(c), pow(z, num(j)))))
  return div(polynomial(numerator), polynomial(denominator))
}

/** 1 + alpha for a factor -1 - alpha. */
function withSignsOut(weight: Node): Node {
  const isNegative = (factor: Node): boolean => factor.kind === 'sum' && factor.terms.every(hasMinus)
  return mul(...factorsOf(weight).flatMap((factor) => (isNegative(factor) ? [MINUS_ONE, neg(factor)] : [factor])))
}

/** The first weights: exactly, less the common factor, and in decimals. */
function weightTable(
  set: (count: number) => WeightSet,
  w: Formula,
  { notation }: Pick<Context, 'notation'>,
  factor?: Node,
): Block {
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
function powerWeightBlocks(
  generating: Generating,
  power: Node,
  w: Formula,
  context: Pick<Context, 'notation'>,
): Block[] {
  const { notation } = context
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
    weightTable(set, w, context, factor),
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
    ...powerWeightBlocks(generating, a, omega, { notation }),
  ]
}

function lubich({ order: a, generating, fit }: Extract<Rule, { kind: 'lubich' }>, context: Context): ShownRule {
  const { notation, letter } = context
  const [w, W] = [letter('w'), letter('W')]
  const isNumeric = freeSymbols(a).size === 0
  const s = fit && isNumeric ? num(fit.exponents.length) : notation.letter('s')
  const [plain, starting] = ['sum(w(n-j)*x(j),j,1,n-1)', 'sum(W(n,j)*x(j),j,1,s)']
  return {
    lead: mul(pow(notation.h, a), notation.entry(w, '0', 1)),
    onDifferences: false,
    history: (H, x) => notation.line(`H(n) = h^a*${fit ? `(${plain}+${starting})` : plain}`, { H, x, w, W, a, s }),
    weights: [
      ...powerWeightBlocks(generating, neg(a), w, context),
      ...(fit ? startingWeights({ w, W, a, s }, notation, isNumeric ? fit : undefined) : []),
      ...(fit && isNumeric ? [startingTable(generating, evaluate(a), fit, W, notation)] : []),
    ],
  }
}

function startingWeights(bindings: Bindings, notation: Notation, fit?: PowerFit): Block[] {
  const powers = fit && listed(fit.exponents.map((exponent) => notation.number(exponent)))
  const system = 'sum(W(n,j)*j^nu,j,1,s) = gamma(nu+1)/gamma(nu+b)*n^(nu+a)-sum(w(n-j)*j^nu,j,1,n)'
  const which = powers ? '$nu = powers$' : 'the $s$ lowest exponents $nu$ in the expansion of the operand at the start'
  const all = { ...bindings, b: add(ONE, bindings.a as Node), ...(powers && { powers }) }
  return [
    notation.prose(`The starting weights make this rule exact on powers of the time. They solve, for ${which},`, all),
    formulas(notation.line(system, all)),
  ]
}

function startingTable(generating: Generating, a: number, fit: PowerFit, W: Formula, notation: Notation): Block {
  const defects = quadratureDefects(generating, a, fit.exponents, powerWeights(generating, -a, STARTING_STEPS + 1))
  const steps = Array.from({ length: STARTING_STEPS }, (_, k) => {
    const weights = new Float64Array(fit.exponents.length)
    defects(k + 1, weights)
    solveLuTransposed(fit.factors, weights)
    return weights
  })
  const columns = steps.map((_, k) => ({ head: notation.formula(`W(${k + 1},j)`, { W }), digits: 6 }))
  const rows = fit.exponents.map((_, j) => [j + 1, ...steps.map((weights) => weights[j])])
  return { kind: 'table', table: { columns: [{ head: notation.formula('j') }, ...columns], rows } }
}

function rectangle(a: Node, { notation, letter }: Context): ShownRule {
  const w = letter('w')
  return {
    lead: ZERO,
    onDifferences: false,
    history: (H, x) => notation.line('H(n) = (h^a/gamma(a+1))*sum(w(n-j)*x(j),j,0,n-1)', { H, x, w, a }),
    weights: [formulas(notation.line('w(j) = j^a-(j-1)^a; j >= 1', { w, a }))],
  }
}

function trapezoid(a: Node, { notation, letter }: Context): ShownRule {
  const bindings = { w: letter('w'), W: letter('W'), a, p: add(a, ONE) }
  return {
    lead: div(pow(notation.h, a), call('gamma', add(a, TWO))),
    onDifferences: false,
    history: (H, x) =>
      notation.line('H(n) = (h^a/gamma(a+2))*(W(n)*x(0)+sum(w(n-j)*x(j),j,1,n-1))', { ...bindings, H, x }),
    weights: [
      formulas(
        notation.line('w(j) = (j+1)^p-2*j^p+(j-1)^p; j >= 1', bindings),
        notation.line('W(n) = (n-1)^p-n^p+p*n^a', bindings),
      ),
    ],
  }
}

const differenceFactor = (a: Node, h: Node): Node => div(pow(h, neg(a)), call('gamma', sub(TWO, a)))

/** The L1 weights of the order a, and the first of them. */
function l1WeightBlocks(a: Node, w: Formula, context: Context): Block[] {
  const line = context.notation.line('w(j) = (j+1)^(1-a)-j^(1-a); j >= 1', { w, a })
  return [formulas(line), weightTable((count) => l1Weights(a, count), w, context)]
}

function l1(a: Node, context: Context): ShownRule {
  const { notation, letter } = context
  const [w, lead] = [letter('w'), differenceFactor(a, notation.h)]
  return {
    lead,
    onDifferences: true,
    history: (H, x) => notation.line('H(n) = lead*sum(w(j)*(x(n-j)-x(n-j-1)),j,1,n-1)', { H, x, w, lead }),
    weights: l1WeightBlocks(a, w, context),
  }
}

/** The order is frozen on each cell, at the new time or at the middle of the cell. */
function variableL1({ order, orderAt }: Extract<Rule, { kind: 'l1' }>, context: Context): ShownRule {
  const { notation, letter, time } = context
  const [w, t] = [letter('w'), plainName(time)]
  const j = notation.symbol(notation.letter('j'))
  const point = {
    current: notation.entry(t, 'n'),
    lag: mul(notation.h, add(j, HALF)),
    past: sub(notation.entry(t, 'n-j'), mul(HALF, notation.h)),
  }[orderAt]
  const bindings = { w, Q: letter('Q'), order: substitute(order, [[time, point]]) }
  return {
    lead: notation.entry(w, '0', 1),
    onDifferences: true,
    history: (H, x) => notation.line('H(n) = sum(w(j)*(x(n-j)-x(n-j-1)),j,1,n-1)', { H, x, w }),
    weights: [
      formulas(
        notation.line('w(j) = ((j+1)^(1-Q(j))-j^(1-Q(j)))/(h^Q(j)*gamma(2-Q(j))); j >= 0', bindings),
        notation.line('Q(j) = order', bindings),
      ),
    ],
  }
}

function l21Sigma(a: Node, { notation, letter }: Context): ShownRule {
  const [w, A, B] = ['w', 'A', 'B'].map(letter)
  const factor = differenceFactor(a, notation.h)
  const bindings = { w, A, B, factor, sigma: sub(ONE, mul(HALF, a)), r: mul(HALF, a), p: sub(ONE, a), q: sub(TWO, a) }
  const lines = [
    'w(j) = A(j)+B(j+1)-B(j); 0 <= j < n-1',
    'w(n-1) = A(n-1)-B(n-1)',
    'A(0) = sigma^p; B(0) = 0',
    'A(j) = (j+sigma)^p-(j-r)^p; j >= 1',
    'B(j) = ((j+sigma)^q-(j-r)^q)/q-((j+sigma)^p+(j-r)^p)/2; j >= 1',
  ]
  return {
    lead: mul(factor, notation.entry(w, '0', 1)),
    onDifferences: true,
    history: (H, x) => notation.line('H(n) = factor*sum(w(j)*(x(n-j)-x(n-j-1)),j,1,n-1)', { ...bindings, H, x }),
    weights: [formulas(...lines.map((line) => notation.line(line, bindings)))],
  }
}

function waveGrunwald(a: Node, context: Context): ShownRule {
  const w = context.letter('w')
  return {
    lead: ZERO,
    onDifferences: false,
    history: (H, x) => context.notation.line('H(n) = h^a*sum(w(n-j-1)*x(j),j,0,n-1)', { H, x, w, a }),
    weights: powerWeightBlocks(gearGenerating(1), sub(TWO, a), w, context),
  }
}

/** The weight of the first level in the first step cancels the error that the singular start would leave. */
function waveL1(a: Node, context: Context): ShownRule {
  const { notation, letter } = context
  const bindings = { w: letter('w'), W: letter('W'), a, g: sub(a, ONE) }
  const template = 'H(n) = (h^a/gamma(a))*(W(n)*x(0)+sum(w(n-j-1)*(x(j)-x(j-1)),j,1,n-1))'
  const first = ['W(1) = -g*zeta(2-a)', 'W(n) = g*(n-1)^(a-2); n >= 2'].map((line) => notation.line(line, bindings))
  return {
    lead: ZERO,
    onDifferences: false,
    history: (H, x) => notation.line(template, { ...bindings, H, x }),
    weights: [formulas(...first), ...l1WeightBlocks(sub(TWO, a), bindings.w, context)],
  }
}
