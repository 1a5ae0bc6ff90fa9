/** The principal transmission condition of a symbol at a half-space (Grubb 2022). d/dx has the symbol i xi. */
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { simplify } from '../../expr/simplify/simplify.js'
import {
  add,
  div,
  HALF,
  I,
  isZero,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  sqrt,
  sub,
  sumOf,
  sym,
  TWO,
} from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { replace } from '../../expr/tree/rebuild.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { evaluateComplex } from '../../expr/values/evaluate-complex.js'
import { complex } from '../../number/complex.js'
import { countOf, listOf } from '../../wording.js'
import { ellipticRotation } from './ellipticity.js'
import { type FullCondition, fullCondition } from './full-condition.js'
import { orderOfSymbol } from './homogeneity.js'
import { polarOf, rotationBy } from './polar.js'

export interface TransmissionOf<Value> {
  /** m, in p(t xi) = t^m p(xi). */
  readonly order: Value
  /** The factor that makes the symbol strongly elliptic, often 1 or -1. All that follows is for that product. */
  readonly rotation: Value
  /** Solutions that are zero outside behave like d^mu, at the distance d from the boundary. */
  readonly mu: Value
  /** m - mu. Its conjugate is the exponent of the adjoint. */
  readonly muPrime: Value
  /** The root of p(nu) p(-nu) with a positive real part. */
  readonly s0: Value
  /** The constant of the boundary term in integration by parts. */
  readonly C: Value
  /** That of the halfways Green formula, for solutions like d^(mu - 1). Missing unless Re mu > 0. */
  readonly H?: Value
  readonly fullCondition: FullCondition
  /** True in two or more dimensions, where ellipticity is judged from samples of the sphere. */
  readonly sampled: boolean
}

const MOST_DIMENSIONS = 8

/**
 * With principal logarithms, delta = (Log p(nu) - Log p(-nu))/(2 pi i) and mu = m/2 + delta. The `normal` nu points
 * inwards, by default along the last axis. The full condition is tried up to the derivatives of order `highest`.
 */
export function analyseSymbol(typed: Node, normal: readonly Node[] | undefined, highest: number): TransmissionOf<Node> {
  const names = coordinatesOf(typed, normal?.length)
  const nu = unitVector(normal ?? names.map((_, k) => num(Number(k === names.length - 1))))
  const order = orderOfSymbol(typed)
  const symbol = inCoordinates(typed, names)
  const theta = ellipticRotation(
    (xi) =>
      evaluateComplex(
        symbol,
        names.map((name, k) => [name, complex(xi[k])]),
      ),
    names.length,
    evaluate(order),
  )
  const rotation = rotationBy(num(theta))
  const [inner, outer] = [nu, nu.map(neg)].map((xi) =>
    polarOf(
      mul(
        rotation,
        substitute(
          symbol,
          names.map((name, k) => [name, xi[k]]),
        ),
      ),
    ),
  )
  const growth = simplify(call('log', simplify(div(inner.modulus, outer.modulus))))
  const delta = sub(mul(HALF, sub(inner.turn, outer.turn)), div(mul(I, growth), mul(TWO, PI)))
  const [mu, muPrime] = [delta, neg(delta)].map((shift) => add(mul(HALF, order), shift))
  const size = isZero(growth) ? inner.modulus : simplify(sqrt(mul(inner.modulus, outer.modulus)))
  const s0 = simplify(mul(size, rotationBy(mul(HALF, add(inner.turn, outer.turn)))))
  const constant = (first: Node): Node => simplify(mul(call('gamma', first), call('gamma', add(muPrime, ONE)), s0))
  return {
    order,
    rotation,
    mu,
    muPrime,
    s0,
    C: constant(add(mu, ONE)),
    H: evaluateComplex(mu).re > 0 ? neg(constant(mu)) : undefined,
    fullCondition: fullCondition(symbol, names, nu, highest),
    sampled: names.length > 1,
  }
}

/** xi1, xi2, ...: as many as the normal has entries, or as the symbol names. */
function coordinatesOf(symbol: Node, given: number | undefined): string[] {
  const used = [...freeSymbols(symbol)]
  const dimension = given ?? Math.max(1, ...used.map((name) => Number(/^xi([1-9]\d*)$/.exec(name)?.[1] ?? 1)))
  if (dimension > MOST_DIMENSIONS)
    throw new LefflerError('limit', `the symbol has ${dimension} dimensions; give at most ${MOST_DIMENSIONS}`)
  const names = Array.from({ length: dimension }, (_, k) => `xi${k + 1}`)
  const stray = used.find((name) => ![...names, 'xi', 'r'].includes(name))
  if (stray === undefined) return names
  const known = listOf([...(dimension === 1 ? ['xi'] : names), 'r'])
  throw new LefflerError(
    'problem',
    `${stray} has no value, and in ${countOf(dimension, 'dimension')} a symbol is written in ${known}; set it, or change the normal`,
  )
}

/** r and abs(xi) are the length of xi. */
function inCoordinates(symbol: Node, names: readonly string[]): Node {
  const xi = names.map(sym)
  const length = xi.length === 1 ? call('abs', xi[0]) : sqrt(sumOf(xi.map((x) => pow(x, TWO))))
  return replace(symbol, (node) => {
    if (equal(node, sym('r')) || equal(node, call('abs', sym('xi')))) return length
    if (!equal(node, sym('xi'))) return undefined
    if (xi.length === 1) return xi[0]
    throw new LefflerError('problem', `xi is a vector here; write ${listOf([...names, 'abs(xi)'], 'or')}`)
  })
}

function unitVector(normal: readonly Node[]): Node[] {
  const length = simplify(sqrt(simplify(sumOf(normal.map((entry) => pow(entry, TWO))))))
  if (!(evaluate(length) > 0 && normal.every((entry) => Number.isFinite(evaluate(entry)))))
    throw new LefflerError('problem', 'the normal is no direction; give real numbers that are not all zero')
  return normal.map((entry) => simplify(div(entry, length)))
}
