/** An implicit step on a grid: one banded system for all places of a level, or of the levels that are coupled. */
import type { Box } from '../../backends/backend.js'
import { read, slopesOf, unknownField } from '../../engines/grid/passes/reads.js'
import type { GridPlan } from '../../engines/plan.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { sub } from '../../expr/tree/arithmetic.js'
import { type LatticeCode, plus } from './lattice.js'
import { matrixStorage } from './newton.js'
import { block } from './outline.js'
import type { RuleCode } from './rules.js'

export interface LevelCode {
  readonly storage?: string[]
  /** The size of the Jacobian's storage. */
  readonly entries?: number
  readonly functions: string[][]
}

const PLACES = `
# The first of the levels that are solved together with this one.
def first_with(int last) -> int
  if last <= COUPLED
    return 1
  return last

# The place in the system of unknown k at the place p of level n.
def slot(int last, int n, int p, int k) -> int
  int first = first_with(last)
  return (p * (last - first + 1) + n - first) * FIELDS + k

def clear_row(int i)
  for j in i - BAND .. i + BAND + 1
    J[at(i, j)] = 0.0`.split('\n')

export function implicitLevel(
  plan: GridPlan,
  lattice: LatticeCode,
  rules: readonly RuleCode[],
  coupled: number,
): LevelCode {
  const rows = new RowWriter(lattice, rules)
  const inner = plan.formula.residuals.flatMap((_, unknown) => rows.inner(plan, unknown))
  const onEdges = rows.onEdges()
  const overPlaces = (statement: (array: string, place: string) => string): string[] =>
    overLevels(
      'n',
      ...block('for p in 0 .. NODES', ...lattice.arrays.map((array, k) => statement(array, slotOf('n', 'p', k)))),
    )

  const size = 'NODES * FIELDS * (last - first + 1)'
  const equations = block(
    'def equations(int last)',
    'int first = first_with(last)',
    ...overPlaces((array, place) => `${array}[n * NODES + p] = x[${place}]`),
    ...overLevels('n', 'record(n)'),
    '# A ghost that no formula sets stays as it is.',
    ...block(`for i in 0 .. ${size}`, 'R[i] = 0.0', 'J[at(i, i)] = 1.0'),
    ...overLevels('n', ...rules.flatMap(({ weigh }) => weigh), ...inner, ...onEdges),
  )
  const step = block(
    'def step(int last)',
    'int first = first_with(last)',
    ...overPlaces((array, place) => `x[${place}] = ${array}[(first - 1) * NODES + p]`),
    'remember(first)',
    `newton(equations, ${size}, last)`,
  )
  const fields = lattice.arrays.length
  const perPlace = fields * Math.max(coupled, 1)
  const band = (rows.reach + 1) * perPlace - 1
  return {
    storage: [`const int FIELDS = ${fields}`, ...matrixStorage(`NODES * ${perPlace}`, String(band)), ...PLACES],
    entries: lattice.size * perPlace * (3 * band + 1),
    functions: [equations, step],
  }
}

const overLevels = (index: string, ...body: string[]): string[] => block(`for ${index} in first .. last + 1`, ...body)

const slotOf = (level: string, place: string, unknown: number): string => `slot(last, ${level}, ${place}, ${unknown})`

/** Writes the rows of the residual and the Jacobian. */
class RowWriter {
  /** The farthest that a row written so far reads from its own place. */
  reach = 0

  constructor(
    private readonly lattice: LatticeCode,
    private readonly rules: readonly RuleCode[],
  ) {}

  /** The equation of one unknown. Its slopes are the direct ones, and those through the operands of its sums. */
  inner({ mesh, formula: { sums, residuals } }: GridPlan, unknown: number): string[] {
    const { lattice, rules } = this
    const residual = residuals[unknown]
    const codes = new Map(sums.map(({ symbol }, k) => [symbol.name, `sum${k + 1}`]))
    const own = [...sums.entries()].filter(([, sum]) => sum.unknown === unknown)
    const totals = own.flatMap(([k]) => [
      `var real sum${k + 1} = past${k + 1}[p]`,
      ...overLevels('j', `sum${k + 1} += ${rules[k].row}[j] * operand${k + 1}[j * NODES + p]`),
    ])
    const byTerms = own.map(([k, { symbol }]): [string, Node] => [
      `real slope${k + 1} =`,
      differentiate(residual, symbol.name),
    ])
    const through = own.flatMap(([k, { operand }]) => {
      const entries = this.entries(operand, 'j', ` slope${k + 1} * ${rules[k].row}[j] *`)
      return overLevels('j', ...lattice.write(entries, codes, 'j').map(bracketLast))
    })
    const direct = lattice.write([['R[i] =', residual], ...this.entries(residual, 'n'), ...byTerms], codes)
    return this.over(mesh.boxOf(unknown), unknown, [], [...totals, ...direct, ...through])
  }

  onEdges(): string[] {
    return this.lattice.sheets().flatMap(({ box, unknown, offset, value }) => {
      const residual = sub(read(unknownField(unknown), offset), value)
      const body = this.lattice.write([['R[i] =', residual], ...this.entries(residual, 'n', '', offset)])
      return this.over(box, unknown, offset, body)
    })
  }

  private over(box: Box, unknown: number, offset: readonly number[], body: readonly string[]): string[] {
    return this.lattice.over(box, `int i = ${this.slot('n', unknown, offset)}`, 'clear_row(i)', ...body)
  }

  /** The entries of row i for the slopes of a formula at a level, as seen from a row that lies `from` away. */
  private entries(value: Node, level: string, factor = '', from: readonly number[] = []): [string, Node][] {
    return slopesOf(value).map(({ unknown, offset, slope }) => {
      this.reach = Math.max(this.reach, Math.abs(this.lattice.shiftOf(offset) - this.lattice.shiftOf(from)))
      return [`J[at(i, ${this.slot(level, unknown, offset)})] +=${factor}`, slope]
    })
  }

  private slot(level: string, unknown: number, offset: readonly number[]): string {
    return slotOf(level, plus('p', this.lattice.shiftOf(offset)), unknown)
  }
}

/** A factor in front of a statement's formula must take in all of it. */
const bracketLast = (line: string): string =>
  line.replace(/(\[j\] \*) (.*)$/, (_, start, rest) => (rest === '1.0' ? '[j]' : `${start} (${rest})`))
