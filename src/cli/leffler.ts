#!/usr/bin/env node
import { Command, CommanderError } from 'commander'
import { LefflerError } from '../error.js'
import { solveCommand } from './commands/solve.js'
import { type Fault, faultOfRun, isSpeaker } from './ranks.js'
import { addMethodFlags } from './solve-flags.js'

const EXIT = { mathematics: 1, input: 2, interrupt: 130 }

async function run(args: readonly string[]): Promise<void> {
  // Solving is what a user does again and again, so it does not wait for the other commands to load.
  const others = args[0] === 'solve' ? [] : (await import('./commands/index.js')).OTHER_COMMANDS
  const program = new Command('leffler')
    .description('Symbolic-numeric computer algebra for fractional calculus')
    .version(LEFFLER_VERSION)
    .addHelpText('after', `\nExample:\n  leffler solve -e 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]' --at t=1,5,10`)
    .exitOverride()
  const writeErr = (text: string): unknown => isSpeaker() && process.stderr.write(text)
  for (const command of [solveCommand, ...others].map((create) => create())) {
    await addMethodFlags(command, args)
    program.addCommand(command.exitOverride().configureOutput({ writeErr }))
  }
  await program.parseAsync(args, { from: 'user' })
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

const fault = await faultOfRun(process.argv, () => run(process.argv.slice(2)), faultOf)
if (fault) process.exitCode = explain(fault)
