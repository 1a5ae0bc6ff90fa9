import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { SHARED_HELP } from '../src/cli/flags.js'
import * as library from '../src/index.js'
import { METHODS } from '../src/methods/registry.js'
import { root } from './support/command.js'
import { runCommand } from './support/in-process.js'

/**
 * What programs may rely on: exports, members, options and their named values, flags, JSON fields, error codes and
 * environment variables. A release may add to `interface.json`, and never takes away from it.
 */

const { problem, solve, expr, weights, series, scheme, check, converge, sweep, methods, report } = library
const { operationalMatrix, reproducingKernel, transmission, adomianPolynomials, mittagLeffler } = library

const DECAY = 'D^(1/2) y = -y; y(0) = 1; t in [0, 1]; exact y = ml(1/2, -sqrt(t))'
const GROWTH = "y' = k*y; y(0) = 1; t in [0, 1]"
const LOGISTIC = 'D^(1/2) y = y*(1 - y); y(0) = 3/4'
const BRATU = "u'' + exp(u) = 0; u(0) = 0; u(1) = 0; x in [0, 1]"
const HALF = { alpha: '1/2' }

const sourceOf = (file) => readFileSync(join(root, file), 'utf8')
const listed = (names) => [...new Set(names)].sort().join(' ')
const found = (text, pattern) => [...text.matchAll(pattern)].flatMap(([, ...groups]) => groups.filter(Boolean))

async function mapValues(record, change) {
  const entries = []
  for (const [name, value] of Object.entries(record)) entries.push([name, await change(value)])
  return Object.fromEntries(entries)
}

function membersOf(value) {
  const prototype = Object.getPrototypeOf(value)
  const inherited = prototype === Object.prototype ? [] : Object.getOwnPropertyNames(prototype)
  return listed([...Object.keys(value), ...inherited].filter((name) => name !== 'constructor'))
}

/** Every path into plain data, as `rows.points.y`. The keys of `stats` may change, and those of `options` are below. */
function pathsOf(value) {
  if (Array.isArray(value)) return value.flatMap(pathsOf)
  if (value?.constructor !== Object) return []
  return Object.entries(value).flatMap(([name, part]) => {
    const inner = name === 'stats' ? [] : pathsOf(name === 'options' ? Object.values(part) : part)
    return inner.length > 0 ? inner.map((path) => `${name}.${path}`) : name
  })
}

/** The names that a refusal offers in place of a wrong one. */
async function offeredBy(work) {
  const error = await Promise.resolve()
    .then(work)
    .then(
      () => expect.unreachable(),
      (error) => error,
    )
  const [offer] = found(error.reason, /(?:it takes|must be|; use) (.*?)(?:, not .*)?$/g)
  return listed(offer.split(/, | and | or /).filter((name) => !name.includes(' ')))
}

const WRONG = 'qqqqqq'
const STRAY = { [WRONG]: 1 }
const sectionOf = (section) => report(DECAY, { sections: [{ title: '', ...section }] })

const OBJECTS = {
  Problem: () => problem(DECAY),
  Solution: () => solve(DECAY),
  Expr: () => expr('x'),
  Weights: () => weights('gear', HALF),
  Series: () => series(DECAY),
  Scheme: () => scheme(DECAY),
  OperationalMatrix: () => operationalMatrix('legendre', HALF),
  ReproducingKernel: () => reproducingKernel(2),
  LefflerError: () => solve('(').catch((error) => error),
}

const DATA = {
  check: () => check(`${GROWTH}; exact y = 1 + t`, { set: { k: 1 } }),
  converge: () => converge(BRATU, { method: ['euler-collocation'], n: [1, 4, 6], at: 0.5 }),
  sweep: () => sweep(GROWTH, { vary: { k: [1, 1e4] }, at: 1, onRow: () => {} }),
  methods: () => methods(DECAY),
  transmission: () => transmission('r + i*xi2'),
  'ReproducingKernel.branches': () => reproducingKernel(2).branches,
}

