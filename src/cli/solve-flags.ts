import type { Command } from 'commander'
import type { Places } from '../api/places.js'
import { COMMON_OPTIONS, type SolveOptions } from '../api/solve-options.js'
import { LefflerError } from '../error.js'
import { checkLimit, LIMITS } from '../limits.js'
import { resolution } from '../methods/options.js'
import { axesOf, evenlyAlong } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'
import { addOptionFlags, collect, type Flags, methodOptions, pairsOf, valuesOf } from './flags.js'

/** The flags of every command that solves: how, and where the values are wanted. */
export interface SolveFlags extends Flags {
  readonly guess?: readonly string[]
  readonly at?: readonly string[]
  readonly points?: string
  readonly methodOptions?: Flags
}

export function addPointFlags(command: Command): Command {
  return command
    .option('--at <NAME=X,Y,...>', 'where to give values; one --at for each variable', collect)
    .option('--points <N>', 'evenly spaced values along each other variable: one number, or x=21,t=3')
}

const solvers = new WeakSet<Command>()

export function addSolveFlags(command: Command): Command {
  command.option('--guess <NAME=EXPRESSION>', "where Newton's method starts for an unknown", collect)
  solvers.add(command)
  return addOptionFlags(command, COMMON_OPTIONS)
}

/** Adds the flags of the methods' own options, if `args` can have a use for them: it loads every method. */
export async function addMethodFlags(command: Command, args: readonly string[]): Promise<void> {
  const isForeign = (arg: string): boolean =>
    /^(--|-h$|help$)/.test(arg) && !command.options.some(({ long }) => long === arg)
  if (!solvers.has(command) || !args.some(isForeign)) return
  const table = methodOptions((await import('../methods/registry.js')).METHODS)
  addOptionFlags(command, table).hook('preAction', () => {
    command.setOptionValue('methodOptions', valuesOf(command.opts(), table))
  })
}

export function solveOptionsOf(flags: SolveFlags): SolveOptions {
  const [first, ...others] = flags.guess ?? []
  const guess =
    first === undefined || (others.length === 0 && !first.includes('=')) ? first : pairsOf('--guess', flags.guess)
  return { ...valuesOf(flags, COMMON_OPTIONS), ...flags.methodOptions, guess }
}

/** What `--at` gives, by variable. With one variable its name may be left out. */
export function placesOf({ at }: SolveFlags, problem: Problem): Places {
  const [first, ...others] = axesOf(problem)
  return pairsOf(
    '--at',
    at?.map((text) => (others.length === 0 && !text.includes('=') ? `${first.name}=${text}` : text)),
  )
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
