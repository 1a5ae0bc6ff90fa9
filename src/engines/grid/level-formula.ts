/** One step on a grid, in symbols: the mesh's own formulas, with a sum over the past for each operator in time. */
import type { Generating } from '../../derive/weights/generating.js'
import type { Node, SymbolNode } from '../../expr/node.js'
import { add, HALF, isZero, mul, neg, ONE, pow, sub, sym, TWO, ZERO } from '../../expr/tree/arithmetic.js'
import { substitute } from '../../expr/tree/substitute.js'
import type { Rule } from '../march/memory/rule.js'
import type { PowerFit } from '../march/memory/starting-weights.js'
import type { TimeTerm } from './form/form.js'
import { taylorParts } from './memory/multistep-rule.js'
import type { Mesh } from './mesh.js'
import { read, unknownField } from './passes/reads.js'
import { between, olderField, oldField, onLevel, onOldLevel, startField } from './passes/time-levels.js'
import type { WaveEquation } from './schemes/wave-form.js'

/** h^order times the derivative of order 2 - `order`, at the old level. */
export interface WaveSum {
  readonly kind: 'wave-l1' | 'wave-grunwald'
  readonly order: Node
}

export interface LevelSum {
  readonly symbol: SymbolNode
  /** The unknown on whose nodes it is taken. */
  readonly unknown: number
  readonly rule: Rule | WaveSum
  /** At the new level. */
  readonly operand: Node
}

/** The formulas read the unknowns at the new level, and the fields `oldField`, `olderField` and `startField`. */
export interface LevelFormula {
  readonly sums: readonly LevelSum[]
  readonly residuals: readonly Node[]
  /** Those of the first step, if they differ. */
  readonly opening?: readonly Node[]
}

export const STEP = sym('step#')

/** All but the operators is taken a part `shares[k]` of the way from the old level to the new. */
export function l1Level(mesh: Mesh, kind: 'l1' | 'l2-1sigma', shares: readonly Node[]): LevelFormula {
  const { equations } = mesh.form
  return {
    sums: equations.flatMap(({ terms }, unknown) =>
      terms.map(({ symbol, order, orderAt, operand }) => ({
        symbol,
        unknown,
        rule: kind === 'l1' ? { kind, order, orderAt } : { kind, order },
        operand: mesh.discretise(operand),
      })),
    ),
    residuals: equations.map(({ residual }, k) => between(mesh.discretise(residual), shares[k])),
  }
}

export function multistepLevel(
  mesh: Mesh,
  generating: Generating,
  fits: readonly (PowerFit | undefined)[],
  start: Node,
): LevelFormula {
  const { equations } = mesh.form
  const terms = equations.flatMap(({ terms: own }, unknown) => own.map((term) => ({ term, unknown })))
  const partsOf = (term: TimeTerm): { operand: Node; known: Node } => {
    const { base: kind, drift = ZERO, known } = taylorParts(mesh.form, term)
    const value = mesh.discretise(term.operand)
    const base = kind === 'start' ? onLevel(value, startField, start) : ZERO
    return { operand: sub(value, add(base, mesh.discretise(drift))), known: mesh.discretise(known?.(base) ?? ZERO) }
  }
  const values = new Map(terms.map(({ term }) => [term.symbol.name, add(term.symbol, partsOf(term).known)]))
  return {
    sums: terms.map(({ term, unknown }, k) => ({
      symbol: term.symbol,
      unknown,
      rule: { kind: 'lubich', order: neg(term.order), generating, fit: fits[k] },
      operand: partsOf(term).operand,
    })),
    residuals: equations.map(({ residual }) => substitute(mesh.discretise(residual), values)),
  }
}

export function waveLevel(mesh: Mesh, equations: readonly WaveEquation[], kind: WaveSum['kind']): LevelFormula {
  const symbols = equations.map((_, k) => sym(`sum#${k}`))
  const residuals = (base: (k: number) => Node, share: Node): Node[] =>
    equations.map(({ inner, outer }, k) => {
      const rest = mul(share, pow(STEP, TWO), onOldLevel(mesh.discretise(outer)))
      return sub(read(unknownField(k)), add(base(k), isZero(inner) ? ZERO : symbols[k], rest))
    })
  return {
    sums: equations.flatMap(({ inner, order }, unknown) =>
      isZero(inner)
        ? []
        : { symbol: symbols[unknown], unknown, rule: { kind, order }, operand: mesh.discretise(inner) },
    ),
    residuals: residuals((k) => sub(mul(TWO, read(oldField(k))), read(olderField(k))), ONE),
    opening: residuals((k) => add(read(oldField(k)), mul(STEP, mesh.form.initial[k][1])), HALF),
  }
}
