import type { Complex } from '../../number/complex.js'
import * as complex from '../../number/complex.js'
import { toNumber } from '../../number/rational.js'
import { complexErf, complexErfc } from '../../special/complex-erf.js'
import { complexGamma } from '../../special/complex-gamma.js'
import { mlComplex } from '../../special/mittag-leffler/index.js'
import type { CallNode, FunctionName, Node } from '../node.js'
import { complexIntegrandAlong } from '../quadrature/cancellation.js'
import { heldValue } from '../quadrature/value.js'
import { E } from '../tree/arithmetic.js'
import { FUNCTIONS } from '../tree/functions.js'
import { holdsImaginaryUnit } from '../tree/held.js'
import { equal } from '../tree/structure.js'
import { CONSTANT_VALUES, holds, missingValue } from './evaluate.js'

const ONE = complex.complex(1)
const NOT_A_NUMBER = complex.complex(Number.NaN, Number.NaN)

/** NaN unless z is real. */
const realOnly = (z: Complex): number => (z.im === 0 ? z.re : Number.NaN)

const beta = (x: Complex, y: Complex): Complex =>
  complex.div(complex.mul(complexGamma(x), complexGamma(y)), complexGamma(complex.add(x, y)))

/** Those that are missing take real arguments only. */
const COMPLEX_FUNCTIONS: Readonly<Partial<Record<FunctionName, (...args: Complex[]) => Complex>>> = {
  sin: complex.sin,
  cos: complex.cos,
  tan: complex.tan,
  sinh: complex.sinh,
  cosh: complex.cosh,
  tanh: complex.tanh,
  asin: complex.asin,
  acos: complex.acos,
  atan: complex.atan,
  asinh: complex.asinh,
  acosh: complex.acosh,
  atanh: complex.atanh,
  log: complex.log,
  abs: (z) => complex.complex(complex.abs(z)),
  sign: (z) => complex.scale(z, 1 / complex.abs(z)),
  erf: complexErf,
  erfc: complexErfc,
  gamma: complexGamma,
  beta,
  binomial: (n, k) =>
    complex.div(ONE, complex.mul(complex.add(n, ONE), beta(complex.add(k, ONE), complex.add(complex.sub(n, k), ONE)))),
  ml: (a, b, g, z) => mlComplex(realOnly(a), realOnly(b), realOnly(g), z),
}

/** The principal value in complex doubles. Variables of integration, limits and comparisons are real. */
export function evaluateComplex(root: Node, entries: Iterable<readonly [string, Complex]> = []): Complex {
  const values = new Map(entries)
  const known = new Map<Node, Complex>()
  const visit = (node: Node): Complex => {
    const value = known.get(node) ?? compute(node)
    known.set(node, value)
    return value
  }
  const compute = (node: Node): Complex => {
    switch (node.kind) {
      case 'number':
        return complex.complex(toNumber(node.value))
      case 'constant':
        return node.name === 'i' ? complex.complex(0, 1) : complex.complex(CONSTANT_VALUES[node.name])
      case 'symbol':
        return values.get(node.name) ?? missingValue(node.name)
      case 'sum':
        return node.terms.map(visit).reduce(complex.add)
      case 'product':
        return node.factors.map(visit).reduce(complex.mul)
      case 'power':
        return equal(node.base, E)
          ? complex.exp(visit(node.exponent))
          : complex.pow(visit(node.base), visit(node.exponent))
      case 'call':
        return callValue(node, node.args.map(visit))
      case 'piecewise': {
        const branch = node.branches.find(({ when }) => visit(when).re !== 0)
        return branch && Number.isNaN(visit(branch.when).re) ? NOT_A_NUMBER : visit(branch?.value ?? node.otherwise)
      }
      case 'compare': {
        const sides = node.operands.map(visit).map(realOnly)
        return sides.some(Number.isNaN) ? NOT_A_NUMBER : complex.complex(Number(holds(node, sides)))
      }
      default:
        return held(node, values)
    }
  }
  return visit(root)
}

function callValue({ name }: CallNode, args: readonly Complex[]): Complex {
  const real = args.every(({ im }) => im === 0) ? FUNCTIONS[name].value(...args.map(realOnly)) : Number.NaN
  return Number.isNaN(real) ? (COMPLEX_FUNCTIONS[name]?.(...args) ?? NOT_A_NUMBER) : complex.complex(real)
}

/** Operators are linear, so each part of the operand has its own quadrature. */
function held(node: Node, values: ReadonlyMap<string, Complex>): Complex {
  const reals = new Map([...values].map(([name, z]) => [name, realOnly(z)]))
  const real = holdsImaginaryUnit(node) ? Number.NaN : heldValue(node, reals)
  if (!Number.isNaN(real)) return complex.complex(real)
  const part = (key: keyof Complex): number =>
    heldValue(node, reals, (operand, variable, inner, end) => {
      const fixed = [...inner].map(
        ([name, x]) => [name, Number.isNaN(x) ? (values.get(name) ?? NOT_A_NUMBER) : complex.complex(x)] as const,
      )
      const plain = (x: number): Complex => evaluateComplex(operand, [...fixed, [variable, complex.complex(x)]])
      const line = end === undefined ? plain : complexIntegrandAlong(operand, variable, inner, plain, end)
      return (x) => line(x)[key]
    })
  return complex.complex(part('re'), part('im'))
}