const OPTIONS = {
  problem: () => problem(DECAY, STRAY),
  solve: () => solve(DECAY, STRAY),
  check: () => check(DECAY, STRAY),
  methods: () => methods(DECAY, STRAY),
  converge: () => converge(DECAY, STRAY),
  sweep: () => sweep(GROWTH, { vary: { k: [1] }, ...STRAY }),
  report: () => report(DECAY, STRAY),
  'report section': () => sectionOf(STRAY),
  'report table': () => sectionOf({ table: STRAY }),
  'report plot': () => sectionOf({ plot: STRAY }),
  'report curve': () => sectionOf({ plot: { curves: [STRAY] } }),
  scheme: () => scheme(DECAY, { method: 'pece', ...STRAY }),
  series: () => series(DECAY, STRAY),
  'Series.compile': () => series(DECAY).compile(STRAY),
  adomianPolynomials: () => adomianPolynomials('u^2', STRAY),
  weights: () => weights('gear', STRAY),
  'weights rule': () => weights(STRAY, HALF),
  operationalMatrix: () => operationalMatrix('legendre', STRAY),
  reproducingKernel: () => reproducingKernel(2, STRAY),
  transmission: () => transmission('r', STRAY),
  mittagLeffler: () => mittagLeffler(1, STRAY),
  expr: () => expr('x', STRAY),
  'Expr.series': () => expr('x').series('x', STRAY),
  'Expr.tabulate': () => expr('x').tabulate({ x: [1] }, STRAY),
  'Expr.tabulate axis': () => expr('x').tabulate({ x: STRAY }),
}

const CHOICES = {
  backend: () => solve(DECAY, { backend: WRONG }),
  precision: () => solve(DECAY, { precision: WRONG }),
  'series method': () => series(DECAY, { method: WRONG }),
  'weights rule': () => weights(WRONG, HALF),
  'matrix basis': () => operationalMatrix(WRONG, HALF),
  'matrix operator': () => operationalMatrix('legendre', { operator: WRONG }),
  'emit language': () => scheme(DECAY).emit(WRONG),
  'report format': () => report(DECAY, { format: WRONG }),
  'report parts': () => report(DECAY, { parts: [WRONG] }),
  'report log': () => sectionOf({ plot: { log: WRONG } }),
  'report style': () => sectionOf({ plot: { curves: [{ style: WRONG }] } }),
}

/** The name of each is the command, with what brings out further fields. */
const JSON_COMMANDS = {
  solve: ['-e', DECAY, '--method', 'laplace', '--at', '1'],
  methods: ['-e', DECAY],
  converge: ['-e', BRATU, '--method', 'euler-collocation', '--n', '1,4,6'],
  sweep: ['-e', GROWTH, '--vary', 'k=1,1e4'],
  check: ['-e', `${GROWTH}; exact y = 1 + t; k = 1`],
  'check, by numbers': ['-e', "y' = 1/(1 + t^2); y(0) = 0; t in [0, 1]; exact y = asin(t/sqrt(1 + t^2))"],
  'check, of a pole': ['-e', "y' = -y^2; y(0) = 1; t in [0, 1]; exact y = 1/t"],
  eval: ['caputo(t^p, t, 1/2)'],
  'eval, complex': ['exp(i)'],
  series: ['-e', LOGISTIC, '--terms', '2', '--method', 'spectral-decomposition'],
  'series --digits': ['-e', DECAY, '--digits', '5'],
  'series --pade': ['-e', DECAY, '--pade'],
  'series --polynomials': ['--polynomials', 'u^2'],
  weights: ['gear', '--alpha', '1/2'],
  'weights --digits': ['gear', '--alpha', '1/2', '--digits', '5'],
  matrix: ['legendre', '--alpha', '1/2', '--size', '2'],
  'matrix --digits': ['legendre', '--alpha', '1/2', '--size', '2', '--digits', '5'],
  transmission: ['r + i*xi2'],
  scheme: ['-e', DECAY],
  'scheme, of collocation': ['-e', BRATU, '--method', 'euler-collocation', '--n', '4'],
}

