import type { Complex } from '../../../number/complex.js'
import type { Matrix } from '../../../numeric/matrix.js'
import { type ShiftedSolve, shiftedSolver } from '../../adaptive/solvers/shifted.js'
import type { Stage } from '../../adaptive/stage.js'
import type { StepSolver } from '../../adaptive/system.js'
import type { Field } from '../form/graph.js'
import { directSplitting, type Gains, type Splitting } from '../split/direct.js'
import { separableSplitting } from '../split/separable.js'
import type { Tangent } from './tangent.js'
import type { Wired } from './wiring.js'

/** Up to so many unknowns, LU factors are the faster even where the operator separates. Tuned. */
const MOST_DIRECT = 64
/** Old factors serve until GMRES takes so many iterations in a step. */
const SLOW = 24
/** After so many, the modes are given up for LU factors, if there are no more unknowns than these can take. */
const FAILING = 150
const MOST_RESCUED = 1200

/** Newton's linear algebra on a step: a splitting for each shift, and GMRES for what these leave out. */
export function fieldSolver(stage: Stage, { tangent, memories }: Wired): StepSolver {
  const { evaluator } = tangent
  const { grid } = evaluator
  const orders = ordersOf(tangent)
  const reference = referenceOrder(grid.form.components.find(({ depth }) => depth > 0)?.depth ?? Math.max(...orders))
  // If all orders are multiples of one, the modes of its integral split a linear step exactly.
  const isSplit =
    tangent.isConstant && orders.every((order) => Math.abs(order / reference - Math.round(order / reference)) < 1e-12)
  const varies = !tangent.isConstant || orders.some(Number.isNaN)
  const isCheap = stage.system.unknownCount <= MOST_DIRECT
  let splitting: Splitting | undefined
  let kept: { base: Complex; solve: ShiftedSolve | undefined }[] = []
  let [iterations, lastStep] = [0, stage.step]

  const apply = (change: Matrix, residual: Matrix): void => {
    iterations++
    grid.effort.add(30 * residual.data.length)
    evaluator.fillRows(tangent.changesFor(change), residual)
  }
  const currentSplitting = (): Splitting => {
    const isStale =
      !splitting || (varies && (isCheap || iterations > SLOW || stage.step === lastStep || stage.step.offset === 0))
    const hasFailed = iterations > FAILING && stage.system.unknownCount <= MOST_RESCUED && !splitting?.isExact
    if (hasFailed || !splitting) splitting = splittingFor(tangent, stage.scales, isCheap || hasFailed)
    if (isStale || hasFailed) {
      splitting.refresh()
      kept = []
    }
    ;[iterations, lastStep] = [0, stage.step]
    return splitting
  }

  return shiftedSolver(
    stage,
    () => {
      evaluator.read(stage.signals)
      tangent.linearize()
      const own = currentSplitting()
      const isExact = isSplit && own.isExact
      return {
        factor(_, shift, base) {
          if (kept[shift]?.base.re !== base.re)
            kept[shift] = { base, solve: own.factor(gainsAt(base, memories), shift) }
          return kept[shift].solve
        },
        apply: isExact ? undefined : apply,
        // Along one axis, solves are cheap beside the factors, and a second takes out noise that would shorten the steps.
        isExact: isExact && grid.axes.length > 1,
      }
    },
    reference,
  )
}

function gainsAt(base: Complex, memories: Wired['memories']): Gains {
  const gains = new Map<Field, Complex[]>()
  for (const [field, links] of memories)
    gains.set(
      field,
      links.map((link) => field.memory.gain(base, link)),
    )
  return (field) => gains.get(field) ?? []
}

/** Along one variable LU factors are exact, and only a Fourier axis has modes that are sure to be well conditioned. */
function splittingFor(tangent: Tangent, scales: Float64Array, isDirect: boolean): Splitting {
  const { axes } = tangent.evaluator.grid
  const separates = !isDirect && (axes.length > 1 || axes[0].layout.kind === 'fourier')
  return (separates ? separableSplitting(tangent) : undefined) ?? directSplitting(tangent, scales)
}

/** The total order of the memories on each path; NaN if one has none. */
function ordersOf({ paths }: Tangent): number[] {
  return paths
    .flat()
    .map(({ legs }) =>
      legs.reduce((total, { field }) => total + (field.kind === 'memory' ? (field.memory.order ?? Number.NaN) : 0), 0),
    )
}

const referenceOrder = (order: number): number => (order > 0 && order < 2 ? order : 1)
