import { LefflerError } from '../error.js'
import { isInfinite } from '../expr/tree/arithmetic.js'
import type { Problem } from '../problem/problem.js'
import { suggestion } from '../wording.js'
import type { Method } from './method.js'

/** Refuses a problem that lacks a value or a domain. */
export function checkNumeric({ symbols, variables, scope, unknowns, conditions }: Problem): void {
  for (const [name, span] of symbols) {
    const known = [...scope.definedNames, ...unknowns, ...scope.variables]
    const isProduct = name.length > 1 && [...name].every((letter) => known.includes(letter))
    const hint = isProduct ? `write ${[...name].join('*')} for a product` : suggestion(name, [...known, 'pi'])
    throw new LefflerError(
      'problem',
      `${name} has no value; ${hint ?? `add a line such as ${name} = 1, or set it`}`,
      span,
    )
  }
  const open = variables.find(({ to }) => !to)
  if (!open) return
  const isFar = conditions.some(({ variable, points }) => variable === open.name && points.some(isInfinite))
  const domain = isFar ? '[0, inf)' : '[0, 1]'
  throw new LefflerError('problem', `${open.name} has no domain; add a line such as ${open.name} in ${domain}`)
}

/** What the problem lacks before it can be solved in numbers, as a clause; undefined if nothing. */
export function lackOf({ symbols, variables }: Problem): string | undefined {
  const [symbol] = symbols.keys()
  const open = variables.find(({ to }) => !to)
  return symbol ? `${symbol} has no value` : open && `${open.name} has no domain`
}

/** Why the method cannot take the problem; undefined if it can. */
export function refusalOf(method: Method, problem: Problem): string | undefined {
  const lack = method.symbolic ? undefined : lackOf(problem)
  if (lack) return lack
  try {
    return method.refusal(problem)
  } catch (error) {
    if (error instanceof LefflerError && error.code === 'unsupported') return error.reason
    throw error
  }
}
