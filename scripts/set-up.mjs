// Installs the dependencies if they are missing, and builds. Standard output is left to what runs next.
import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'

const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] })

// Installing runs the build, through the `prepare` script.
run(
  existsSync('node_modules/.package-lock.json')
    ? 'node scripts/build.mjs'
    : 'npm ci --include=dev --no-audit --no-fund',
)
