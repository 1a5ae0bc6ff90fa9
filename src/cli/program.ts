import { Command, CommanderError } from 'commander'
import { LefflerError } from '../error.js'
import { solveCommand } from './commands/solve.js'
import { EXIT } from './output.js'
import type { Fault } from './ranks.js'
import { faultOfRun, isSpeaker } from './ranks.js'
import { addMethodFlags } from './solve-flags.js'

/** Runs one command line. A failure is told with no stack trace, and sets the exit code. */
export async function main(args: readonly string[], version: string): Promise<void> {
  const fault = await faultOfRun(args, () => run(args, version), faultOf)
  if (fault) process.exitCode = explain(fault)
}

async function run(args: readonly string[], version: string): Promise<void> {
  // Solving is what a user does again and again, so it does not wait for the other commands to load.
  const others = args[0] === 'solve' ? [] : (await import('./commands/index.js')).OTHER_COMMANDS
  const program = new Command('leffler')
    .description('Symbolic-numeric computer algebra for fractional calculus')
    .version(version)
    .addHelpText('after', `\nExample:\n  leffler solve -e 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]' --at t=1,5,10`)
    .exitOverride()
  const writeErr = (text: string): unknown => isSpeaker() && process.stderr.write(text)
  for (const command of [solveCommand, ...others].map((create) => create())) {
    await addMethodFlags(command, args)
    program.addCommand(command.exitOverride().configureOutput({ writeErr }))
  }
  await program.parseAsync(args, { from: 'user' })
}

export function faultOf(error: unknown): Fault {
  if (error instanceof CommanderError) return { exitCode: error.exitCode === 0 ? 0 : EXIT.input }
  if (error instanceof Error && error.name === 'AbortError')
    return { message: 'Interrupted.', exitCode: EXIT.interrupt }
  if (error instanceof LefflerError)
    return { message: `error: ${error.message}`, exitCode: error.code === 'diverged' ? EXIT.mathematics : EXIT.input }
  const message = `error: leffler has a fault of its own (${error}); please report it, with your input`
  return { message, exitCode: EXIT.mathematics }
}

/** Tells the user, and gives the exit code. */
export function explain({ message, exitCode }: Fault): number {
  if (message) process.stderr.write(`${message}\n`)
  return exitCode
}