const helpOf = async (...args) => (await runCommand([...args, '--help'])).stdout
const commands = found(await helpOf(), /^ {2}(\w+) \[options\]/gm)

const flagsIn = (help) => listed(found(help, /^ {2}(?:(-\w), )?(--[\w-]+)/gm))

async function jsonFieldsOf([name, args]) {
  const { stdout } = await runCommand([name.split(/\W/)[0], ...args, '--format', 'json'])
  return listed(pathsOf(JSON.parse(stdout)))
}

/** "n scheme(l1 l2-1sigma) steps". */
async function optionsOf({ options }) {
  const choices = await mapValues(options, ({ placeholder, read }) =>
    placeholder === 'NAME' ? offeredBy(() => read(WRONG, 'it')) : '',
  )
  return listed(Object.entries(choices).map(([name, values]) => (values ? `${name}(${values})` : name)))
}

function environmentVariables() {
  const files = ['src', 'lazy'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  )
  const sources = files.filter((file) => /\.[jt]s$/.test(file)).map(sourceOf)
  return listed(sources.flatMap((source) => found(source, /\benv\??\.(LEFFLER\w*)/g)))
}

const byName = (items, nameOf = (item) => item) => Object.fromEntries(items.map((item) => [nameOf(item), item]))

test('the public interface is the one on record', async () => {
  const surface = {
    exports: listed(Object.keys(library)),
    types: listed(
      found(sourceOf('src/index.ts'), /\btype (?:(\w+)|\{ (.*?) \})/g).flatMap((names) => names.split(', ')),
    ),
    members: await mapValues(OBJECTS, async (make) => membersOf(await make())),
    data: await mapValues(DATA, async (make) => listed(pathsOf(await make()))),
    options: await mapValues(OPTIONS, offeredBy),
    choices: await mapValues(CHOICES, offeredBy),
    methodOptions: await mapValues(
      byName(METHODS, ({ name }) => name),
      optionsOf,
    ),
    errorCodes: listed(found(/type ErrorCode = .*/.exec(sourceOf('src/error.ts'))[0], /'(\w+)'/g)),
    environment: environmentVariables(),
    flags: {
      leffler: flagsIn(await helpOf()),
      ...(await mapValues(byName(commands), async (name) => flagsIn(await helpOf(name)))),
    },
    formatsAndPlotKinds: listed(found(await helpOf('solve'), /"([a-z]+)"/g)),
    json: await mapValues(
      byName(Object.entries(JSON_COMMANDS), ([name]) => name),
      jsonFieldsOf,
    ),
  }
  // It shares the table of solve, and refuses these two apart.
  surface.options.converge = surface.options.converge.replace(/ estimate| times/g, '')
  await expect(`${JSON.stringify(surface, null, 2)}\n`).toMatchFileSnapshot('data/interface.json')
})

test.each(commands)('%s has an example in its help, and any JSON of it is on record', async (name) => {
  const help = await helpOf(name)
  expect(help).toMatch(new RegExp(`Examples?:\\n +leffler ${name}`))
  expect(name in JSON_COMMANDS).toBe(help.includes('"json"'))
})

test('an option that several methods take has one stated meaning', () => {
  const names = METHODS.flatMap(({ options }) => Object.keys(options))
  expect(listed(names.filter((name, k) => names.indexOf(name) < k))).toBe(listed(Object.keys(SHARED_HELP)))
})

test.each([
  ['weights', ['gear', '--alpha', '1/2'], () => weights('gear', HALF)],
  ['series', ['-e', DECAY], () => series(DECAY)],
  ['scheme', ['-e', DECAY, '--method', 'pece'], () => scheme(DECAY, { method: 'pece' })],
  ['matrix', ['legendre', '--alpha', '1/2'], () => operationalMatrix('legendre', HALF)],
])('the JSON of %s is that of the library', async (name, args, make) => {
  const { stdout } = await runCommand([name, ...args, '--format', 'json'])
  expect(JSON.parse(stdout.replaceAll('"inf"', 'null'))).toEqual(JSON.parse(JSON.stringify(make())))
})
