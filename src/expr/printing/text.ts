import type { Node } from '../node.js'
import type { Syntax } from '../syntax.js'
import { arrange } from './arrange.js'

/** The node in the language's own notation, which `readExpression` reads back. */
export const toText = (node: Node): string => syntaxToText(arrange(node))

const BINDING: Readonly<Record<Syntax['kind'], number>> = {
  sided: 0,
  compare: 1,
  sum: 2,
  product: 3,
  restriction: 3,
  shorthand: 4,
  power: 5,
  prime: 6,
  at: 7,
  number: 7,
  name: 7,
  call: 7,
}

/** `syntax`, in brackets unless it binds more tightly than `kind`. */
function inside(kind: Syntax['kind'], syntax: Syntax): string {
  return BINDING[syntax.kind] > BINDING[kind] ? syntaxToText(syntax) : `(${syntaxToText(syntax)})`
}

const list = (parts: readonly Syntax[]): string => parts.map(syntaxToText).join(', ')

export function syntaxToText(syntax: Syntax): string {
  switch (syntax.kind) {
    case 'number':
      return syntax.text
    case 'name':
      return syntax.name
    case 'sum':
      return syntax.terms
        .map(
          ({ negative, term }, k) => (k > 0 ? (negative ? ' - ' : ' + ') : negative ? '-' : '') + inside('sum', term),
        )
        .join('')
    case 'product':
      return syntax.factors
        .map(({ divides, factor }, k) => (divides ? '/' : k > 0 ? '*' : '') + inside('product', factor))
        .join('')
    case 'power':
      return `${inside('prime', syntax.base)}^${inside('prime', syntax.exponent)}`
    case 'call': {
      const options = [...syntax.options].map(([name, value]) => `, ${name} = ${syntaxToText(value)}`)
      return `${syntax.name}(${list(syntax.args)}${options.join('')})`
    }
    case 'prime':
      return (
        (syntax.operand.kind === 'at' ? `(${syntaxToText(syntax.operand)})` : inside('prime', syntax.operand)) +
        "'".repeat(syntax.count)
      )
    case 'shorthand':
      return `D^${inside('prime', syntax.order)} ${syntax.operand.kind === 'number' ? `(${syntax.operand.text})` : inside('power', syntax.operand)}`
    case 'at':
      return `${inside('power', syntax.operand)}(${list(syntax.args)})`
    case 'restriction':
      return `${inside('product', syntax.operand)}|_(${syntax.variable} = ${syntaxToText(syntax.point)})`
    case 'sided':
      return syntaxToText(syntax.point) + (syntax.side > 0 ? '+' : '-')
    case 'compare':
      return syntax.operands
        .map((operand, k) => (k > 0 ? ` ${syntax.relations[k - 1]} ` : '') + inside('compare', operand))
        .join('')
  }
}
