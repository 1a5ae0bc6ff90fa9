import { readScheme, Scheme } from '../../src/api/scheme.js'
import { readSyntax } from '../../src/expr/reading/read.js'
import { gamma } from '../../src/special/gamma.js'
import { zeta } from '../../src/special/zeta.js'

const FUNCTIONS = { gamma, zeta, sqrt: Math.sqrt, sin: Math.sin, cos: Math.cos, exp: Math.exp }
const SUBSCRIPTED = /\b([A-Za-z][A-Za-z\d]*)(_tilde)?((?:_(?:\([^()]*\)|[a-z]\b|[a-z](?=_)|\d+))+)/g

/** As `scheme`, with the sections that the public object keeps to itself. */
export function withSections(text, options) {
  const derived = readScheme(text, options)
  return Object.assign(new Scheme(derived), { sections: derived.sections })
}

/** y_(i-1)_n becomes the call yAt(i-1, n). */
const asCalls = (text) =>
  text.replace(
    SUBSCRIPTED,
    (_, name, tilde, indices) =>
      `${name}${tilde ? 'Trial' : ''}At(${indices.slice(1).replace(/[()]/g, '').split('_')})`,
  )

/**
 * Computes with the text that a scheme prints, and with nothing else of it: its formulas and its tables. `given` has
 * functions for sequences that are known already. It returns a function from such text, and values of its indices, to a number.
 */
export function readShown(scheme, given = {}) {
  const known = new Map()
  const definitions = scheme.formulas.flatMap(({ text }) => {
    const parts = asCalls(text).split(',  ')
    const conditions = parts.filter((part) => /[<>]/.test(part))
    const equalities = parts.filter((part) => /^\w+(\([^()]*\))? = /.test(part)).map((part) => part.split(/ [=~] /))
    return equalities.map(([left, right]) => ({ left: readSyntax(left), right, conditions }))
  })
  for (const { table } of scheme.sections.flatMap(({ blocks }) => blocks).filter(({ kind }) => kind === 'table'))
    for (const [k, { head }] of table.columns.entries())
      for (const row of table.rows)
        if (k > 0 && typeof row[k] === 'number')
          known.set(asCalls(head.text ?? table.columns[1].head.text).replace('j', row[0]), row[k])

  const lookUp = (name, args, outer) => {
    const key = `${name}(${args})`
    if (known.has(key)) return known.get(key)
    const isFixed = ({ left }) => (left.args ?? []).every(({ kind }) => kind === 'number')
    const own = definitions.filter(({ left }) => left.name === name)
    for (const { left, right, conditions } of [...own.filter(isFixed), ...own.filter((one) => !isFixed(one))]) {
      const patterns = left.args ?? []
      const scope = {
        ...outer,
        ...Object.fromEntries(patterns.flatMap((p, k) => (p.kind === 'name' ? [[p.name, args[k]]] : []))),
      }
      const fits = patterns.every((pattern, k) => compute(pattern, scope) === args[k])
      if (!fits || !conditions.every((condition) => !args.length || read(condition, scope))) continue
      const value = read(right, scope)
      if (patterns.some((pattern) => pattern.name === 'n')) known.set(key, value)
      return value
    }
    throw new Error(`the scheme does not define ${key}`)
  }

  const compute = (syntax, scope) => {
    const of = (part) => compute(part, scope)
    switch (syntax.kind) {
      case 'number':
        return Number(syntax.text)
      case 'name':
        return scope[syntax.name] ?? (syntax.name === 'pi' ? Math.PI : lookUp(syntax.name, [], scope))
      case 'sum':
        return syntax.terms.reduce((total, { negative, term }) => total + (negative ? -of(term) : of(term)), 0)
      case 'product':
        return syntax.factors.reduce(
          (total, { divides, factor }) => (divides ? total / of(factor) : total * of(factor)),
          1,
        )
      case 'power':
        return of(syntax.base) ** of(syntax.exponent)
      case 'compare':
        return syntax.relations.every((relation, k) => {
          const gap = of(syntax.operands[k + 1]) - of(syntax.operands[k])
          return { '<': gap > 0, '<=': gap >= 0, '>=': gap <= 0 }[relation]
        })
    }
    const { name, args } = syntax
    if (name !== 'sum')
      return (FUNCTIONS[name] ?? given[name.slice(0, -2)] ?? ((...at) => lookUp(name, at, scope)))(...args.map(of))
    let total = 0
    for (let j = of(args[2]); j <= of(args[3]); j++) total += compute(args[0], { ...scope, [args[1].name]: j })
    return total
  }

  const read = (text, scope = {}) => compute(readSyntax(asCalls(text)), scope)
  return read
}
