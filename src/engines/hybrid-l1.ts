/**
 * The L1 history of an equation with no space variable, split between a GPU and the host (Tverdyi and Parovik 2023).
 * As in the paper, the device makes the weights, a thread for each, and the host runs the time loop. But the paper
 * copies all N² weights back. Here the differences stay on the device, which also multiplies and sums them.
 */
import type { Backend, Field, Lattice } from '../backends/backend.js'
import { type BackendChoice, openBackend } from '../backends/open.js'
import { l1Factor, l1Weight } from '../derive/weights/l1.js'
import type { Node } from '../expr/node.js'
import { add, div, mul, neg, num, ONE, pow, sub, sym } from '../expr/tree/arithmetic.js'
import { call } from '../expr/tree/call.js'
import { freeSymbols } from '../expr/tree/search.js'
import { substitute } from '../expr/tree/substitute.js'
import { Pass } from './grid/passes/pass.js'
import { named, read } from './grid/passes/reads.js'
import { cellOrders } from './march/memory/l1-rules.js'
import { DifferenceMemory, type Memory } from './march/memory/memory.js'
import type { MemoryRequest, Rule } from './march/memory/rule.js'
import type { StepFormula } from './march/step/formula.js'
import { type FormulaOptions, type Memories, runFormula, type Trajectory } from './march/step/run-formula.js'
import type { TimeGrid } from './march/time-grid.js'
import { checkMemory } from './memory-limit.js'

type L1Rule = Extract<Rule, { kind: 'l1' }>

/** The host sums over a step's own block and the one before, so that the device sees no lag below this. */
const BLOCK = 128

/** A tile has a row for each step of a block, and a column for each difference of an earlier one. */
const latticeOf = (...shape: number[]): Lattice => ({ shape, halo: [0, 0], wraps: false })
const ofRow = (field: string): Node => read(field, [], [1, 0])
const ofColumn = (field: string): Node => read(field, [], [0, 1])

/** As `runFormula`, for a formula whose rules are all L1. Their far past is summed on the chosen back end. */
export async function runHybrid(formula: StepFormula, options: FormulaOptions & BackendChoice): Promise<Trajectory> {
  const { steps } = options
  const numbersPerStep = formula.memories.reduce(
    (total, { columns }) => total + columns.length + 2,
    formula.form.unknowns,
  )
  checkMemory(8 * steps * numbersPerStep, `${steps.toLocaleString('en-US')} steps`, 'take fewer')
  const backend = await openBackend(options, { shape: [BLOCK, BLOCK], passes: (steps / BLOCK) ** 2 })
  try {
    const onDevice: FormulaOptions['onDevice'] = (requests, grid) => hybridMemories(backend, requests, grid)
    const trajectory = await runFormula(formula, { ...options, stats: backend.stats, onDevice })
    backend.checkScale?.()
    return trajectory
  } finally {
    await backend.close()
  }
}

function hybridMemories(backend: Backend, requests: readonly MemoryRequest[], grid: TimeGrid): Memories {
  const histories = requests.map(({ rule, width }) => new HybridHistory(backend, rule as L1Rule, width, grid))
  return {
    memories: histories.map((history) => new DifferenceMemory(history)),
    backend: backend.name,
    relay: {
      block: BLOCK,
      async prepare(done) {
        for (const history of histories) await history.prepare(done)
      },
    },
  }
}

/**
 * The weight at the lag m - 1/2 is the mean of r^-q/Γ(1 - q) over a cell. Its series about the middle, unlike the
 * difference of two powers, cancels nothing, and from m = 128 on three terms are right to 1e-15.
 */
function farWeight({ order, orderAt }: L1Rule, h: number): Node {
  const m = add(sub(ofRow('rows'), ofColumn('columns')), sym('lag#'))
  const ofStep = orderAt === 'current' ? ofRow : ofColumn
  const atLag = substitute(
    order,
    [...freeSymbols(order)].map((name) => [name, mul(m, num(h))]),
  )
  const q = orderAt === 'lag' ? atLag : ofStep('order')
  const factor = orderAt === 'lag' ? div(pow(num(h), neg(q)), call('gamma', sub(ONE, q))) : ofStep('factor')
  const term = (k: number, divisor: number): Node =>
    div(mul(add(q, num(k)), add(q, num(k + 1))), mul(num(divisor), m, m))
  return mul(factor, pow(m, neg(q)), add(ONE, mul(term(0, 24), add(ONE, term(2, 80)))))
}

