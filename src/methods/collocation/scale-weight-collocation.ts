import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { gradedPolynomials } from '../../engines/collocate/bases/mapped.js'
import { type ScaledForm, scaledForm, unscaled } from '../../engines/collocate/forms/scaled-problem.js'
import { inScale, type ScaledAxis, type Scaling, scaledAxis, scalingOf } from '../../engines/collocate/forms/scaling.js'
import { checkSystemSize, collocate } from '../../engines/collocate/index.js'
import { lobattoNodes } from '../../engines/collocate/nodes.js'
import { gradedQuadrature, productQuadrature } from '../../engines/collocate/quadrature.js'
import { expandedIn, gridEquations, nodesOn } from '../../engines/collocate/setting.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { mapResolution, type OptionValues, resolution, sizesAlong } from '../options.js'
import { rootGrading } from './grading.js'

const OPTIONS = {
  n: resolution('degree in each variable', 24, { least: 2, most: 200 }),
  grading: rootGrading,
}

/**
 * w u is a polynomial in the scale z, in which every operator is the ordinary one, and is collocated at Lobatto nodes.
 * `grading` is not in the paper: it makes that a polynomial in a root of z - z(a), and takes the integral form.
 */
export const scaleWeightCollocation = defineMethod({
  name: 'scale-weight-collocation',
  summary: 'spectral collocation for initial value, first-kind and diffusion problems with a scale and a weight',
  source: 'Xu and Zheng 2019, International Journal of Differential Equations, article 3734617',
  convergence: 'spectral if the weight times the solution is analytic in the scale',
  options: OPTIONS,
  refusal(problem) {
    if (problem.variables.length > 2) return 'it has more than one space variable'
    const feature = featureBeyond(problem, 'scaled', problem.kind === 'partial' ? 'severalVariables' : 'system')
    if (!feature) scaledForm(problem, scalingOf(problem), 1)
    return feature
  },
  async solve(problem, options, { guess, monitor }) {
    const { scaling, form, axis, ...plan } = planOf(problem, options)
    const guesses = new Map([...guess].map(([name, node]) => [name, inScale(node, scaling)]))
    return unscaled(await collocate(plan, { guess: guesses, monitor }), problem, form, axis)
  },
  plan: planOf,
  refine: (options) => ({ ...options, n: mapResolution(options.n, (degree) => Math.ceil(1.5 * degree)) }),
})

function planOf(
  problem: Problem,
  { n, grading }: OptionValues<typeof OPTIONS>,
): CollocationPlan & { scaling: Scaling; form: ScaledForm; axis: ScaledAxis } {
  const scaling = scalingOf(problem)
  const form = scaledForm(problem, scaling, grading)
  const axes = axesOf(problem)
  const names = axes.map(({ name }) => name)
  const [degrees, slot] = [sizesAlong(n, names), names.indexOf(scaling.variable)]
  checkSystemSize(degrees.reduce((size, degree) => size * (degree + 1), problem.unknowns.length))
  const axis = scaledAxis(scaling, axes[slot])
  const bases = axes.map(({ from, to }, k) =>
    k === slot ? gradedPolynomials(0, axis.length, degrees[k], grading) : legendreBasis([from, to], degrees[k]),
  )
  const fractions = bases.map(({ size }, k) => lobattoNodes(size).map((y) => (k === slot ? y ** grading : y)))
  const nodes = bases.map((basis, k) => nodesOn(basis, fractions[k]))
  const quadrature =
    grading > 1 ? gradedQuadrature(bases[slot].size, grading) : productQuadrature([0, axis.length], fractions[slot])
  const expansion = expandedIn(problem, bases)
  return {
    kind: 'collocation',
    note: `Here ${scaling.variable} stands for the scale less its value at the start, and each unknown for its product with the weight. A function $X$ gives the old variable back.`,
    ...expansion,
    solution: form.solution ?? expansion.solution,
    equations: gridEquations({ ...problem, ...form }, nodes),
    start: gridEquations({ ...problem, equations: form.constants ?? [], conditions: [] }, nodes),
    quadratures: new Map([[scaling.variable, quadrature]]),
    samplesData: true,
    known: axis.known,
    scaling,
    form,
    axis,
  }
}
