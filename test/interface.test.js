import { expect, test } from 'vitest'
import * as library from '../src/index.js'
import { leffler } from './support/command.js'

/**
 * What programs may rely on: exports, members, options, flags and JSON fields. A release may add to `interface.json`,
 * and never takes away from it.
 */

const DECAY = 'D^(1/2) y = -y; y(0) = 1; t in [0, 1]; exact y = ml(1/2, -sqrt(t))'
/** For use between the library's own modules, and left out of its types. */
const INTERNAL = ['constructor', 'approximation', 'derived', 'display', 'decimals', 'continued', 'sections']

function membersOf(value) {
  const prototype = Object.getPrototypeOf(value)
  const inherited = prototype === Object.prototype ? [] : Object.getOwnPropertyNames(prototype)
  return [...Object.keys(value), ...inherited]
    .filter((name) => !INTERNAL.includes(name))
    .sort()
    .join(' ')
}

async function results() {
  const { problem, solve, expr, weights, series, scheme, check, converge, sweep, methods } = library
  return {
    problem: problem(DECAY),
    solve: await solve(DECAY),
    expr: expr('x'),
    weights: weights('gear', { alpha: '1/2', count: 2 }),
    series: series(DECAY, { terms: 2 }),
    scheme: scheme(DECAY, { method: 'gear' }),
    check: await check(DECAY),
    converge: await converge(DECAY, { method: 'gear', steps: [8, 16] }),
    sweep: await sweep("y' = k; y(0) = 0; t in [0, 1]", { vary: { k: [1] } }),
    methods: methods(DECAY)[0],
    operationalMatrix: library.operationalMatrix('legendre', { alpha: '1/2', size: 2 }),
    reproducingKernel: library.reproducingKernel(2),
    transmission: library.transmission('abs(xi)^(1/2)', { normal: [1] }),
  }
}

const JSON_COMMANDS = [
  ['solve', '-e', DECAY],
  ['weights', 'gear', '--alpha', '1/2', '--count', '2'],
  ['eval', '1 + 1'],
  ['series', '-e', DECAY, '--terms', '2'],
  ['check', '-e', DECAY],
  ['scheme', '-e', DECAY],
  ['matrix', 'legendre', '--alpha', '1/2', '--size', '2'],
]

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]))

test('the public interface is the one on record', async () => {
  const commands = [...leffler(['--help']).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, name]) => name)
  const flagsOf = (name) =>
    [...leffler([name, '--help']).stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap(([, ...flags]) =>
      flags.filter(Boolean),
    )
  const surface = {
    exports: Object.keys(library).sort().join(' '),
    members: mapValues(await results(), membersOf),
    methodOptions: Object.fromEntries(
      library.methods().map(({ name, options }) => [name, Object.keys(options).sort().join(' ')]),
    ),
    flags: Object.fromEntries(commands.map((name) => [name, flagsOf(name).sort().join(' ')])),
    jsonFields: Object.fromEntries(
      JSON_COMMANDS.map((args) => [args[0], membersOf(JSON.parse(leffler([...args, '--format', 'json']).stdout))]),
    ),
  }
  await expect(`${JSON.stringify(surface, null, 2)}\n`).toMatchFileSnapshot('data/interface.json')
})
