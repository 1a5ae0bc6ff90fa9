import { TIDYING } from '../../../rules/identities.js'
import { LefflerError, outside } from '../../error.js'
import { collect, expandIfSmall } from '../../expr/algebra/expand.js'
import { closeOperators } from '../../expr/calculus/close.js'
import { convolution } from '../../expr/laplace/close.js'
import type { PoleFinder } from '../../expr/laplace/commensurate.js'
import { Forward } from '../../expr/laplace/forward.js'
import { invertQuotient, step } from '../../expr/laplace/invert.js'
import { type Quotient, quotientsOf } from '../../expr/laplace/quotient.js'
import type { Plane } from '../../expr/laplace/table.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { Divergence, rewrite } from '../../expr/rewrite/rewrite.js'
import { shorten } from '../../expr/simplify/simplify.js'
import { add, isZero, mul, sub, sumOf, sym, termsOf, wholeValue, ZERO } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { holdsImaginaryUnit } from '../../expr/tree/held.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { mapUpwards } from '../../expr/tree/rebuild.js'
import { findAll } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'
import type { Transformed } from './equations.js'
import { inverseMatrix } from './inverse-matrix.js'

/** A transform and its inverse. */
export interface Inverse {
  readonly quotients: readonly Quotient[]
  /** By delay: the inverses of the quotients, in the time since that delay. */
  readonly parts: NodeMap<Node>
  /** True if a part holds rounded roots. */
  readonly isRounded: boolean
}

/** The response to a forcing whose transform is no quotient: its integral against the response to an impulse. */
export interface Convolution {
  readonly impulse: Inverse
  /** Both in the problem's own time. */
  readonly forcing: Node
  readonly formula: Node
}

/** One unknown: an inverse, plus convolutions. */
export interface Response extends Inverse {
  readonly convolutions: readonly Convolution[]
}

/** Solves for the transforms of the unknowns, and inverts them term by term. `round` is given the poles that radicals miss. */
export function responsesOf(system: Transformed, round: PoleFinder): Response[] {
  const { plane, start, equations } = system
  const inverse = inverseMatrix(
    equations.map(({ row }) => row),
    plane.s,
  )
  const forcings = equations.map(({ forcing }) => splitForcing(forcing, system))
  return inverse.map((row) => {
    const image = sumOf(row.map((entry, i) => mul(entry, add(equations[i].initial, forcings[i].image))))
    const own = inverted(image, plane, round)
    const convolutions = forcings.flatMap(({ rest: forcing }, i) => {
      if (isZero(row[i]) || isZero(forcing)) return []
      const impulse = inverted(row[i], plane, round)
      return { impulse, forcing, formula: convolution(formulaOf(impulse.parts, plane), forcing, plane.t, start) }
    })
    return { ...own, convolutions }
  })
}

/** The transform of the terms that give quotients, and the other terms. */
function splitForcing(forcing: Node, { plane, start }: Transformed): { image: Node; rest: Node } {
  const terms = termsOf(expandIfSmall(closeOperators(forcing, plane.assumptions.binding(plane.t))))
  const images = terms.map((term) =>
    plane.assumptions.attempt(() => {
      const image = unlessInfinite(
        () => new Forward(plane, true, start).of(term),
        `the forcing ${toText(term)} is not integrable`,
      )
      return image && isZero(quotientsOf(image, plane).others) && !holdsImaginaryUnit(image) ? image : undefined
    }),
  )
  return {
    image: sumOf(images.filter((image) => image !== undefined)),
    rest: sumOf(terms.filter((_, k) => !images[k])),
  }
}

/** Runs `work`. If a transform diverges, the refusal starts with `clause`. */
function unlessInfinite<T>(work: () => T, clause: string): T {
  try {
    return work()
  } catch (error) {
    throw error instanceof Divergence
      ? new LefflerError('diverged', `${clause}; check the equations near the start`)
      : error
  }
}

function inverted(image: Node, plane: Plane, round: PoleFinder): Inverse {
  let isRounded = false
  const findPoles: PoleFinder = (fraction) => {
    isRounded = true
    return round(fraction)
  }
  const { quotients, others } = quotientsOf(image, plane)
  const parts = new NodeMap<Node>()
  for (const quotient of quotients) {
    const value = unlessInfinite(
      () => invertQuotient(quotient, plane, findPoles),
      'the transform of the solution holds an impulse',
    )
    if (!value) throw outside('laplace finds no formula for so many unrelated orders; use auto')
    parts.set(quotient.delay, add(parts.get(quotient.delay) ?? ZERO, value))
  }
  if (!isZero(others)) throw outside(`laplace knows no inverse of ${toText(others)}; use auto`)
  return { quotients, parts, isRounded }
}

/** The parts as one function of a time that begins at `start`. */
export function joined(parts: NodeMap<Node>, t: string, start: Node): Node {
  const begun = [...parts].map(([delay, part]) =>
    isZero(delay) ? substitute(part, [[t, sub(sym(t), start)]]) : step(part, t, add(start, delay)),
  )
  return sumOf(begun)
}

/** The parts, tidied and joined. A Mittag-Leffler function of fractional order stays one. */
function formulaOf(parts: NodeMap<Node>, { t, assumptions }: Plane, start: Node = ZERO): Node {
  const isKept = (kernel: Node): boolean =>
    findAll(kernel, 'summation').length > 0 ||
    findAll(kernel, 'call').some(
      ({ name, args }) => name === 'ml' && (wholeValue(args[0]) === undefined || wholeValue(args[1]) === undefined),
    )
  const shortenArgument = (node: Node): Node =>
    node.kind === 'call' && node.name === 'ml'
      ? call('ml', ...node.args.with(3, shorten(node.args[3], assumptions)))
      : node
  const tidy = (part: Node): Node => {
    const plain = collect(part, t).map(({ coefficient, kernel }) =>
      mul(
        coefficient,
        isKept(kernel)
          ? rewrite(mapUpwards(kernel, shortenArgument), TIDYING, assumptions)
          : expandIfSmall(shorten(kernel, assumptions)),
      ),
    )
    return sumOf(
      collect(sumOf(plain), t).map(({ coefficient, kernel }) => mul(shorten(coefficient, assumptions), kernel)),
    )
  }
  return joined(new NodeMap([...parts].map(([delay, part]) => [delay, tidy(part)] as const)), t, start)
}

/** The unknown as it is printed, in the problem's own time. */
export function expressionOf({ parts, convolutions }: Response, { plane, start }: Transformed): Node {
  return add(formulaOf(parts, plane, start), ...convolutions.map(({ formula }) => formula))
}
