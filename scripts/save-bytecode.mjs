// Runs the command on a sample, so that the bytecode which a small solve needs is compiled, and saves it.
import { resolve } from 'node:path'
import { loadBundle } from '../dist/src/cli/bundle.js'

const SAMPLE = 'D^alpha y = c - y^2 + sin(t); y(0) = 0; t in [0, 10]; alpha = 1/2; c = 1'

const bundle = loadBundle(resolve('dist/node'))
await bundle.run(['solve', '-e', SAMPLE])
bundle.saveBytecode()
