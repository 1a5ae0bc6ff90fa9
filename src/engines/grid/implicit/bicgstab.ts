import type { Field } from '../../../backends/backend.js'
import { add, mul, sub, sym, ZERO } from '../../../expr/arithmetic.js'
import type { Node } from '../../../expr/node.js'
import type { Grid } from '../grid.js'
import type { Fields, Pass, Scalars } from '../pass.js'
import { named, read } from '../reads.js'

/** A field for each block of a system. */
export type Vector = readonly Field[]

/** Fields for passing work, which two systems may share if they never run at once. */
export type Workspace = (vector: string, block: number) => Field

const MOST_ITERATIONS = 1000

/**
 * BiCGStab (van der Vorst 1992) on fields. It needs few vectors and no symmetry. Every vector is 0 at the nodes where
 * an edge gives the value, so one box serves all the blocks.
 */
export class Bicgstab {
  /** The right side, which `solve` destroys, and the solution. */
  readonly rightSide: Vector
  readonly solution: Vector
  iterations = 0
  private readonly vectors: Readonly<Record<'p' | 'v' | 't', Vector>>
  private readonly fields: Fields
  private readonly passes: Readonly<Record<'start' | 'slope' | 'half' | 'angle' | 'full' | 'turn', Pass>>

  constructor(grid: Grid, blocks: number, workspace: Workspace) {
    const indices = Array.from({ length: blocks }, (_, block) => block)
    const names = ['r', 'shadow', 'p', 'v', 't', 'x']
    const vector = (name: string): Vector => indices.map((block) => workspace(name, block))
    this.fields = Object.assign({}, ...names.map((name) => named((block) => `${name}${block}`, vector(name))))
    this.rightSide = vector('r')
    this.solution = vector('x')
    this.vectors = { p: vector('p'), v: vector('v'), t: vector('t') }

    type Formula = (block: number) => Node
    const [r, shadow, p, v, t, x] = names.map(
      (name): Formula =>
        (block) =>
          read(`${name}${block}`),
    )
    const plus =
      (a: Formula, b: Formula): Formula =>
      (k) =>
        add(a(k), mul(sym('step#'), b(k)))
    const minus =
      (a: Formula, b: Formula): Formula =>
      (k) =>
        sub(a(k), mul(sym('step#'), b(k)))
    const pass = (set: Record<string, Formula>, ...dots: [Formula, Formula][]): Pass =>
      grid.pass(grid.mesh.nodes, {
        set: Object.fromEntries(
          Object.entries(set).flatMap(([name, value]) => indices.map((k) => [`${name}${k}`, value(k)])),
        ),
        sums: dots.map(([a, b]) => add(...indices.map((k) => mul(sym(`weight#${k}`), a(k), b(k))))),
      })
    this.passes = {
      start: pass({ shadow: r, p: r, x: () => ZERO }, [r, r]),
      slope: pass({}, [shadow, v]),
      half: pass({ x: plus(x, p), r: minus(r, v) }, [minus(r, v), minus(r, v)]),
      angle: pass({}, [t, r], [t, t]),
      full: pass({ x: plus(x, r), r: minus(r, t) }, [minus(r, t), minus(r, t)], [shadow, minus(r, t)]),
      turn: pass({ p: (k) => add(r(k), mul(sym('turn#'), minus(p, v)(k))) }),
    }
  }

  /** Brings the residual's length down to `goal`, each block's square having its weight. False if it fails to. */
  async solve(apply: (x: Vector, into: Vector) => void, weights: readonly number[], goal: number): Promise<boolean> {
    const { passes, fields, vectors } = this
    const scalars: Scalars = named((k) => `weight#${k}`, weights)
    const reduce = (pass: Pass, step = 0): Promise<number[]> => pass.reduce(fields, { ...scalars, 'step#': step })
    let [rho] = await reduce(passes.start)
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.iterations++
      apply(vectors.p, vectors.v)
      const alpha = rho / (await reduce(passes.slope))[0]
      if (!Number.isFinite(alpha)) return false
      if ((await reduce(passes.half, alpha))[0] <= goal * goal) return true
      apply(this.rightSide, vectors.t)
      const [along, square] = await reduce(passes.angle)
      const omega = along / square
      if (!Number.isFinite(omega)) return false
      const [rest, next] = await reduce(passes.full, omega)
      if (rest <= goal * goal) return true
      passes.turn.run(fields, { 'step#': omega, 'turn#': (next / rho) * (alpha / omega) })
      rho = next
    }
    return false
  }
}
