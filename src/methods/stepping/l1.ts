/** The L1 family. Each derivative becomes linear in the newest value, and the schemes differ in where they take the rest. */

import type { Approximation } from '../../engines/approximation.js'
import { runHybrid } from '../../engines/hybrid-l1.js'
import { approximationOf } from '../../engines/march/approximation.js'
import { heightsOf, type SteppingForm, steppingForm } from '../../engines/march/form/form.js'
import { StepFormula } from '../../engines/march/step/formula.js'
import { runFormula } from '../../engines/march/step/run-formula.js'
import { explicitL1Region } from '../../engines/march/watch/regions.js'
import type { StepPlan } from '../../engines/plan.js'
import type { Node } from '../../expr/node.js'
import { add, mul, ONE, sub, ZERO } from '../../expr/tree/arithmetic.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { dependsOn } from '../../expr/tree/search.js'
import type { Problem } from '../../problem/problem.js'
import { l1ExplicitOnGrid, l1ImplicitOnGrid } from '../grid/l1.js'
import { alsoOnGrids } from '../grid/stepping.js'
import type { Run } from '../method.js'
import { choice } from '../options.js'
import { l1TermRefusal, sigmaFor } from './l1-class.js'
import { infiniteStartWarnings } from './singular-start.js'
import { firstGuesses, STEPS, withTwiceTheSteps } from './steps.js'

type Scheme = 'l1' | 'l2-1sigma' | 'explicit'

export const l1Implicit = alsoOnGrids(
  {
    name: 'l1-implicit',
    summary: "the implicit L1 scheme with Newton's method, for Caputo equations of constant or variable order up to 1",
    source: 'Tverdyi and Parovik 2021; Alikhanov 2015',
    convergence: 'order 2 - alpha, or 2 with l2-1sigma, if the solution is smooth; else 1',
    options: { steps: STEPS, scheme: choice('the time formula', ['l1', 'l2-1sigma']) },
    refusal: (problem) => l1Refusal(steppingForm(problem)),
    solve: (problem, { steps, scheme }, run) => solveByL1(problem, scheme, steps, run),
    plan: (problem, { steps, scheme }) => l1Plan(steppingForm(problem), scheme, steps),
    refine: withTwiceTheSteps,
  },
  l1ImplicitOnGrid,
)

export const l1Explicit = alsoOnGrids(
  {
    name: 'l1-explicit',
    summary: 'the explicit L1 scheme, for Caputo equations of constant or variable order up to 1 that are not stiff',
    source: 'Tverdyi and Parovik 2023',
    convergence: 'order 1',
    options: { steps: STEPS },
    backends: ['js', 'wasm', 'webgpu'],
    refusal(problem) {
      const form = steppingForm(problem)
      return l1Refusal(form) ?? (heightsOf(form).includes(0) ? 'an unknown has no derivative of its own' : undefined)
    },
    solve: (problem, { steps }, run) => solveByL1(problem, 'explicit', steps, run),
    plan: (problem, { steps }) => l1Plan(steppingForm(problem), 'explicit', steps),
    refine: withTwiceTheSteps,
  },
  l1ExplicitOnGrid,
)

function l1Refusal({ terms, variable }: SteppingForm): string | undefined {
  return terms.map((term) => l1TermRefusal(term, variable)).find((refusal) => refusal !== undefined)
}

async function solveByL1(problem: Problem, scheme: Scheme, steps: number, run: Run): Promise<Approximation> {
  const form = steppingForm(problem)
  const { formula } = l1Plan(form, scheme, steps, run.guess)
  const limit = { region: explicitL1Region, cure: 'take more steps, or use l1-implicit' }
  const engine = run.backend === 'webgpu' ? runHybrid : runFormula
  const order = { l1: 2 - Math.max(...heightsOf(form)), 'l2-1sigma': 2, explicit: 1 }[scheme]
  const stability = scheme === 'explicit' ? limit : undefined
  const trajectory = await engine(formula, { ...run, steps, order, stability })
  const warnings = [...trajectory.warnings, ...infiniteStartWarnings(form)]
  return { ...approximationOf(form, trajectory, scheme === 'l2-1sigma' ? 3 : 2), warnings }
}

function l1Plan(form: SteppingForm, scheme: Scheme, steps: number, guess?: Run['guess']): StepPlan {
  return { kind: 'steps', family: { name: scheme }, formula: l1Formula(form, scheme, firstGuesses(form, guess)), steps }
}

function l1Formula(form: SteppingForm, scheme: Scheme, guesses: readonly number[]): StepFormula {
  const formula = new StepFormula(form)
  const unknowns = form.components.map((_, component) => formula.unknown({ component }, guesses[component]))
  const solution = formula.carried.slice()
  const derivatives = form.terms.map(({ component, operators: [operator] }) => {
    if (operator === undefined) return undefined
    const { order, orderAt } = operator
    const { symbol } = unknowns[component]
    const rule = scheme === 'l2-1sigma' ? { kind: scheme, order } : ({ kind: 'l1', order, orderAt } as const)
    return formula.remember(rule, symbol, solution[component].initial).on(symbol)
  })
  /** The terms, with each component itself a part `share` of the way from its old value to its new one. */
  const termsAt = (share: Node): Node[] =>
    form.terms.map(
      ({ component }, k) =>
        derivatives[k] ?? add(mul(share, unknowns[component].symbol), mul(sub(ONE, share), solution[component].symbol)),
    )

  const before = formula.carry({}, form.from)
  before.next = formula.time
  const shares = form.equations.map((equation) =>
    scheme === 'l2-1sigma' ? sigmaOf(form, equation) : scheme === 'l1' ? ONE : ZERO,
  )
  const points = new NodeMap<ReadonlyMap<string, Node>>()
  const pointAt = (share: Node): ReadonlyMap<string, Node> =>
    points.obtain(share, () =>
      formula.point(termsAt(share), add(mul(share, formula.time), mul(sub(ONE, share), before.symbol))),
    )
  formula.stages.push(formula.stage(unknowns, shares.map(pointAt)))
  formula.finish(termsAt(ONE))
  return formula
}

function sigmaOf({ terms, components, variable }: SteppingForm, equation: Node): Node {
  const own = terms.filter(({ symbol }) => dependsOn(equation, symbol.name))
  const derivatives = own.filter(({ operators }) => operators.length > 0)
  return sigmaFor(
    derivatives,
    variable,
    own.every(({ component }) => components[component].initial),
  )
}
