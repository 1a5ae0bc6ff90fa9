/** The sources of weights, as data, and the memory that sums each. */
import { wasmAvailable } from '../../../backends/wasm/assemble.js'
import type { Generating } from '../../../derive/weights/generating.js'
import { LefflerError } from '../../../error.js'
import type { Node, OrderAt } from '../../../expr/node.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { ConvolutionHeap, convolutionSize } from '../../../numeric/transforms/convolution.js'
import { checkMemory } from '../../memory-limit.js'
import type { TimeGrid } from '../time-grid.js'
import { rectangleRule, trapezoidRule } from './adams.js'
import { ConvolutionMemory, type Quadrature } from './convolution-memory.js'
import { ExponentialL1Memory } from './l1-memory.js'
import { cellOrders, checkedOrder, l1Rule, l21SigmaRule } from './l1-rules.js'
import { DifferenceMemory, type Memory } from './memory.js'
import { lubichRule, type PowerFit } from './starting-weights.js'

/** The first two kinds take the integral of the given order, and the last two the Caputo derivative. */
export type Rule =
  | { readonly kind: 'lubich'; readonly order: Node; readonly generating: Generating; readonly fit?: PowerFit }
  | { readonly kind: 'rectangle' | 'trapezoid'; readonly order: Node }
  | { readonly kind: 'l1'; readonly order: Node; readonly orderAt: OrderAt }
  | { readonly kind: 'l2-1sigma'; readonly order: Node }

export interface MemoryRequest {
  readonly rule: Rule
  /** The number of columns. */
  readonly width: number
}

/** Runs of this many steps, or of this many values in all, repay loading the WASM assembler. */
const WASM_STEPS = 4096
const WASM_VALUES = 2 ** 17

/** Whether two rules of one scheme are the same. */
export function sameRule(a: Rule, b: Rule): boolean {
  return a.kind === b.kind && equal(a.order, b.order) && (a.kind !== 'l1' || b.kind !== 'l1' || a.orderAt === b.orderAt)
}

/**
 * The memories of one run, and the back end that sums them. `kept` is the number of values that the caller stores
 * at each node. A run that cannot fit is refused before anything is allocated.
 */
export function createMemories(
  requests: readonly MemoryRequest[],
  grid: TimeGrid,
  { kept, backend }: { readonly kept: number; readonly backend?: string },
): { memories: Memory[]; backend: 'js' | 'wasm' } {
  const length = grid.steps + 1
  const convolved = requests.filter(({ rule }) => !byExponentials(rule, backend))
  const capacity = convolved.reduce((total, { width }) => total + convolutionSize(length, width), 0)
  const bytes = 8 * (capacity + length * (kept + 2 * convolved.length))
  checkMemory(bytes, `${grid.steps.toLocaleString('en-US')} steps`, 'take fewer')
  if (backend === 'wasm' && !wasmAvailable())
    throw new LefflerError('backend', 'WASM with SIMD is not available here; use the back end js')
  const isLong = convolved.some(({ width }) => grid.steps >= WASM_STEPS || width * grid.steps >= WASM_VALUES)
  const inWasm = convolved.length > 0 && (backend === 'wasm' || (backend !== 'js' && isLong && wasmAvailable()))
  let heap: ConvolutionHeap | undefined
  const memories = requests.map(({ rule, width }): Memory => {
    if (byExponentials(rule, backend))
      return new DifferenceMemory(new ExponentialL1Memory(cellOrders(rule, grid), rule.orderAt, width, grid))
    heap ??= new ConvolutionHeap(length, capacity, inWasm ? 'wasm' : 'js')
    const memory = new ConvolutionMemory(quadratureOf(rule, grid), width, heap)
    return rule.kind === 'l1' || rule.kind === 'l2-1sigma' ? new DifferenceMemory(memory) : memory
  })
  return { memories, backend: inWasm ? 'wasm' : 'js' }
}

type ExponentialRule = Extract<Rule, { kind: 'l1' }> & { readonly orderAt: 'current' | 'past' }

/** A constant order is a convolution too, and that is what runs in WASM. */
function byExponentials(rule: Rule, backend: string | undefined): rule is ExponentialRule {
  return rule.kind === 'l1' && rule.orderAt !== 'lag' && (backend !== 'wasm' || freeSymbols(rule.order).size > 0)
}

function quadratureOf(rule: Rule, grid: TimeGrid): Quadrature {
  switch (rule.kind) {
    case 'lubich':
      return lubichRule(rule.generating, evaluate(rule.order), rule.fit, grid)
    case 'rectangle':
      return rectangleRule(evaluate(rule.order), grid)
    case 'trapezoid':
      return trapezoidRule(evaluate(rule.order), grid)
    case 'l1':
      return l1Rule(checkedOrder(rule.order), grid)
    case 'l2-1sigma':
      return l21SigmaRule(evaluate(rule.order), grid)
  }
}
