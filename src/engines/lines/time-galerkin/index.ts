/**
 * Galerkin's method in time on central differences in space. With u = sum of c_p(x) phi_p(t), and a the matrix of
 * J^alpha, the equation u = g + J^alpha (L u + f) becomes (I - a kron L) c = g + a f.
 */
import { LefflerError } from '../../../error.js'
import { isZero } from '../../../expr/tree/arithmetic.js'
import type { Monitor } from '../../../monitor.js'
import { multiply } from '../../../numeric/product.js'
import { maxNorm } from '../../../numeric/vector.js'
import { perform } from '../../../work.js'
import type { Approximation } from '../../approximation.js'
import { interpolate } from '../../march/interpolate.js'
import { checkMemory } from '../../memory-limit.js'
import { addDifferences, coefficientsOn, type Differences, differencesOf, driftingAxis } from './differences.js'
import type { IntegratedForm } from './form.js'
import { addProjection, facesOf, innerNodes, type Lattice, latticeOf, type TimeProjection } from './lattice.js'
import { integralMatrix, modesAt, projectionRule } from './modes.js'
import { copiesNeeded, type GalerkinSystem, solveGalerkin } from './solver.js'

/** A node costs about this many numbers besides its modes: its stencil, its coefficients and its place in a band. */
const NUMBERS_PER_NODE = 24
/** The last two modes are told to the user if they reach this part of the largest. Tuned. */
const LARGEST_TAIL = 0.01
const LEAST_JUDGED_MODES = 4
const UNRESOLVED = 'The last modes in time are not small, so the solution may be far off; raise modes.'

export async function galerkinInTime(
  form: IntegratedForm,
  { intervals, modes }: { readonly intervals: readonly number[]; readonly modes: number },
  monitor: Monitor,
): Promise<Approximation> {
  const { time } = form.domain
  const lattice = latticeOf(form.sides, intervals)
  const { size } = lattice
  const what = `${modes} modes at ${size.toLocaleString('en-US')} nodes`
  checkMemory(8 * size * (modes * copiesNeeded(form) + NUMBERS_PER_NODE), what, 'lower n or modes')

  const a = integralMatrix(time, modes, form.alpha)
  const nodes = innerNodes(lattice)
  const coefficients = coefficientsOn(form, lattice, nodes)
  const differences = (): Differences => differencesOf(form, lattice, nodes, coefficients)
  const system = { form, lattice, a, coefficients, differences }
  const projection = { lattice, time: time.name, rule: projectionRule(time, modes) }
  const c = await rightSide(system, nodes, projection, monitor.part(0, 0.2))
  const stats = await perform(solveGalerkin(system, c), monitor.part(0.2, 1))
  for (const face of facesOf(lattice)) await addProjection(c, face, projection, monitor.part(1, 1))
  const largest = maxNorm(c)
  if (!Number.isFinite(largest))
    throw new LefflerError('diverged', 'the linear system is singular; change the number of modes')
  const drifting = driftingAxis(form, lattice, coefficients)
  const isRough = modes >= LEAST_JUDGED_MODES && maxNorm(c.subarray(-2 * size)) > LARGEST_TAIL * largest
  return {
    at: (point) => [valueAt(form, lattice, c, point)],
    warnings: [
      ...(isRough ? [UNRESOLVED] : []),
      ...(drifting
        ? [`Advection in ${drifting} outweighs diffusion within a cell, so the solution may oscillate; raise n.`]
        : []),
    ],
    stats: { unknowns: modes * nodes.length, ...stats },
  }
}

/** g + a f at the inner `nodes`, and zero on the faces. The arms of the stencil that fall on a face are a part of f. */
async function rightSide(
  { form, lattice, a, differences }: GalerkinSystem,
  nodes: Int32Array,
  plain: TimeProjection,
  monitor: Monitor,
): Promise<Float64Array> {
  const integrated = { ...plain, rule: { ...plain.rule, weights: multiply(a, plain.rule.weights) } }
  const b = new Float64Array(a.rows * lattice.size)
  await addProjection(b, { value: form.g, nodes }, plain, monitor.part(0, 0.5))
  await addProjection(b, { value: form.f, nodes }, integrated, monitor.part(0.5, 1))
  const faces = facesOf(lattice).filter(({ value }) => !isZero(value))
  if (faces.length === 0) return b
  const [data, stencil] = [new Float64Array(b.length), differences()]
  for (const face of faces) await addProjection(data, face, integrated, monitor.part(1, 1))
  for (let at = 0; at < b.length; at += lattice.size) addDifferences(stencil, data.subarray(at), b.subarray(at))
  return b
}

/** Between the nodes, cubics along each axis add nothing to an error of order 2. */
const POINTS = 4

function valueAt(
  { domain }: IntegratedForm,
  { axes, size }: Lattice,
  c: Float64Array,
  point: readonly number[],
): number {
  const phi = modesAt(domain.time, c.length / size, point[domain.slot])
  const place = point.toSpliced(domain.slot, 1)
  const along = (k: number, node: number): number => {
    if (k === axes.length) return phi.reduce((sum, value, p) => sum + value * c[p * size + node], 0)
    const { from, h, faces, nodes, stride } = axes[k]
    const range = faces ? { first: 0, last: nodes - 1 } : { first: -nodes, last: 2 * nodes }
    return interpolate((i) => along(k + 1, node + ((i + nodes) % nodes) * stride), range, POINTS, (place[k] - from) / h)
  }
  return along(0, 0)
}
