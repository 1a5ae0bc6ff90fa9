import type { Command } from 'commander'
import type { Given, OptionTable } from '../methods/options.js'
import { optionsIn } from '../methods/options.js'
import { COMMON_OPTIONS } from '../methods/request.js'
import { addOptionFlags, collect, methodOptions, pairsOrValueOf } from './flags.js'

/** The flags of every command that solves: how, and where the values are wanted. */
export interface SolveFlags extends Given {
  readonly guess?: readonly string[]
  readonly at?: readonly string[]
  readonly methodOptions?: Given
}

/** The commands that take the methods' own options. */
const solvers = new WeakSet<Command>()

/** `places` says what `--at` is for. */
export function addSolveFlags(command: Command, places: string, common: OptionTable = COMMON_OPTIONS): Command {
  solvers.add(command)
  command
    .option('--at <NAME=X,Y,...>', `${places}; one --at for each variable`, collect)
    .option('--guess <NAME=EXPRESSION>', "where Newton's method starts for an unknown", collect)
  return addOptionFlags(command, common)
}

/** Adds the flags of the methods' own options, if `args` can have a use for them: it loads every method. */
export async function addMethodFlags(command: Command, args: readonly string[]): Promise<void> {
  const isForeign = (arg: string): boolean =>
    /^(--|-h$|help$)/.test(arg) && !command.options.some(({ long }) => long === arg)
  if (!solvers.has(command) || !args.some(isForeign)) return
  const table = methodOptions((await import('../methods/registry.js')).METHODS)
  addOptionFlags(command, table).hook('preAction', () => {
    command.setOptionValue('methodOptions', optionsIn(table, command.opts()))
  })
}

/** The flags as the library's options, `at` among them. */
export function solveOptionsOf(flags: SolveFlags): Given {
  return {
    ...optionsIn(COMMON_OPTIONS, flags),
    ...flags.methodOptions,
    guess: pairsOrValueOf('--guess', flags.guess),
    at: pairsOrValueOf('--at', flags.at),
  }
}
