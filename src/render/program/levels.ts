/** A step on a grid as the outline of a program. */
import type { ExpressionWriter } from '../../compile/emit/expressions.js'
import { withLibrary } from '../../compile/emit/translate.js'
import { read, unknownField } from '../../engines/grid/passes/reads.js'
import { solvedFor } from '../../engines/grid/schemes/solved-for.js'
import type { GridPlan } from '../../engines/plan.js'
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { add, mul, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { substitute } from '../../expr/tree/substitute.js'
import { checkLimit } from '../../limits.js'
import { LatticeCode } from './lattice.js'
import { implicitLevel, type LevelCode } from './level-system.js'
import { libraryFor } from './library.js'
import { block, checkFinite, FILL_TIMES, firstPrinted, paragraphs, printHeader, timeConstants } from './outline.js'
import { coupledSteps, type RuleCode, ruleCode } from './rules.js'

/** A program keeps every level, and C allows 2 GB of static arrays. */
const MOST_VALUES = 2e8

export function levelsOutline(plan: GridPlan, writer: ExpressionWriter): string {
  const { mesh, formula, steps, isExplicit } = plan
  if (steps === undefined)
    throw new LefflerError('problem', 'a program takes a fixed number of steps; give steps, as solve reports them')
  const lattice = new LatticeCode(mesh, writer)
  const rules = formula.sums.map(({ rule }, k) => ruleCode(rule, k, writer))
  const coupled = coupledSteps(formula.sums.map(({ rule }) => rule))
  const {
    storage = [],
    entries = 0,
    functions,
  }: LevelCode = isExplicit
    ? { functions: explicitLevel(plan, lattice, rules) }
    : implicitLevel(plan, lattice, rules, coupled)
  const values = (steps + 1) * lattice.size * (lattice.arrays.length + rules.length) + entries
  checkLimit(values, MOST_VALUES, 'stored values in a program', 'lower n or steps')
  const body = paragraphs([...memory(plan, lattice, rules), edges(lattice), ...functions, run(plan, lattice, rules)])
  return paragraphs([
    timeConstants(steps, mesh.form.time.from, mesh.form.time.to),
    lattice.declarations(),
    isExplicit ? [] : ['# The steps that starting weights couple.', `const int COUPLED = ${coupled}`],
    rules.flatMap(({ arrays }, k) => [
      ...arrays,
      `array operand${k + 1}[(STEPS + 1) * NODES]`,
      `array past${k + 1}[NODES]`,
    ]),
    storage,
    [withLibrary(libraryFor(formula.sums.map(({ rule }) => rule)), body)],
  ])
}

/** The functions that keep the operands of a level, and that sum the levels before one. */
function memory({ mesh, formula: { sums } }: GridPlan, lattice: LatticeCode, rules: readonly RuleCode[]): string[][] {
  if (sums.length === 0) return []
  const kept = sums.flatMap(({ unknown, operand }, k) =>
    lattice.over(mesh.boxOf(unknown), ...lattice.write([[`operand${k + 1}[n * NODES + p] =`, operand]])),
  )
  const summed = rules.flatMap(({ weigh, row }, k) => [
    ...weigh,
    ...block('for p in 0 .. NODES', `past${k + 1}[p] = 0.0`),
    ...block(
      'for j in 0 .. n',
      ...block('for p in 0 .. NODES', `past${k + 1}[p] += ${row}[j] * operand${k + 1}[j * NODES + p]`),
    ),
  ])
  return [block('def record(int n)', ...kept), block('def remember(int n)', ...summed)]
}

function edges(lattice: LatticeCode): string[] {
  const statements = lattice
    .sheets()
    .flatMap(({ box, unknown, offset, value }) =>
      lattice.over(box, ...lattice.write([[`${lattice.valueAt(read(unknownField(unknown), offset))} =`, value]])),
    )
  return block('def set_edges(int n)', ...statements)
}

function explicitLevel(
  { mesh, formula, loads = [] }: GridPlan,
  lattice: LatticeCode,
  rules: readonly RuleCode[],
): string[][] {
  const { sums, residuals, opening } = formula
  const codes = new Map(
    rules.flatMap(({ row }, k) => [[`past#${k}`, `past${k + 1}[p]`] as const, [`lead#${k}`, `${row}[n]`] as const]),
  )
  const values = sums.map(({ symbol, operand }, k): [string, Node] => [
    symbol.name,
    add(sym(`past#${k}`), opening ? ZERO : mul(sym(`lead#${k}`), operand)),
  ])
  const updates = (given: readonly Node[]): string[] =>
    given.flatMap((residual, k) => {
      const unknown = read(unknownField(k))
      const next = solvedFor(substitute(residual, values), unknown, unknown)
      return lattice.over(mesh.boxOf(k), ...lattice.write([[`${lattice.valueAt(unknown)} =`, next]], codes))
    })
  const checks = loads.flatMap((load, k) =>
    lattice.over(
      mesh.boxOf(k),
      ...lattice.write([['real load =', load]]),
      ...block('if load > 1.0 + 1e-12', 'fail "the step is above the stability limit at the time" t[n - 1]'),
    ),
  )
  const advance = opening
    ? [...block('if n == 1', ...updates(opening)), ...block('if n > 1', ...updates(residuals))]
    : updates(residuals)
  const remembers = sums.length > 0
  return [
    block('def check_limit(int n)', ...checks),
    block(
      'def step(int n)',
      'check_limit(n)',
      ...(remembers ? ['remember(n)'] : []),
      ...advance,
      'set_edges(n)',
      ...(remembers ? ['record(n)'] : []),
    ),
  ]
}

function run({ mesh, formula, isExplicit }: GridPlan, lattice: LatticeCode, rules: readonly RuleCode[]): string[] {
  const { time, axes, problem, initial } = mesh.form
  const values = problem.unknowns.map((_, k) => lattice.valueAt(read(unknownField(k))))
  const coordinates = axes.map((_, axis) => lattice.coordinate(axis).slice(1, -1))
  const start = initial.flatMap(([value = ZERO], k) =>
    lattice.over(mesh.boxOf(k), ...lattice.write([[`${lattice.arrays[k]}[p] =`, value]])),
  )
  return block(
    'def run()',
    ...FILL_TIMES,
    ...rules.flatMap(({ prepare }) => prepare),
    ...start,
    'set_edges(0)',
    ...(formula.sums.length > 0 ? ['record(0)'] : []),
    ...(coupledSteps(formula.sums.map(({ rule }) => rule)) > 0 ? ['step(COUPLED)'] : []),
    printHeader([time.name, ...axes.map(({ name }) => name), ...problem.unknowns]),
    ...block(
      `for n in ${firstPrinted(initial.map(([value]) => value))} .. STEPS + 1`,
      ...block(isExplicit ? 'if n > 0' : 'if n > COUPLED', 'step(n)'),
      ...lattice.over(mesh.nodes, ...checkFinite(values), `print ${['t[n]', ...coordinates, ...values].join('; ')}`),
    ),
  )
}
