/**
 * The method of lines: bases in space turn a partial differential equation into equations in time for the
 * coefficients, which `march` steps.
 *
 *     const system = semiDiscretise(problem, bases, gridEquations(inSpace, nodes))
 *     await marchLines(system, { rule: 'trapezoid', steps: 256 }, run)
 *
 * | part | where |
 * | --- | --- |
 * | the equations solved for their derivatives in time; the data on the faces | `evolution.ts`, `faces.ts` |
 * | states, rates and constraints, with their Jacobians, for any stepper | `semi-discrete.ts`, `moving.ts` |
 * | the stored steps, read at any point | `history.ts` |
 * | checks of the spectrum | `spectrum.ts` |
 * | discontinuous Galerkin cells, with a step of their own | `discontinuous/` |
 * | central differences under one polynomial in time, with no steps | `time-galerkin/` |
 */
import { LefflerError } from '../../error.js'
import type { Monitor } from '../../monitor.js'
import type { Approximation } from '../approximation.js'
import { isResolved } from '../collocate/resolved.js'
import { march } from '../march/march.js'
import { createMemories, type Rule } from '../march/memory/rule.js'
import { NewtonStep } from '../march/step/newton-step.js'
import { timeGrid } from '../march/time-grid.js'
import { History } from './history.js'
import { type Lines, startingCoefficients, stepSystem } from './semi-discrete.js'
import { eulerInstability, spuriousGrowth } from './spectrum.js'

export interface LinesScheme {
  /** Euler's rule, for order 1; the product trapezoidal rule, which at order 1 is Crank-Nicolson; or L1. */
  readonly rule: 'rectangle' | 'trapezoid' | 'l1'
  readonly steps: number
  /** For equations of first order: the same on other nodes, which tells true growth from spurious. */
  readonly control?: () => Lines
}

export interface LinesRun {
  readonly times?: readonly number[]
  readonly backend?: string
  readonly monitor: Monitor
}

/** A look at the spectrum of m coefficients costs about m^3, and all looks together may cost this much. */
const LOOKING_BUDGET = 1e5
const MOST_LOOKS = 16

const UNRESOLVED = 'The solution is not resolved in space and may be far off; raise n.'

export async function marchLines(
  system: Lines,
  { rule: kind, steps, control }: LinesScheme,
  run: LinesRun,
): Promise<Approximation & { readonly coefficients: Float64Array }> {
  const { domain, space, lines } = system
  const grid = timeGrid(domain.time.from, domain.time.to, steps)
  const history = new History(grid, space.size, run.times)
  const requests = lines.map(({ order, state }) => ({
    rule: (kind === 'l1' ? { kind, order, orderAt: 'current' } : { kind, order }) satisfies Rule,
    width: state.values.length,
  }))
  const { memories, backend } = createMemories(requests, grid, { kept: history.keptPerStep, backend: run.backend })
  let finding = control && spuriousGrowth(system, control)
  const coefficients = startingCoefficients(system)
  const blends = lines.map(({ state }) => ({ state: 1, rate: 0, offset: new Float64Array(state.values.length) }))
  const newton = new NewtonStep(stepSystem(system, blends), domain.time.name)
  const operands = lines.map(({ state, rate }) => (kind === 'l1' ? state : rate))
  const stride = Math.ceil(steps / Math.max(2, Math.min(MOST_LOOKS, Math.floor(LOOKING_BUDGET / space.size ** 3))))

  const arrive = (node: number, time: number): void => {
    history.keep(node, coefficients)
    for (const operand of operands) operand.update(coefficients)
    if (kind === 'rectangle' && node % stride === 0) finding ??= eulerInstability(system, grid, time)
  }

  const advance = (node: number, time: number): void => {
    system.moveTo(time)
    for (const [k, blend] of blends.entries()) {
      // L1: lead state + past = rate. Else: state = initial + lead rate + past.
      const [{ lead, past }, initial] = [memories[k], lines[k].initial.values]
      blend.state = kind === 'l1' ? lead : 1
      blend.rate = kind === 'l1' ? -1 : -lead
      for (let i = 0; i < past.length; i++) blend.offset[i] = kind === 'l1' ? past[i] : -initial[i] - past[i]
    }
    newton.solve(coefficients, time)
    arrive(node, time)
  }

  arrive(0, grid.from)
  for (const operand of operands) operand.checkFinite('this scheme needs one at the start, so choose another')
  const terms = memories.map((memory, k) => ({ memory, operand: operands[k].values }))
  await march(grid, { terms, width: space.size, advance }, run.monitor).catch((error: unknown) => {
    const isExplained = finding && error instanceof LefflerError && error.code === 'diverged'
    throw isExplained ? new LefflerError('diverged', `the run blew up, since at ${finding}`) : error
  })
  return {
    ...history.reader(space.unknowns[0].bases, domain.slot),
    coefficients,
    warnings: finding ? [`At ${finding}.`] : isResolved(space, coefficients) ? [] : [UNRESOLVED],
    stats: { unknowns: space.size, steps, newtonIterations: newton.iterations, backend },
  }
}
