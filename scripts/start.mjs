// Sets up, then runs the command with the given arguments, or else on an example.
import './set-up.mjs'

if (process.argv.length === 2) process.argv.push('solve', 'examples/oscillator.fde')
await import('../dist/cli/leffler.js')
