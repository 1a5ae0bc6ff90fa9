/** WGSL promises neither correct rounding nor infinities, so each device must show that it has them. */
import { toKernel } from '../../compile/javascript/kernel.js'
import { lower } from '../../compile/lower.js'
import { LefflerError } from '../../error.js'
import { readExpression } from '../../expr/reading/read.js'
import { sym } from '../../expr/tree/arithmetic.js'
import type { Backend } from '../backend.js'

const FORMULAS = ['x + y', 'x*y', 'x/y', 'sqrt(x)', 'exp(x)']
const POINTS = 64
/** The error allowed, in units of the back end's epsilon. */
const ALLOWED = 16

/** Values with no short binary form, and then a quotient and a root that are not finite. */
function argumentsAt(point: number): [number, number] {
  if (point === POINTS - 1) return [-1, 0]
  return [2 + Math.sin(point + 1), Math.exp(9 * Math.cos(point + 1))]
}

/** Refuses a device whose results differ from those of doubles. */
export async function selfTest(backend: Backend, device: string): Promise<void> {
  const lattice = { shape: [POINTS], halo: [0], wraps: false }
  const program = lower(
    [sym('x'), sym('y')],
    FORMULAS.map((formula) => readExpression(formula)),
  )
  const inputs = [0, 1].map((k) =>
    backend.field(lattice, (values) => values.set(values.map((_, i) => argumentsAt(i)[k]))),
  )
  const outputs = FORMULAS.map(() => backend.field(lattice))
  const stencil = backend.compile({
    program,
    dimensions: 1,
    fields: inputs.length + outputs.length,
    scalars: 0,
    reads: inputs.map((_, field) => ({ field, scale: [1], offset: [0] })),
    writes: outputs.map((_, k) => inputs.length + k),
    reductions: [],
  })
  stencil.run({ lattice, from: [0], to: [POINTS] }, [...inputs, ...outputs], [])

  const [kernel, expected] = [toKernel(program), new Float64Array(FORMULAS.length)]
  for (const [k, field] of outputs.entries())
    for (const [point, value] of (await backend.read(field)).entries()) {
      kernel(Float64Array.from(argumentsAt(point)), expected)
      const allowed = ALLOWED * backend.epsilon * Math.abs(expected[k])
      if (Number.isFinite(allowed) ? Math.abs(value - expected[k]) <= allowed : Object.is(value, expected[k])) continue
      throw new LefflerError(
        'backend',
        `the GPU (${device}) fails its self-test, giving ${value} for ${FORMULAS[k]} = ${expected[k]}; update its driver, or use the back end wasm`,
      )
    }
}
