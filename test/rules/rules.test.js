import { readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { DERIVATIVES } from '../../rules/derivatives.js'
import { FRACTIONAL } from '../../rules/fractional.js'
import { ANTIDERIVATIVES } from '../../rules/integrals.js'
import { INVERSE_LAPLACE } from '../../rules/laplace.js'
import { LefflerError } from '../../src/error.js'
import { evaluateLong } from '../../src/expr/precise/evaluate.js'
import { readExpression } from '../../src/expr/reading/read.js'
import { add, div, mul, neg, num, sub } from '../../src/expr/tree/arithmetic.js'
import { fractional, transform } from '../../src/expr/tree/operators.js'
import { replace } from '../../src/expr/tree/rebuild.js'
import { findAll, freeSymbols } from '../../src/expr/tree/search.js'
import { substitute } from '../../src/expr/tree/substitute.js'
import { evaluate } from '../../src/expr/values/evaluate.js'
import { evaluateComplex } from '../../src/expr/values/evaluate-complex.js'
import { toDouble } from '../../src/number/long.js'
import { randomNumbers } from '../support/random.js'

/**
 * Every row of every table in rules/, at random values that meet its condition. Both sides are computed by the plain
 * interpreter, which knows no rule: operators by quadrature, and derivatives by differences.
 */

const POINTS = 3
const MOST_TRIES = 10_000

const folder = new URL('../../dist/rules/', import.meta.url)
const modules = await Promise.all(readdirSync(folder).map((file) => import(new URL(file, folder))))
const tables = modules.flatMap((module) => Object.entries(module)).filter(([, value]) => Array.isArray(value))
const seen = new Set()
const rows = tables.flatMap(([table, rules]) =>
  rules.filter((rule) => !seen.has(rule) && seen.add(rule)).map((rule) => ({ table, rule })),
)

const FUNCTIONS = ['cos(t)', 't^2 + 1/3', 'exp(-t)'].map((text) => readExpression(text))

function conditionsOf({ when, provided }) {
  const texts = [when, provided].flatMap((text) => text?.split(' and ') ?? [])
  return texts.map((text) => {
    const [, predicate = 'holds', inside = text] = /^(whole|number|real|nonzero)\((.*)\)$/.exec(text) ?? []
    return { predicate, subject: readExpression(inside) }
  })
}

function meets({ predicate, subject }, values) {
  const node = substitute(subject, values)
  if (predicate === 'whole') return node.kind === 'number' && node.value.d === 1n
  return predicate === 'holds' ? evaluate(node) === 1 : predicate !== 'nonzero' || evaluate(node) !== 0
}

/** Whole numbers, twelfths and other fractions, of either sign but for a variable, an order or a parameter of ml. */
function draw(name, from, random) {
  const size = Math.abs(random())
  if ('fh'.includes(name) && findAll(from, 'fractional').length > 0) return FUNCTIONS[Math.floor(3 * size)]
  const isOrder = findAll(from, 'fractional').some(({ order }) => freeSymbols(order).has(name))
  const isOrderOfMl = findAll(from, 'call').some((call) => call.name === 'ml' && freeSymbols(call.args[0]).has(name))
  if (isOrder && from.name === 'fracint' && from.operand.kind !== 'fractional' && random() < 0)
    return num(-Math.ceil(size * 10), 11)
  if (isOrder || isOrderOfMl || name === 't') return num(Math.ceil(1 + size * (isOrder ? 8 : 14)) + 1, 11)
  // A transform of t^(-96/97) log(t) is too near to diverging.
  const denominator = [1, 2, 12, 11, from.kind === 'transform' ? 7 : 97][Math.floor(2.5 * (random() + 1))]
  const value = Math.ceil(size * (denominator === 1 ? 6 : 2) * denominator)
  return num(random() < -0.3 ? -value : denominator === 1 && random() > 0.6 ? 0 : value, denominator)
}

const valueAt = (node, values) => evaluateComplex(substitute(node, values))

/** The derivative by a central difference in long numbers. */
function slope(node, name, values) {
  const step = readExpression('10^(-15)')
  const at = (move) => substitute(node, new Map(values).set(name, move(values.get(name), step)))
  const { re, im } = evaluateLong(div(sub(at(add), at(sub)), mul(num(2), step)), 200)
  return { re: toDouble(re), im: toDouble(im) }
}

/** At a negative order, a row of fracint claims to be one of rl. */
function withDerivatives(node, values) {
  if (node.name !== 'fracint' || evaluate(substitute(node.order, values)) > 0) return node
  return fractional({ ...node, name: 'rl', order: neg(node.order) })
}

function sides(rule, from, to, values) {
  if (DERIVATIVES.includes(rule)) return [slope(from, rule.by, values), valueAt(to, values)]
  // An inverse is transformed back, at a point to the right of its poles.
  if (INVERSE_LAPLACE.includes(rule)) {
    const right = new Map(values).set('s', add(values.get('t'), num(6)))
    return [valueAt(from.operand, right), valueAt(transform('laplace', to, 't', right.get('s')), right)]
  }
  if (ANTIDERIVATIVES.includes(rule)) return [valueAt(from, values), slope(to, 't', values)]
  return [valueAt(FRACTIONAL.includes(rule) ? withDerivatives(from, values) : from, values), valueAt(to, values)]
}

/** At a whole number a function may have a kink or a pole, and at x = y too. */
function isSmoothAt(rule, values) {
  const value = values.get(rule.by)?.value
  return !value || (value.d > 1n && [...values.values()].filter((other) => other.value.equals(value)).length === 1)
}

/** The largest relative gap between the two sides, and the number of points at which both had a value. */
function compare(rule, seed) {
  const random = randomNumbers(seed)
  const [from, to] = [rule.from, rule.to].map((text) => readExpression(text))
  const conditions = conditionsOf(rule)
  const names = new Set(
    [from, to, ...conditions.map(({ subject }) => subject)].flatMap((node) => [...freeSymbols(node)]),
  )
  const gaps = []
  for (let tries = 0; tries < MOST_TRIES && gaps.length < POINTS; tries++) {
    const values = new Map([...names].map((name) => [name, draw(name, from, random)]))
    try {
      if (!conditions.every((condition) => meets(condition, values)) || !isSmoothAt(rule, values)) continue
      const [a, b] = sides(rule, inVariable(from, values), inVariable(to, values), numbersIn(values))
      const gap = Math.hypot(a.re - b.re, a.im - b.im) / (1 + Math.hypot(a.re, a.im))
      if (Number.isFinite(gap)) gaps.push(gap)
    } catch (error) {
      if (!(error instanceof LefflerError)) throw error
    }
  }
  return { gap: Math.max(...gaps), count: gaps.length }
}

/** A function of t goes under the operator, so it must not be kept from capturing t. */
function inVariable(node, values) {
  return replace(node, (part) =>
    part.kind === 'symbol' && FUNCTIONS.includes(values.get(part.name)) ? values.get(part.name) : undefined,
  )
}

const numbersIn = (values) => new Map([...values].filter(([, value]) => value.kind === 'number'))

describe('each row is true', () => {
  test.each(rows.map(({ table, rule }, k) => [`${table}: ${rule.name}`, rule, k + 1]))('%s', (_, rule, seed) => {
    const { gap, count } = compare(rule, seed)
    expect(count).toBe(POINTS)
    expect(gap).toBeLessThan(1e-9)
  })
})

test.each([
  { from: 'tan(x)^2 - 1/cos(x)^2', to: '1' },
  { from: 'sqrt(x^2)', to: 'x' },
  { from: 'fracint(t^p, t, alpha)', to: 'gamma(p + 1)/gamma(p + alpha)*t^(p + alpha)', provided: 'p > -1' },
])('a false row is caught: $from', (rule) => {
  expect(compare(rule, 7).gap).toBeGreaterThan(1e-3)
})
