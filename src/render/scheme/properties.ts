/** The sections on the order and on the stability of a formula in time. */

import { type Accuracy, numberOf } from '../../analysis/scheme/accuracy.js'
import type { Order } from '../../analysis/scheme/orders.js'
import type { ExactStability } from '../../analysis/scheme/stability.js'
import type { Family } from '../../engines/plan.js'
import type { Node } from '../../expr/node.js'
import { isZero, sym, TWO } from '../../expr/tree/arithmetic.js'
import { equal } from '../../expr/tree/structure.js'
import type { Problem } from '../../problem/problem.js'
import { numberFormula } from '../formula.js'
import type { Bindings, Notation } from './notation.js'
import { type Block, formulas, type Line, type Section } from './page.js'
import { generatingNode } from './weights.js'

/** What the constant C of each family multiplies. The unknown is u, its order a, and that of the scheme p. */
const OSCILLATION =
  'On an undamped oscillator of frequency $omega$, the relative error of the frequency is $C*(omega*h)^2$.'
const WAVE =
  'In space the order is 2. In time, the sum over $F$ is its derivative of order $2-a$, with the leading error'
const PLAIN_WAVE = 'In space the order is 2. In time, the leading error is $C*h^2*diff(u,t,4)$.'
const ERRORS: Readonly<Record<Family['name'], string>> = {
  multistep:
    'The generating function $d = generating$ has the expansion $d^a = h^a*(1+C*h^p+O(h^(p+1)))$ at $z = exp(-h)$. So the leading error of the derivative is $C*h^p*caputo(u,t,a+p)$. Without starting weights, the order holds only if the solution leaves its initial data smoothly.',
  adams:
    'A rule for the integral of order $b$ errs by $h^2/12*fracint(diff(phi,t,2),t,b)$ in the corrector, and by $-h/2*fracint(diff(phi,t),t,b)$ in the predictor. The corrector passes the latter on, times $h^b/gamma(b+2)$ and the slope of $phi$ by the integral. The leading one has the constant $C$. The order holds if $phi$ is smooth.',
  l1: 'On a smooth solution the leading error of the derivative is $C*h^p*diff(u,t,2)$. If the solution starts like a fractional power, the order is 1 at a fixed time.',
  'l2-1sigma':
    'On a smooth solution the derivative errs by $O(h^(3-a))$, and the value within the step by $C*h^2*diff(u,t,2)$. If the solution starts like a fractional power, the order is 1 at a fixed time.',
  explicit:
    'The two sides of the equation are taken one step apart, so the leading error is $C*h$ times the slope in time of $caputo(u,t,a)$.',
  'wave-l1': `${WAVE} $C*h^p*diff(F,t,2)$.`,
  'wave-grunwald': `${WAVE} $C*h*rl(F,t,3-a)$.`,
  newmark: OSCILLATION,
  heun: OSCILLATION,
  'heun-published': OSCILLATION,
}

const DIGITS = 6

/** The names that the templates share. */
export function modelBindings(problem: Problem, family: Family, { order }: Order, notation: Notation): Bindings {
  return {
    u: sym(problem.unknowns[0]),
    t: sym(problem.time ?? problem.variables[0].name),
    a: order,
    ...('generating' in family && { generating: generatingNode(family.generating, notation) }),
  }
}

/** `template` ends in `form`, which stands for `exact` and gains its value in decimals unless it is a plain number or holds symbols. */
function withValue(template: string, exact: Node, bindings: Bindings, notation: Notation): Line {
  const value = exact.kind === 'number' ? undefined : numberOf(exact)
  if (value === undefined) return notation.line(template, { ...bindings, form: exact })
  return notation.line(`${template} ~ value`, { ...bindings, form: exact, value: numberFormula(value, DIGITS) })
}

export function orderSection(family: Family, accuracy: Accuracy, model: Bindings, notation: Notation): Section {
  const { order, constant } = accuracy
  const isPlainWave = family.name.startsWith('wave') && equal(order, TWO)
  const blocks = [
    notation.prose('The order of convergence in time, and the constant of the leading error, are'),
    formulas(notation.line('p = order', { order }), withValue('C = form', constant, {}, notation)),
    notation.prose(isPlainWave ? PLAIN_WAVE : ERRORS[family.name], { ...model, p: order }),
  ]
  return { title: 'Order', blocks }
}

const TEST = 'Take the test equation $caputo(u,t,a) = lambda*u$, and put $mu = lambda*h^a$.'
const UNDAMPED = 'Take the undamped test equation $diff(u,t,2) = lambda*u$.'
const BY_WEIGHTS = 'The edge of the region is where the step has a solution $u(n) = z^(-n)$ with $abs(z) = 1$.'

const BOUNDED = `${TEST} The region of stability is bounded. ${BY_WEIGHTS}`

const REGIONS: Readonly<Record<Family['name'], string>> = {
  multistep: `${TEST} The scheme is stable outside the set of all $mu = d^a$ with $abs(z) < 1$.`,
  adams: BOUNDED,
  l1: `${TEST} The scheme is stable outside a bounded region. ${BY_WEIGHTS}`,
  'l2-1sigma': `${TEST} ${BY_WEIGHTS}`,
  explicit: BOUNDED,
  'wave-l1': BOUNDED,
  'wave-grunwald': BOUNDED,
  newmark: UNDAMPED,
  heun: UNDAMPED,
  'heun-published': UNDAMPED,
}

export function stabilityBlocks(
  family: Family,
  stability: ExactStability,
  model: Bindings,
  notation: Notation,
): Block[] {
  const { angle } = stability
  const degrees = angle && { text: `${Number(angle.toFixed(2))} degrees`, latex: `${Number(angle.toFixed(2))}^\\circ` }
  const phase = notation.letter('lambda')
  const size = { text: `abs(arg(${phase.text}))`, latex: `\\left|\\arg ${phase.latex}\\right|` }
  const sector = degrees && [
    notation.prose('It is stable at every step in the sector'),
    formulas(
      notation.line('size > a*theta; theta = degrees', {
        ...model,
        size,
        degrees,
        theta: notation.symbol(notation.letter('theta')),
      }),
    ),
  ]
  return [notation.prose(REGIONS[family.name], model), ...(sector || []), ...onAxis(stability, model, notation)]
}

function onAxis({ limit, exactLimit }: ExactStability, model: Bindings, notation: Notation): Block[] {
  const condition = 'abs(lambda)*h^a < form'
  if (limit === Number.POSITIVE_INFINITY) return [notation.prose('For $lambda < 0$ the step has no limit.')]
  if (exactLimit && isZero(exactLimit))
    return [notation.prose('For $lambda < 0$ it grows slowly at every step, so it needs damping.')]
  if (!exactLimit && limit === undefined) return []
  const line = exactLimit
    ? withValue(condition, exactLimit, model, notation)
    : notation.line(condition, { ...model, form: numberFormula(limit ?? 0, DIGITS) })
  return [notation.prose('For $lambda < 0$ it is stable while'), formulas(line)]
}
