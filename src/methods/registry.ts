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
  const cure =
    suggestion(
      name,
      METHODS.map((candidate) => candidate.name),
    ) ?? '`leffler methods` lists them'
  throw new LefflerError('problem', `there is no method ${name}; ${cure}`)
}

function methodsThatFit(problem: Problem): Method[] {
  return METHODS.filter((method) => refusalOf(method, problem) === undefined)
}

/** Refuses a problem that lacks a value or a domain, or lies outside the method's class. */
export function checkFit(method: Method, problem: Problem): void {
  if (!method.symbolic) checkNumeric(problem)
  const refusal = refusalOf(method, problem)
  if (refusal === undefined) return
  const others = methodsThatFit(problem).map(({ name }) => name)
  const cure = others.length > 0 ? `use ${listOf(others, 'or')}` : 'no other method takes it either'
  throw new LefflerError('unsupported', `${method.name} cannot take this problem, since ${refusal}; ${cure}`)
}
