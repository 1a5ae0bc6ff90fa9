import type { Command } from 'commander'
import { COMMON_OPTIONS, type SolveOptions } from '../api/request.js'
import { LefflerError } from '../error.js'
import { evaluate } from '../expr/evaluate.js'
import { readExpressions } from '../expr/read.js'
import { checkLimit, LIMITS } from '../limits.js'
import { resolution } from '../methods/options.js'
import { METHODS } from '../methods/registry.js'
import { axesOf, evenlyAlong } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'
import { addOptionFlags, collect, type Flags, methodOptions, pairsOf, valuesOf } from './flags.js'

/** The flags of every command that solves: how, and where the values are wanted. */
export interface SolveFlags extends Flags {
  readonly guess?: readonly string[]
  readonly at?: readonly string[]
  readonly points?: string
}

export function addPointFlags(command: Command): Command {
  return command
    .option('--at <NAME=X,Y,...>', 'where to give values; one --at for each variable', collect)
    .option('--points <N>', 'evenly spaced values along each other variable: one number, or x=21,t=3')
}

export function addSolveFlags(command: Command): Command {
  command.option('--guess <NAME=EXPRESSION>', "where Newton's method starts for an unknown", collect)
  return addOptionFlags(addOptionFlags(command, COMMON_OPTIONS), methodOptions(METHODS))
}

export function solveOptionsOf(flags: SolveFlags): SolveOptions {
  const [first, ...others] = flags.guess ?? []
  const guess =
    first === undefined || (others.length === 0 && !first.includes('=')) ? first : pairsOf('--guess', flags.guess)
  return { ...valuesOf(flags, { ...COMMON_OPTIONS, ...methodOptions(METHODS) }), guess }
}

/** The values that `--at` gives, by variable. They may use the problem's constants, and pi. */
export function chosenValues(flags: SolveFlags, problem: Problem): Map<string, number[]> {
  const names = axesOf(problem).map(({ name }) => name)
  const given = flags.at?.map((text) => (names.length === 1 && !text.includes('=') ? `${names[0]}=${text}` : text))
  const read = ([name, list]: [string, string]): [string, number[]] => {
    if (!names.includes(name)) throw new LefflerError('problem', `--at names ${name}; the problem has ${listOf(names)}`)
    return [name, readExpressions(list, problem.scope).map((node) => evaluate(node))]
  }
  return new Map(Object.entries(pairsOf('--at', given)).map(read))
}

/** For each coordinate, the values at which to print: those of `--at`, else an even spread. */
export function coordinateLists(
  flags: SolveFlags,
  problem: Problem,
  chosen: ReadonlyMap<string, readonly number[]>,
): (readonly number[])[] {
  const axes = axesOf(problem)
  const counts = resolution('', 1).read(flags.points ?? [11, 5, 3, 3, 3][axes.length - 1], '--points')
  const stray = Object.keys(counts).find((name) => !axes.some((axis) => axis.name === name))
  if (stray)
    throw new LefflerError(
      'problem',
      `--points names ${stray}; the problem has ${listOf(axes.map(({ name }) => name))}`,
    )
  const sizes = axes.map(
    ({ name }) => chosen.get(name)?.length ?? (typeof counts === 'number' ? counts : (counts[name] ?? 5)),
  )
  checkLimit(
    sizes.reduce((total, size) => total * size, 1),
    LIMITS.points,
    'points',
    'ask for fewer',
  )
  return axes.map((axis, k) => chosen.get(axis.name) ?? evenlyAlong(axis, sizes[k]))
}
