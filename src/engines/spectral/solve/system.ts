import { LefflerError } from '../../../error.js'
import type { Group, System } from '../../adaptive/system.js'
import { inputsOf } from '../form/graph.js'
import type { Grid } from '../space/grid.js'
import { fieldSolver } from './solver.js'
import { Store } from './store.js'
import { type Wired, wire } from './wiring.js'

export interface FieldSystem extends System {
  /** The signals of the problem's unknowns on the whole grid, one unknown after the other. */
  readonly values: readonly number[]
}

/**
 * The fields on a grid as a system for the stepper. Its signals are the unknowns, the memories and what they remember.
 * The rows of a condition fix the unknowns at its points, and the steps need not resolve those: they jump at the start
 * if the data do not meet the condition exactly. `guess` replaces the form's own.
 */
export function fieldSystem(grid: Grid, guess?: Float64Array): FieldSystem {
  const { clock, components, breaks } = grid.form
  const store = new Store(grid)
  const starts = startsOf(grid, store)
  // Steppers differ in their nodes. The last one made with some number of them is the one at work.
  const wirings: Wired[] = []
  return {
    unknownCount: starts.guess.length,
    initial: starts.initial,
    guess: guess ?? starts.guess,
    outputs: components.map(({ name, order, regularPart }, j) => {
      const fixed = grid.blocks.flatMap(({ equation, axis, to }) => (equation === j && axis >= 0 ? [...to] : []))
      return {
        name,
        order,
        signals: store.signalsOf(regularPart, grid.inner[j]),
        followers: store.signalsOf(regularPart, fixed),
      }
    }),
    values: components.flatMap(({ value }) => store.signalsOf(value, Array(grid.size).keys())),
    watched: ratesOf(grid, store),
    breaks,
    epoch: clock?.epoch ?? 0,
    forced: store.isForced,
    links(nodes, accuracy) {
      wirings[nodes.count] = wire(store, nodes, accuracy)
      return wirings[nodes.count].links
    },
    residual(_, signals, residual) {
      const { evaluator } = wirings[signals.rows].tangent
      evaluator.read(signals)
      evaluator.fillRows((field) => evaluator.valuesOf(field), residual)
    },
    solver: (stage) => fieldSolver(stage, wirings[stage.nodes.count]),
    place: (time) => clock?.place(time) ?? 'the start',
  }
}

/** An unknown with a derivative in time starts from its initial values. For any other, its start is only a guess. */
function startsOf(grid: Grid, store: Store): { initial: Float64Array; guess: Float64Array } {
  const { clock, components } = grid.form
  const initial = new Float64Array(store.signalCount).fill(Number.NaN)
  const guess = new Float64Array(components.length * grid.size)
  for (const [j, { name, regularPart, depth, start }] of components.entries()) {
    const values = store.constant(start, grid.shape)
    if (grid.inner[j].some((point) => !Number.isFinite(values[point])))
      throw new LefflerError(
        'problem',
        `${name} does not start from finite real values everywhere; check its ${clock ? 'initial data' : 'guess'}`,
      )
    const signals = store.signalsOf(regularPart, grid.inner[j])
    if (depth === 0) guess.set(values, j * grid.size)
    else for (const [k, point] of grid.inner[j].entries()) initial[signals[k]] = values[point]
  }
  return { initial, guess }
}

/** Above order 1 the steps must resolve u_t too: an error in a rate, unlike one in the value, grows with time. */
function ratesOf(grid: Grid, store: Store): Group[] {
  return store.fields.flatMap((field) => {
    if (field.kind !== 'memory' || field.memory.order !== 1) return []
    const rate = field.source
    if (rate.kind !== 'memory' || grid.sizeOf(rate) !== grid.size) return []
    const owner = grid.form.components.findIndex(({ regularPart }) => inputsOf(regularPart).includes(rate))
    return { signals: store.signalsOf(rate, grid.inner[Math.max(owner, 0)]), order: rate.memory.order ?? 0 }
  })
}
