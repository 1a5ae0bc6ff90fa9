/** The entry of the command's bundle. */
import { explain, faultOf, main } from './program.js'

/** Put in by the build. */
declare const LEFFLER_VERSION: string

/** Runs a command line as this whole process. A closed pipe ends it quietly. */
export function run(args: readonly string[]): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? 0 : explain(faultOf(error))),
  )
  return main(args, LEFFLER_VERSION)
}
