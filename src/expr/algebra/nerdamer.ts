/**
 * The one door to nerdamer. It often errs without a word, so it only proposes: it is sent fractions, plain names and
 * the few functions that it knows, and each answer is proved by our own algebra before it is given out.
 */
import { loadNerdamer } from '#lazy/nerdamer'
import { differentiate } from '../calculus/differentiate.js'
import type { Node } from '../node.js'
import { readExpression } from '../reading/read.js'
import { isZeroFraction } from '../simplify/fraction.js'
import { vanishes } from '../simplify/simplify.js'
import { E, factorsOf, sub, sym, termsOf } from '../tree/arithmetic.js'
import { NodeMap } from '../tree/node-map.js'
import { dependsOn, freeSymbols } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import type { Assumptions } from './assumptions.js'

const SHARED_FUNCTIONS = ['sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh', 'asin', 'acos', 'atan', 'log']
const READABLE_NAME = new RegExp(`^(v\\d+|e|pi|sqrt|erf|${SHARED_FUNCTIONS.join('|')})$`)

/** A larger question is not asked. */
const MOST_PARTS = 120

/** Its work is bounded by how often it may look at its time limit, so that an answer does not depend on the load. */
const MOST_STEPS = 20_000

/** Factors whose product is the polynomial; the polynomial alone if none are found. */
export function proposeFactors(polynomial: Node, variable: string): readonly Node[] {
  const answer = ask(polynomial, variable, (text) => `factor(${text})`)
  return answer && isZeroFraction(sub(answer, polynomial)) ? factorsOf(answer) : [polynomial]
}

/** Terms whose sum is the rational function; the function alone if none are found. */
export function proposePartialFractions(fraction: Node, variable: string): readonly Node[] {
  const answer = ask(fraction, variable, (text) => `partfrac(${text},v0)`)
  return answer && isZeroFraction(sub(answer, fraction)) ? termsOf(answer) : [fraction]
}

/** A function whose derivative is the integrand wherever it has one. It may have jumps and poles. */
export function proposeAntiderivative(integrand: Node, variable: string, assumptions: Assumptions): Node | undefined {
  const answer = ask(integrand, variable, (text) => `integrate(${text},v0)`)
  return answer && vanishes(sub(differentiate(answer, variable), integrand), assumptions) ? answer : undefined
}

/** The answer, unproved. The variable is called v0, and each other part that nerdamer might misread v1, v2, ... */
function ask(subject: Node, variable: string, question: (text: string) => string): Node | undefined {
  const names = new NodeMap<string>([[sym(variable), 'v0']])
  const text = subject.parts > MOST_PARTS ? undefined : written(subject, variable, names)
  const reply = text && run(question(text))?.replaceAll('sec(', '1/cos(')
  if (!reply || !(reply.match(/[A-Za-z]\w*/g) ?? []).every((name) => READABLE_NAME.test(name))) return undefined
  try {
    const answer = readExpression(reply)
    const meanings = new Map([...names].map(([node, name]) => [name, node]))
    return [...freeSymbols(answer)].every((name) => meanings.has(name)) ? substitute(answer, meanings) : undefined
  } catch {
    return undefined
  }
}

function written(root: Node, variable: string, names: NodeMap<string>): string | undefined {
  let isKnown = true
  const write = (node: Node): string => {
    if (node.kind === 'number') return `(${node.value.toFraction()})`
    if (node.kind === 'sum') return `(${node.terms.map(write).join('+')})`
    if (node.kind === 'product') return `(${node.factors.map(write).join('*')})`
    const varies = dependsOn(node, variable)
    if (node.kind === 'power' && (varies || (node.exponent.kind === 'number' && node.exponent.value.d === 1n)))
      return `(${equal(node.base, E) ? 'e' : write(node.base)}^${write(node.exponent)})`
    if (varies && node.kind === 'call' && SHARED_FUNCTIONS.includes(node.name))
      return `${node.name}(${write(node.args[0])})`
    isKnown &&= !varies || node.kind === 'symbol'
    return names.obtain(node, () => `v${names.size}`)
  }
  const text = write(root)
  return isKnown ? text : undefined
}

/** There is one nerdamer in a process, and the user's program may share it: its settings are put back. */
function run(command: string): string | undefined {
  const nerdamer = loadNerdamer()
  let steps = 0
  const settings = {
    PARSE2NUMBER: false,
    SILENCE_WARNINGS: true,
    SUPPRESS_ERRORS: false,
    TIMEOUT: { valueOf: (): number => (++steps > MOST_STEPS ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY) },
  }
  const before = Object.keys(settings).map((name) => [name, nerdamer.get(name)] as const)
  try {
    for (const [name, value] of Object.entries(settings)) nerdamer.set(name, value)
    return nerdamer(command).toString()
  } catch {
    return undefined
  } finally {
    for (const [name, value] of before) nerdamer.set(name, value)
    nerdamer.flush()
  }
}