/** The sum over the differences d_n = u_n - u_(n-1). Its input k, from 0, is d_(k+1), and belongs to the step k + 1. */
class HybridHistory implements Memory {
  lead = 0
  readonly past: Float64Array
  private readonly backend: Backend
  private readonly rule: L1Rule
  /** By input, or for an order in the lag by lag: q, and h^-q/Γ(2 - q). */
  private readonly orders: Float64Array
  private readonly scales: Float64Array
  private readonly inputs: readonly Float64Array[]
  /** For each column, what the far past adds to each step of the block. */
  private readonly far: readonly Float64Array[]
  private readonly sums: Record<string, Field>
  private readonly passes: { readonly first: Pass; readonly later: Pass }
  /** The blocks of inputs that are on the device. */
  private readonly uploaded: Record<string, Field>[] = []
  private count = -1

  constructor(backend: Backend, rule: L1Rule, width: number, grid: TimeGrid) {
    const { h, steps } = grid
    const orderIn = cellOrders(rule, grid)
    const columns = (length: number): Float64Array[] => Array.from({ length: width }, () => new Float64Array(length))
    this.backend = backend
    this.rule = rule
    this.orders = new Float64Array(steps).map((_, k) => orderIn(k))
    this.scales = this.orders.map((q) => l1Factor(q, h))
    this.past = new Float64Array(width)
    this.inputs = columns(steps)
    this.far = columns(BLOCK)

    const box = { lattice: latticeOf(BLOCK, BLOCK), from: [0, 0], to: [BLOCK, BLOCK] }
    const places = new Float64Array(BLOCK).map((_, k) => k)
    const terms = this.inputs.map((_, column) => mul(farWeight(rule, h), ofColumn(inputField(column))))
    this.sums = named(
      sumField,
      terms.map(() => backend.field(box.lattice)),
    )
    const fields = { ...this.sums, rows: this.table(places, 'rows'), columns: this.table(places, 'columns') }
    const pass = (values: Node[]): Pass => new Pass(backend, box, { set: named(sumField, values) }, { fields })
    this.passes = { first: pass(terms), later: pass(terms.map((term, column) => add(read(sumField(column)), term))) }
  }

  push(differences: Float64Array): void {
    const { past, inputs, far } = this
    const n = ++this.count
    for (let column = 0; column < past.length; column++) {
      if (n > 0) inputs[column][n - 1] = differences[column]
      past[column] = far[column][n % BLOCK]
    }
    this.lead = this.weight(n, n)
    for (let k = Math.max(0, n - (n % BLOCK) - BLOCK); k < n; k++) {
      const weight = this.weight(n, k)
      for (let column = 0; column < past.length; column++) past[column] += weight * inputs[column][k]
    }
  }

  /** Sums the far past for the block that follows the step `done`. */
  async prepare(done: number): Promise<void> {
    const { backend, uploaded, passes } = this
    const newest = done - 2 * BLOCK
    if (newest < 0) return
    const inputs = this.inputs.map((values) => this.table(values.subarray(newest, newest + BLOCK), 'columns'))
    const { orderAt } = this.rule
    uploaded.push({ ...named(inputField, inputs), ...(orderAt === 'past' && this.orderTables(newest, 'columns')) })
    const ofRows = orderAt === 'current' && this.orderTables(done, 'rows')
    for (const [k, fields] of uploaded.entries())
      passes[k === 0 ? 'first' : 'later'].run({ ...fields, ...ofRows }, { 'lag#': done - k * BLOCK + 0.5 })
    for (const [column, far] of this.far.entries()) {
      const tile = await backend.read(this.sums[sumField(column)])
      far.fill(0)
      for (let i = 0; i < tile.length; i++) far[Math.floor(i / BLOCK)] += tile[i]
    }
  }

  private weight(n: number, k: number): number {
    const { orderAt } = this.rule
    const at = orderAt === 'current' ? n : orderAt === 'past' ? k : n - k
    return this.scales[at] * l1Weight(this.orders[at], n - k)
  }

  private orderTables(first: number, along: 'rows' | 'columns'): Record<string, Field> {
    const orders = this.orders.subarray(first, first + BLOCK)
    const factors = orders.map((q, k) => (1 - q) * this.scales[first + k])
    return { order: this.table(orders, along), factor: this.table(factors, along) }
  }

  private table(values: Float64Array, along: 'rows' | 'columns'): Field {
    const lattice = along === 'rows' ? latticeOf(BLOCK, 1) : latticeOf(1, BLOCK)
    return this.backend.field(lattice, (table) => table.set(values))
  }
}

const inputField = (column: number): string => `input${column}`
const sumField = (column: number): string => `sum${column}`
