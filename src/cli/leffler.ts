#!/usr/bin/env node
import { explain, faultOf, main } from './program.js'

/** Put in by the build. */
declare const LEFFLER_VERSION: string

process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : explain(faultOf(error))),
)

await main(process.argv.slice(2), LEFFLER_VERSION)
