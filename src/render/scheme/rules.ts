/** The sum that each rule takes over the past, and its weights. */

import {
  exactWeights,
  factorOf,
  lettersOf,
  WEIGHT_FORMULAS,
  type WeightFormula,
} from '../../derive/weights/formulas.js'
import { gearGenerating } from '../../derive/weights/generating.js'
import { l1Weights } from '../../derive/weights/weight-set.js'
import type { WaveSum } from '../../engines/grid/level-formula.js'
import type { Rule } from '../../engines/march/memory/rule.js'
import type { Node } from '../../expr/node.js'
import { add, HALF, mul, neg, num, ONE, pow, sub, TWO, ZERO } from '../../expr/tree/arithmetic.js'
import { dependsOn, freeSymbols } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import type { Formula } from '../formula.js'
import { type Notation, numbered, plainName } from './notation.js'
import { type Block, formulas, type Line } from './page.js'
import { powerWeightBlocks, startingSystem, startingTable, weightTable } from './weights.js'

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

function lubich(
  { order: a, generating, fit }: Extract<Rule, { kind: 'lubich' }>,
  { notation, letter }: Context,
): ShownRule {
  const [w, W] = [letter('w'), letter('W')]
  const isNumeric = freeSymbols(a).size === 0
  const s = fit && isNumeric ? num(fit.exponents.length) : notation.letter('s')
  const [plain, starting] = ['sum(w(n-j)*x(j),j,1,n-1)', 'sum(W(n,j)*x(j),j,1,s)']
  return {
    lead: mul(pow(notation.h, a), notation.entry(w, '0', 1)),
    onDifferences: false,
    history: (H, x) => notation.line(`H(n) = h^a*${fit ? `(${plain}+${starting})` : plain}`, { H, x, w, W, a, s }),
    weights: [
      ...powerWeightBlocks(generating, neg(a), w, notation),
      ...(fit ? startingSystem({ w, W, a, s }, notation, isNumeric ? fit : undefined) : []),
      ...(fit && isNumeric ? [startingTable(generating, evaluate(a), fit, W, notation)] : []),
    ],
  }
}

function weightLine(formula: WeightFormula, a: Node, w: Formula, notation: Notation): Line {
  return notation.line(`w(j) = ${formula.later}; j >= 1`, { w, ...lettersOf(formula, a) })
}

function rectangle(a: Node, { notation, letter }: Context): ShownRule {
  const [w, factor] = [letter('w'), factorOf(WEIGHT_FORMULAS.rectangle, a, notation.h)]
  return {
    lead: ZERO,
    onDifferences: false,
    history: (H, x) => notation.line('H(n) = factor*sum(w(n-j)*x(j),j,0,n-1)', { H, x, w, factor }),
    weights: [formulas(weightLine(WEIGHT_FORMULAS.rectangle, a, w, notation))],
  }
}

function trapezoid(a: Node, { notation, letter }: Context): ShownRule {
  const [w, W, lead] = [letter('w'), letter('W'), factorOf(WEIGHT_FORMULAS.trapezoid, a, notation.h)]
  const { oldest } = WEIGHT_FORMULAS
  const ofFirstNode = notation.line(`W(n) = ${oldest.later.replaceAll('j', 'n')}`, { W, ...lettersOf(oldest, a) })
  return {
    lead,
    onDifferences: false,
    history: (H, x) => notation.line('H(n) = lead*(W(n)*x(0)+sum(w(n-j)*x(j),j,1,n-1))', { H, x, w, W, lead }),
    weights: [formulas(weightLine(WEIGHT_FORMULAS.trapezoid, a, w, notation), ofFirstNode)],
  }
}

/** The L1 weights of the order a, and the first of them. */
function l1WeightBlocks(a: Node, w: Formula, notation: Notation): Block[] {
  const table = weightTable((count) => l1Weights(a, count), w, notation)
  return [formulas(weightLine(WEIGHT_FORMULAS.l1, a, w, notation)), table]
}

function l1(a: Node, { notation, letter }: Context): ShownRule {
  const [w, lead] = [letter('w'), factorOf(WEIGHT_FORMULAS.l1, a, notation.h)]
  return {
    lead,
    onDifferences: true,
    history: (H, x) => notation.line('H(n) = lead*sum(w(j)*(x(n-j)-x(n-j-1)),j,1,n-1)', { H, x, w, lead }),
    weights: l1WeightBlocks(a, w, notation),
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
  const [{ l1 }, Q] = [WEIGHT_FORMULAS, notation.entry(letter('Q'), 'j')]
  return {
    lead: notation.entry(w, '0', 1),
    onDifferences: true,
    history: (H, x) => notation.line('H(n) = sum(w(j)*(x(n-j)-x(n-j-1)),j,1,n-1)', { H, x, w }),
    weights: [
      formulas(
        notation.line(`w(j) = (${l1.later})*factor; j >= 0`, {
          w,
          factor: factorOf(l1, Q, notation.h),
          ...lettersOf(l1, Q),
        }),
        notation.line('Q = order', { Q, order: substitute(order, [[time, point]]) }),
      ),
    ],
  }
}

function l21Sigma(a: Node, { notation, letter }: Context): ShownRule {
  const [w, A, B] = ['w', 'A', 'B'].map(letter)
  const { linear, quadratic } = WEIGHT_FORMULAS
  const factor = factorOf(linear, a, notation.h)
  const bindings = { w, A, B, factor, A0: exactWeights(linear, a)(0), B0: exactWeights(quadratic, a)(0) }
  const sums = ['w(j) = A(j)+B(j+1)-B(j); 0 <= j < n-1', 'w(n-1) = A(n-1)-B(n-1)', 'A(0) = A0; B(0) = B0']
  const parts = [weightLine(linear, a, A, notation), weightLine(quadratic, a, B, notation)]
  return {
    lead: mul(factor, notation.entry(w, '0', 1)),
    onDifferences: true,
    history: (H, x) => notation.line('H(n) = factor*sum(w(j)*(x(n-j)-x(n-j-1)),j,1,n-1)', { ...bindings, H, x }),
    weights: [formulas(...sums.map((line) => notation.line(line, bindings)), ...parts)],
  }
}

function waveGrunwald(a: Node, { notation, letter }: Context): ShownRule {
  const w = letter('w')
  return {
    lead: ZERO,
    onDifferences: false,
    history: (H, x) => notation.line('H(n) = h^a*sum(w(n-j-1)*x(j),j,0,n-1)', { H, x, w, a }),
    weights: powerWeightBlocks(gearGenerating(1), sub(TWO, a), w, notation),
  }
}

/** The weight of the first level in the first step cancels the error that the singular start would leave. */
function waveL1(a: Node, { notation, letter }: Context): ShownRule {
  const bindings = { w: letter('w'), W: letter('W'), a, g: sub(a, ONE) }
  const template = 'H(n) = (h^a/gamma(a))*(W(n)*x(0)+sum(w(n-j-1)*(x(j)-x(j-1)),j,1,n-1))'
  const first = ['W(1) = -g*zeta(2-a)', 'W(n) = g*(n-1)^(a-2); n >= 2'].map((line) => notation.line(line, bindings))
  return {
    lead: ZERO,
    onDifferences: false,
    history: (H, x) => notation.line(template, { ...bindings, H, x }),
    weights: [formulas(...first), ...l1WeightBlocks(sub(TWO, a), bindings.w, notation)],
  }
}
