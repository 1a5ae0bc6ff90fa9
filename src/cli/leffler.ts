#!/usr/bin/env node
import { Command, CommanderError } from 'commander'
import { LefflerError } from '../error.js'
import { checkCommand } from './commands/check.js'
import { convergeCommand } from './commands/converge.js'
import { evalCommand } from './commands/eval.js'
import { matrixCommand } from './commands/matrix.js'
import { methodsCommand } from './commands/methods.js'
import { playgroundCommand } from './commands/playground.js'
import { reportCommand } from './commands/report.js'
import { schemeCommand } from './commands/scheme.js'
import { seriesCommand } from './commands/series.js'
import { solveCommand } from './commands/solve.js'
import { sweepCommand } from './commands/sweep.js'
import { transmissionCommand } from './commands/transmission.js'
import { weightsCommand } from './commands/weights.js'

const COMMANDS = [
  solveCommand,
  weightsCommand,
  seriesCommand,
  evalCommand,
  checkCommand,
  matrixCommand,
  transmissionCommand,
  convergeCommand,
  sweepCommand,
  reportCommand,
  playgroundCommand,
  schemeCommand,
  methodsCommand,
]

const EXIT = { mathematics: 1, input: 2, interrupt: 130 }

function createProgram(): Command {
  const program = new Command('leffler')
    .description('Symbolic-numeric computer algebra for fractional calculus')
    .version(LEFFLER_VERSION)
    .addHelpText('after', `\nExample:\n  leffler solve -e 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]' --at t=1,5,10`)
    .exitOverride()
  for (const create of COMMANDS) program.addCommand(create().exitOverride())
  return program
}

/** Tells the user what went wrong, with no stack trace, and gives the exit code. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.input
  if (error instanceof Error && error.name === 'AbortError') {
    console.error('Interrupted.')
    return EXIT.interrupt
  }
  if (error instanceof LefflerError) {
    console.error(`error: ${error.message}`)
    return error.code === 'diverged' ? EXIT.mathematics : EXIT.input
  }
  console.error(`error: leffler has a fault of its own (${error}); please report it, with your input`)
  return EXIT.mathematics
}

/** Put in by the build. */
declare const LEFFLER_VERSION: string

process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : explain(error)))

try {
  await createProgram().parseAsync()
} catch (error) {
  process.exitCode = explain(error)
}
