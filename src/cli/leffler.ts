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
import { type Fault, faultOfRun, isSpeaker } from './ranks.js'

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
  const writeErr = (text: string): unknown => isSpeaker() && process.stderr.write(text)
  for (const create of COMMANDS) program.addCommand(create().exitOverride().configureOutput({ writeErr }))
  return program
}

/** What to tell the user, with no stack trace, and the exit code. */
function faultOf(error: unknown): Fault {
  if (error instanceof CommanderError) return { exitCode: error.exitCode === 0 ? 0 : EXIT.input }
  if (error instanceof Error && error.name === 'AbortError')
    return { message: 'Interrupted.', exitCode: EXIT.interrupt }
  if (error instanceof LefflerError)
    return { message: `error: ${error.message}`, exitCode: error.code === 'diverged' ? EXIT.mathematics : EXIT.input }
  const message = `error: leffler has a fault of its own (${error}); please report it, with your input`
  return { message, exitCode: EXIT.mathematics }
}

function explain({ message, exitCode }: Fault): number {
  if (message) console.error(message)
  return exitCode
}

/** Put in by the build. */
declare const LEFFLER_VERSION: string

process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : explain(faultOf(error))),
)

const fault = await faultOfRun(process.argv, () => createProgram().parseAsync(), faultOf)
if (fault) process.exitCode = explain(fault)
