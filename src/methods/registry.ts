import type { Plan } from '../engines/plan.js'
import { LefflerError } from '../error.js'
import type { Problem } from '../problem/problem.js'
import { listOf, suggestion } from '../wording.js'
import { auto } from './auto/index.js'
import { COLLOCATION_METHODS } from './collocation/index.js'
import { checkNumeric, refusalOf } from './fit.js'
import { GRID_METHODS } from './grid/index.js'
import { KERNEL_METHODS } from './kernel/index.js'
import { laplace } from './laplace.js'
import type { Method } from './method.js'
import type { OptionTable, OptionValues } from './options.js'
import { PARTIAL_METHODS } from './partial/index.js'
import { pmnn } from './pmnn.js'
import { SERIES_METHODS } from './series/index.js'
import { STEPPING_METHODS } from './stepping/index.js'

export const METHODS: readonly Method[] = [
  auto,
  ...STEPPING_METHODS,
  ...SERIES_METHODS,
  laplace,
  ...COLLOCATION_METHODS,
  ...KERNEL_METHODS,
  ...PARTIAL_METHODS,
  ...GRID_METHODS,
  pmnn,
]

export function methodNamed(name: string): Method {
  const method = METHODS.find((candidate) => candidate.name === name)
  if (method) return method
  const names = METHODS.map((candidate) => candidate.name)
  const cure = suggestion(name, names) ?? '`leffler methods` lists them'
  throw new LefflerError('problem', `there is no method ${name}; ${cure}`)
}

/** Refuses a problem that lacks a value or a domain, or lies outside the method's class. */
export function checkFit(method: Method, problem: Problem): void {
  if (!method.symbolic) checkNumeric(problem)
  const refusal = refusalOf(method, problem)
  if (refusal === undefined) return
  const others = METHODS.filter((other) => refusalOf(other, problem) === undefined).map(({ name }) => name)
  const cure = others.length > 0 ? `use ${listOf(others, 'or')}` : 'no other method takes it either'
  throw new LefflerError('unsupported', `${method.name} cannot take this problem, since ${refusal}; ${cure}`)
}

/** What the method hands to its engine. Here every method takes symbols, and a problem with no domain. */
export function planOf(method: Method, problem: Problem, options: OptionValues<OptionTable>): Plan {
  if (!method.plan) {
    const others = METHODS.filter(({ plan }) => plan).map(({ name }) => name)
    throw new LefflerError('unsupported', `${method.name} has no scheme to show; use ${listOf(others, 'or')}`)
  }
  checkFit({ ...method, symbolic: true }, problem)
  return method.plan(problem, options)
}
