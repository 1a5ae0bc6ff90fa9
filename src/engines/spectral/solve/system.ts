import { LefflerError } from '../../../error.js'
import { createMatrix } from '../../../numeric/matrix.js'
import type { Nodes } from '../../adaptive/nodes.js'
import type { Link, System } from '../../adaptive/system.js'
import { type Field, inputsOf, ON_SOLUTION } from '../form/graph.js'
import type { Grid } from '../space/grid.js'
import { Evaluator } from './evaluator.js'
import { fieldSolver } from './solver.js'
import { Tangent } from './tangent.js'

export interface FieldSystem extends System {
  /** The signals of the problem's unknowns on the whole grid, one unknown after the other. */
  readonly values: readonly number[]
}

/** What one stepper works with. */
interface Workings {
  readonly tangent: Tangent
  readonly links: Map<Field, Link[]>
}

/** The work that a memory takes for each point and node of a step. */
const MEMORY_WORK = 70

/**
 * The fields on a grid as a system for the stepper. Its signals are the unknowns, the memories and what they remember.
 * The rows of a condition fix the unknowns at its points, and the steps need not resolve those: they jump at the start
 * if the data do not meet the condition exactly. `guess` replaces the form's own.
 */
export function fieldSystem(grid: Grid, guess?: Float64Array): FieldSystem {
  const { form, size } = grid
  const { clock, components } = form
  const needed = neededFields(grid)
  const stored = storedFields(grid, needed)
  const placement: (number | undefined)[] = []
  let signalCount = 0
  for (const field of stored) {
    placement[field.id] = signalCount
    signalCount += grid.sizeOf(field)
  }
  const signalsOf = (field: Field, points: Iterable<number>): number[] =>
    Array.from(points, (point) => (placement[field.id] ?? 0) + point)
  const everywhere = [...Array(size).keys()]
  const fixed = new Evaluator(grid, 1)
  const spread = (field: Field, shape: readonly number[]): Float64Array => {
    const values = fixed.valuesOf(field)
    return Float64Array.from(grid.mapOf(field, shape), (point) => values[point])
  }

  const initial = new Float64Array(signalCount).fill(Number.NaN)
  const starts = new Float64Array(components.length * size)
  const outputs = components.map(({ name, regularPart, order, depth, start }, j) => {
    const values = spread(start, grid.shape)
    if (grid.inner[j].some((point) => !Number.isFinite(values[point])))
      throw new LefflerError(
        'problem',
        `${name} does not start from finite real values everywhere; check its ${clock ? 'initial data' : 'guess'}`,
      )
    const signals = signalsOf(regularPart, grid.inner[j])
    if (depth === 0) starts.set(values, j * size)
    else for (const [k, point] of grid.inner[j].entries()) initial[signals[k]] = values[point]
    const fixedPoints = grid.blocks.flatMap(({ equation, axis, to }) => (equation === j && axis >= 0 ? [...to] : []))
    return { name, order, signals, followers: signalsOf(regularPart, fixedPoints) }
  })

  // An error in a rate, unlike one in the value, grows with time.
  const rates = stored.flatMap((field) =>
    field.kind === 'memory' &&
    field.memory.order === 1 &&
    field.source.kind === 'memory' &&
    grid.sizeOf(field.source) === size
      ? [field.source]
      : [],
  )
  const watched = rates.map((rate) => ({
    signals: signalsOf(
      rate,
      grid.inner[
        Math.max(
          0,
          components.findIndex(({ regularPart }) => inputsOf(regularPart).includes(rate)),
        )
      ],
    ),
    order: Math.max(rate.memory.order ?? 0, 0),
  }))

  // Steppers differ in their nodes. The last one made with some number of them is the one at work.
  const workings: Workings[] = []
  const linksOf = (nodes: Nodes, accuracy: number): Link[] => {
    const tangent = new Tangent(new Evaluator(grid, nodes.count, placement))
    const links = new Map<Field, Link[]>()
    let work = 0
    const all = stored.flatMap((field) => {
      if (field.kind !== 'memory') return field.kind === 'unknown' ? [] : formulaLink(field, tangent)
      const { source, memory } = field
      const shape = grid.shapeOf(field)
      const wiring = {
        sources: signalsOf(source, grid.mapOf(source, shape)),
        targets: signalsOf(field, grid.mapOf(field, shape)),
      }
      const own = memory.links(
        nodes,
        wiring,
        memory.inputs.map((input) => spread(input, shape)),
        accuracy,
      )
      work += (memory.cost ?? 1) * (memory.order === 1 ? 15 : MEMORY_WORK) * nodes.count * wiring.targets.length
      links.set(field, own)
      return own
    })
    workings[nodes.count] = { tangent, links }
    return [timeLink(tangent.evaluator, work), ...all]
  }

  return {
    unknownCount: starts.length,
    initial,
    guess: guess ?? starts,
    outputs,
    values: components.flatMap(({ value }) => signalsOf(value, everywhere)),
    watched,
    breaks: form.breaks,
    epoch: clock?.epoch ?? 0,
    forced: [...needed].some(({ kind }) => kind === 'clock' || kind === 'time'),
    links: linksOf,
    residual(_, signals, residual) {
      const { evaluator } = workings[signals.rows].tangent
      evaluator.read(signals)
      evaluator.fillRows((field) => evaluator.valuesOf(field), residual)
    },
    solver: (stage) => fieldSolver(stage, workings[stage.nodes.count].tangent, workings[stage.nodes.count].links),
    place: (time) => clock?.place(time) ?? 'the start',
  }
}

function neededFields({ form, blocks }: Grid): Set<Field> {
  const needed = new Set([...form.components.map(({ value }) => value), ...blocks.map(({ field }) => field)])
  for (const field of needed) for (const input of inputsOf(field)) needed.add(input)
  return needed
}

/** The unknowns come first, and each other field after those that it is made from. */
function storedFields({ form }: Grid, needed: ReadonlySet<Field>): Field[] {
  const kept = [
    ...form.components.map(({ value }) => value),
    ...[...needed].flatMap((field) => (field.kind === 'memory' ? [field, field.source] : [])),
  ]
  const others = form.fields.filter((field) => field.kind !== 'unknown' && kept.includes(field))
  return [...form.fields.filter(({ kind }) => kind === 'unknown'), ...others]
}

function idleLink(): Link {
  const idle = (): void => {}
  const matrix = createMatrix(0, 0)
  return { sources: [], targets: [], matrix, order: undefined, prepare: idle, apply: idle, respond: idle, accept: idle }
}

/** Tells the evaluator of each new step, and counts that step's work. */
function timeLink(evaluator: Evaluator, work: number): Link {
  const { grid, nodeCount } = evaluator
  return {
    ...idleLink(),
    prepare({ times }) {
      evaluator.moveTo(times)
      grid.work.add(30_000 + work + 40 * nodeCount * grid.size * grid.form.components.length)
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
