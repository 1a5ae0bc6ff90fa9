import { LefflerError } from '../error.js'
import type { Problem } from '../problem/problem.js'
import { suggestion } from '../wording.js'
import { auto } from './auto/index.js'
import { COLLOCATION_METHODS } from './collocation/index.js'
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

/** Why the method cannot take the problem; undefined if it can. */
export function refusalOf(method: Method, problem: Problem): string | undefined {
  const [symbol] = problem.symbols.keys()
  const unbounded = problem.variables.find(({ to }) => !to)
  if (!method.symbolic && symbol) return `${symbol} has no value`
  if (!method.symbolic && unbounded) return `${unbounded.name} has no domain`
  try {
    return method.refusal(problem)
  } catch (error) {
    if (error instanceof LefflerError && error.code === 'unsupported') return error.reason
    throw error
  }
}

export function methodsThatFit(problem: Problem): Method[] {
  return METHODS.filter((method) => refusalOf(method, problem) === undefined)
}
