import { createMatrix } from '../../../numeric/matrix.js'
import type { Nodes } from '../../adaptive/nodes.js'
import type { Link } from '../../adaptive/system.js'
import { type Field, type MemoryField, ON_SOLUTION } from '../form/graph.js'
import { Evaluator } from './evaluator.js'
import type { Store } from './store.js'
import { Tangent } from './tangent.js'

/** What one stepper works with. */
export interface Wired {
  readonly tangent: Tangent
  readonly links: Link[]
  /** Those of them that make each memory. */
  readonly memories: ReadonlyMap<MemoryField, readonly Link[]>
}

/** The effort of a memory for each point and node of a step, if it is a whole integral and if it is not. */
const MEMORY_EFFORT = { whole: 15, other: 70 }

/** New links for all stored fields but the unknowns. */
export function wire(store: Store, nodes: Nodes, accuracy: number): Wired {
  const { grid } = store
  const tangent = new Tangent(new Evaluator(grid, nodes.count, store.placement))
  const memories = new Map<MemoryField, Link[]>()
  let effort = 0
  const links = store.fields.flatMap((field) => {
    if (field.kind !== 'memory') return field.kind === 'unknown' ? [] : formulaLink(field, tangent)
    const { source, memory } = field
    const shape = grid.shapeOf(field)
    const [sources, targets] = [source, field].map((own) => store.signalsOf(own, grid.mapOf(own, shape)))
    const inputs = memory.inputs.map((input) => store.constant(input, shape))
    const own = memory.links(nodes, { sources, targets }, inputs, accuracy)
    effort += (memory.cost ?? 1) * MEMORY_EFFORT[memory.order === 1 ? 'whole' : 'other'] * nodes.count * targets.length
    memories.set(field, own)
    return own
  })
  return { tangent, links: [timeLink(tangent.evaluator, effort), ...links], memories }
}

function idleLink(): Link {
  const idle = (): void => {}
  const matrix = createMatrix(0, 0)
  return { sources: [], targets: [], matrix, order: undefined, prepare: idle, apply: idle, respond: idle, accept: idle }
}

/** Tells the evaluator of each new step, and counts that step's effort. */
function timeLink(evaluator: Evaluator, effort: number): Link {
  const { grid, nodeCount } = evaluator
  return {
    ...idleLink(),
    prepare({ times }) {
      evaluator.moveTo(times)
      grid.effort.add(30_000 + effort + 40 * nodeCount * grid.size * grid.form.components.length)
    },
  }
}

/** Works out a field that a memory reads. It need not be linear, so only the solver knows its matrix. */
function formulaLink(field: Field, tangent: Tangent): Link {
  const { evaluator } = tangent
  return {
    ...idleLink(),
    apply(signals) {
      evaluator.read(signals)
      evaluator.scatter(field, evaluator.valuesOf(field), signals)
    },
    respond(change) {
      if (field.dependence & ON_SOLUTION) evaluator.scatter(field, tangent.changesFor(change)(field), change)
    },
  }
}
