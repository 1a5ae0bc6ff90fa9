import type { Fraction } from '../number/rational.js'

/**
 * An immutable expression in canonical form. Make one only through the builders of `arithmetic.ts`,
 * `call.ts` and `operators.ts`, compare with `equal`, and use as a key through `NodeMap`.
 * A difference is a sum, a quotient and a root are powers, and exp(x) is the power e^x.
 */
export type Node =
  | NumberNode
  | ConstantNode
  | SymbolNode
  | SumNode
  | ProductNode
  | PowerNode
  | CallNode
  | PiecewiseNode
  | CompareNode
  | UnknownNode
  | DerivativeNode
  | FractionalNode
  | IntegralNode
  | SummationNode
  | TransformNode
  | AtNode

/** What `seal` works out from a node's children. */
export interface Sealed {
  /** Equal nodes have equal hashes. */
  readonly hash: number
  readonly holdsUnknown: boolean
  /** True if a part is held: see `isHeld`. */
  readonly holdsHeld: boolean
  readonly holdsImaginaryUnit: boolean
  /** The number of nodes as they would be printed: a shared one counts each time. */
  readonly parts: number
  readonly height: number
}

export interface NumberNode extends Sealed {
  readonly kind: 'number'
  readonly value: Fraction
}

export interface ConstantNode extends Sealed {
  readonly kind: 'constant'
  readonly name: 'pi' | 'e' | 'i' | 'inf'
}

export interface SymbolNode extends Sealed {
  readonly kind: 'symbol'
  readonly name: string
}

/** Two or more unlike terms, none a sum. A number comes first. */
export interface SumNode extends Sealed {
  readonly kind: 'sum'
  readonly terms: readonly Node[]
}

/** Two or more factors with different bases, none a product. A number comes first. */
export interface ProductNode extends Sealed {
  readonly kind: 'product'
  readonly factors: readonly Node[]
}

export interface PowerNode extends Sealed {
  readonly kind: 'power'
  readonly base: Node
  readonly exponent: Node
}

export type FunctionName =
  | 'sin'
  | 'cos'
  | 'tan'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'asinh'
  | 'acosh'
  | 'atanh'
  | 'log'
  | 'abs'
  | 'sign'
  | 'min'
  | 'max'
  | 'erf'
  | 'erfc'
  | 'gamma'
  | 'polygamma'
  | 'beta'
  | 'binomial'
  | 'ml'
  | 'fuzzy'

/** `ml` always has the four arguments alpha, beta, gamma and z; `min` and `max` have two. */
export interface CallNode extends Sealed {
  readonly kind: 'call'
  readonly name: FunctionName
  readonly args: readonly Node[]
}

/** The value of the first branch whose condition holds, else `otherwise`. */
export interface PiecewiseNode extends Sealed {
  readonly kind: 'piecewise'
  readonly branches: readonly Branch[]
  readonly otherwise: Node
}

export interface Branch {
  readonly when: Node
  readonly value: Node
}

/** The chain a < b <= c: 1 where it holds, else 0. One typed with > is turned round. */
export interface CompareNode extends Sealed {
  readonly kind: 'compare'
  readonly operands: readonly Node[]
  readonly relations: readonly ('<' | '<=')[]
}

/** Which side a point is approached from: u(1/2-), u(1/2), u(1/2+). */
export type Side = -1 | 0 | 1

/**
 * An unknown or unspecified function, or one of its partial derivatives, at a point: u(x, t), y(t - 1), u'(0).
 * `args`, `orders` and `sides` run parallel to `variables`, the names that the function was declared with.
 */
export interface UnknownNode extends Sealed {
  readonly kind: 'unknown'
  readonly name: string
  readonly variables: readonly string[]
  readonly args: readonly Node[]
  readonly orders: readonly number[]
  readonly sides: readonly Side[]
}

/** A whole derivative not carried out: one of an operator, or a conservation form such as diff(u^2/2, x). */
export interface DerivativeNode extends Sealed {
  readonly kind: 'derivative'
  readonly operand: Node
  readonly variable: string
  readonly order: number
}

export type OperatorName =
  'caputo' | 'rl' | 'fracint' | 'caputo_right' | 'rl_right' | 'fracint_right' | 'riesz' | 'cf' | 'abc'

/** What the variable stands for inside a variable order: t, t - s or s. */
export type OrderAt = 'current' | 'lag' | 'past'

/**
 * A fractional operator at the general point. A left operator has `to` = inf, a right one `from` = -inf,
 * and a periodic `riesz` both. The ordinary operator has the variable itself as `scale`, and `weight` 1.
 */
export interface FractionalNode extends Sealed {
  readonly kind: 'fractional'
  readonly name: OperatorName
  readonly operand: Node
  readonly variable: string
  readonly order: Node
  readonly orderAt: OrderAt
  readonly from: Node
  readonly to: Node
  readonly scale: Node
  readonly weight: Node
}

/** `variable` is bound in the operand only. */
export interface IntegralNode extends Sealed {
  readonly kind: 'integral'
  readonly operand: Node
  readonly variable: string
  readonly from: Node
  readonly to: Node
}

/** A sum whose limits are not both numbers. `variable` is bound in the operand only. */
export interface SummationNode extends Sealed {
  readonly kind: 'summation'
  readonly operand: Node
  readonly variable: string
  readonly from: Node
  readonly to: Node
}

/** The transform of the operand in `variable`, which is bound, taken at `point`. */
export interface TransformNode extends Sealed {
  readonly kind: 'transform'
  readonly name: 'laplace' | 'ilaplace'
  readonly operand: Node
  readonly variable: string
  readonly point: Node
}

/** An operator's value where its `variable`, which is bound, tends to `point`: fracint(y, t, 1/2)(0). */
export interface AtNode extends Sealed {
  readonly kind: 'at'
  readonly operand: Node
  readonly variable: string
  readonly point: Node
  readonly side: Side
}
