import type { Field } from '../../../backends/backend.js'
import type { Node } from '../../../expr/node.js'
import { add, mul, neg, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import type { Grid } from '../grid.js'
import type { Fields, Pass } from '../passes/pass.js'
import { named, read } from '../passes/reads.js'

/** A field for each block of a system. */
export type Vector = readonly Field[]

/** Fields for passing work, which two systems may share if they never run at once. */
export type Workspace = (vector: string, block: number) => Field

/** A vector's formula in each block. */
type Formula = (block: number) => Node

/** The residual r0 and the direction p0, each with its images under A and A². */
const VECTORS = ['r0', 'r1', 'r2', 'p0', 'p1', 'p2', 'shadow', 'x'] as const

const MOST_CYCLES = 1000

/**
 * BiCGstab(2) on fields (Sleijpen and Fokkema 1993). It needs few vectors and no symmetry, and unlike plain BiCGStab
 * it copes with the imaginary eigenvalues of waves. Every vector is 0 at the nodes where an edge gives the value,
 * so one box serves all the blocks.
 */
export class Bicgstab {
  /** The right side, which `solve` destroys, and the solution. */
  readonly rightSide: Vector
  readonly solution: Vector
  /** The products with A so far. */
  iterations = 0
  private readonly residuals: readonly Vector[]
  private readonly directions: readonly Vector[]
  private readonly fields: Fields
  private readonly passes: ReturnType<typeof passesOf>

  constructor(grid: Grid, blocks: number, workspace: Workspace) {
    const indices = Array.from({ length: blocks }, (_, block) => block)
    const vector = (name: string): Vector => indices.map((block) => workspace(name, block))
    this.fields = Object.assign({}, ...VECTORS.map((name) => named((block) => `${name} ${block}`, vector(name))))
    this.residuals = ['r0', 'r1', 'r2'].map(vector)
    this.directions = ['p0', 'p1', 'p2'].map(vector)
    this.rightSide = vector('r0')
    this.solution = vector('x')
    this.passes = passesOf(grid, indices)
  }

  /** The solution if A is the identity. */
  takeRightSide(): void {
    this.passes.copy.run(this.fields)
  }

  /** Brings the residual's length down to `goal`, each block's square having its weight. False if it fails to. */
  async solve(apply: (x: Vector, into: Vector) => void, weights: readonly number[], goal: number): Promise<boolean> {
    const { passes, fields, residuals, directions } = this
    const scalars = named((block) => `weight#${block}`, weights)
    const reduce = (pass: Pass, a = 0, b = 0): Promise<number[]> =>
      pass.reduce(fields, { ...scalars, 'a#': a, 'b#': b })
    const raise = (powers: readonly Vector[], j: number): void => {
      apply(powers[j], powers[j + 1])
      this.iterations++
    }
    let [next] = await reduce(passes.start)
    for (let cycle = 0, rho = 1, alpha = 0; cycle < MOST_CYCLES; cycle++) {
      for (const j of [0, 1]) {
        if (j === 1) [next] = await reduce(passes.shadowed)
        passes.turn[j].run(fields, { 'a#': (-alpha * next) / rho })
        rho = next
        raise(directions, j)
        alpha = rho / (await reduce(passes.slope[j]))[0]
        if (!Number.isFinite(alpha)) return false
        if ((await reduce(passes.step[j], alpha))[0] <= goal * goal) return true
        raise(residuals, j)
      }
      // The least r0 - a r1 - b r2.
      const [s11, s12, s22, s01, s02] = await reduce(passes.products)
      const b = (s02 - (s12 / s11) * s01) / (s22 - (s12 / s11) * s12)
      if (!Number.isFinite(b)) return false
      const [square, shadowed] = await reduce(passes.minimise, (s01 - b * s12) / s11, b)
      if (square <= goal * goal) return true
      ;[next, rho] = [shadowed, -b * rho]
    }
    return false
  }
}

function passesOf(
  grid: Grid,
  blocks: readonly number[],
): Record<'copy' | 'start' | 'shadowed' | 'products' | 'minimise', Pass> & Record<'turn' | 'slope' | 'step', Pass[]> {
  const [r0, r1, r2, p0, p1, p2, shadow, x] = VECTORS.map(
    (name): Formula =>
      (block) =>
        read(`${name} ${block}`),
  )
  const moved =
    (sign: (node: Node) => Node) =>
    (from: Formula, ...steps: Formula[]): Formula =>
    (block) =>
      add(from(block), ...steps.map((step, k) => sign(mul(sym(k === 0 ? 'a#' : 'b#'), step(block)))))
  const [plus, minus] = [moved((node) => node), moved(neg)]
  const pass = (set: Record<string, Formula>, ...products: [Formula, Formula][]): Pass =>
    grid.pass(grid.mesh.nodes, {
      set: Object.assign(
        {},
        ...Object.entries(set).map(([name, value]) => named((block) => `${name} ${block}`, blocks.map(value))),
      ),
      sums: products.map(([a, b]) => add(...blocks.map((block) => mul(sym(`weight#${block}`), a(block), b(block))))),
    })
  const [stepped, least] = [minus(r0, p1), minus(r0, r1, r2)]
  return {
    copy: pass({ x: r0 }),
    start: pass({ shadow: r0, p0: () => ZERO, x: () => ZERO }, [r0, r0]),
    shadowed: pass({}, [shadow, r1]),
    turn: [pass({ p0: plus(r0, p0) }), pass({ p0: plus(r0, p0), p1: plus(r1, p1) })],
    slope: [pass({}, [shadow, p1]), pass({}, [shadow, p2])],
    step: [
      pass({ x: plus(x, p0), r0: stepped }, [stepped, stepped]),
      pass({ x: plus(x, p0), r0: stepped, r1: minus(r1, p2) }, [stepped, stepped]),
    ],
    products: pass({}, [r1, r1], [r1, r2], [r2, r2], [r0, r1], [r0, r2]),
    minimise: pass({ x: plus(x, r0, r1), r0: least, p0: minus(p0, p1, p2) }, [least, least], [shadow, least]),
  }
}
