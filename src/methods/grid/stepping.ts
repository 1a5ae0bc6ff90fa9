/** Lets a stepping method take partial differential equations too, on a grid of `n` intervals. */

import { BACKEND_NAMES } from '../../backends/name.js'
import { type GridForm, gridForm } from '../../engines/grid/form/form.js'
import type { Mesh } from '../../engines/grid/mesh.js'
import { type GridScheme, runOnGrid } from '../../engines/grid/run.js'
import type { GridPlan } from '../../engines/plan.js'
import { LefflerError } from '../../error.js'
import type { Problem } from '../../problem/problem.js'
import { listOf } from '../../wording.js'
import { defineMethod, type Method } from '../method.js'
import type { Option, OptionTable, OptionValues } from '../options.js'
import { INTERVALS, meshOf, twiceTheIntervals } from './mesh.js'

/** The part of a method that runs on grids. */
export interface OnGrid<Options> {
  /** Throws a refusal of code `unsupported` for a form outside the method's class. */
  check(form: GridForm): void
  scheme(mesh: Mesh, options: Options): GridScheme
  plan(mesh: Mesh, options: Options): GridPlan
  /** The factor on the steps when the spacing is halved. By default, 2. */
  stepFactor?(form: GridForm): number
}

export function alsoOnGrids<Table extends OptionTable & { readonly steps: Option<number> }>(
  method: Method<Table> & Required<Pick<Method<Table>, 'plan'>>,
  onGrid: OnGrid<OptionValues<Table>>,
): Method {
  type Options = OptionValues<Table> & OptionValues<{ n: typeof INTERVALS }>
  const isPartial = ({ kind }: Problem): boolean => kind === 'partial'
  const own = method.backends ?? ['js', 'wasm']
  return defineMethod<OptionTable>({
    ...method,
    options: { ...method.options, n: INTERVALS },
    backends: BACKEND_NAMES,
    refusal(problem) {
      if (!isPartial(problem)) return method.refusal(problem)
      onGrid.check(gridForm(problem))
      return undefined
    },
    solve(problem, options: Options, run) {
      if (isPartial(problem)) {
        const mesh = meshOf(gridForm(problem), options.n)
        return runOnGrid(mesh, onGrid.scheme(mesh, options), { ...run, steps: options.steps })
      }
      checkNoIntervals(options)
      if (run.backend && !own.includes(run.backend))
        throw new LefflerError(
          'backend',
          `${method.name} runs on ${run.backend} only on a grid; use ${listOf(own, 'or')}`,
        )
      return method.solve(problem, options, run)
    },
    plan(problem, options: Options) {
      if (isPartial(problem))
        return { ...onGrid.plan(meshOf(gridForm(problem), options.n), options), steps: options.steps }
      checkNoIntervals(options)
      return method.plan(problem, options)
    },
    refine(options: Options, problem) {
      if (!isPartial(problem)) return method.refine?.(options, problem) ?? options
      const steps = Math.ceil(options.steps * (onGrid.stepFactor?.(gridForm(problem)) ?? 2))
      return { ...options, steps, n: twiceTheIntervals(options.n, problem) }
    },
  })
}

function checkNoIntervals({ n }: { readonly n: unknown }): void {
  if (n !== undefined)
    throw new LefflerError('problem', 'n counts intervals in space, and this problem has none; give steps instead')
}
