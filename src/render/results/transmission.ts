import type { FullCondition } from '../../derive/transmission/full-condition.js'
import type { TransmissionOf } from '../../derive/transmission/index.js'
import type { Node } from '../../expr/node.js'
import { isOne } from '../../expr/tree/arithmetic.js'
import { evaluateComplex } from '../../expr/values/evaluate-complex.js'
import { complexFormula, nodeFormula, numberFormula } from '../formula.js'
import { type Cell, renderTable, type TableFormat, tableOf } from '../table.js'

const QUANTITIES = [
  ['order', 'm', 'order of the symbol'],
  ['rotation', '\\text{rotation}', 'the rest is for the symbol times this'],
  ['mu', '\\mu', 'boundary exponent of solutions'],
  ['muPrime', "\\mu'", 'its conjugate is that of the adjoint'],
  ['s0', 's_0', 'geometric mean of the symbol at both normals'],
  ['C', 'C', 'constant of integration by parts'],
  ['H', 'H', 'constant of the halfways Green formula'],
] as const

const DIGITS = 13

/** A table of the quantities, then the verdicts. In CSV it is the table alone. */
export function renderTransmission(analysis: TransmissionOf<Node>, format: TableFormat): string {
  const rows = QUANTITIES.flatMap(([name, latex, meaning]): Cell[][] => {
    const node = analysis[name]
    if (!node || (name === 'rotation' && isOne(node))) return []
    const { re, im } = evaluateComplex(node)
    const value = format === 'csv' ? [re, im] : [complexFormula(numberFormula(re, DIGITS), numberFormula(im, DIGITS))]
    return [[{ text: name, latex }, ...value, meaning, nodeFormula(node)]]
  })
  const heads = ['name', ...(format === 'csv' ? ['re', 'im'] : ['value']), 'meaning', 'exact']
  const table = renderTable(tableOf(heads, rows), format)
  if (format === 'csv') return table
  const subject = isOne(analysis.rotation) ? 'The symbol' : 'The rotated symbol'
  const elliptic = `${subject} is strongly elliptic${analysis.sampled ? ', judged from samples of the sphere' : ''}.`
  return `${table}\n\n${elliptic}\nThe principal transmission condition holds, ${verdictOn(analysis.fullCondition)}.`
}

function verdictOn({ verdict, order }: FullCondition): string {
  return {
    holds: 'and so does the full one',
    'holds-to-order': `and so does the full one up to order ${order}`,
    fails: `and the full one fails at order ${order}`,
    'not-smooth': 'but the symbol is not smooth at the normal, as the full one asks',
  }[verdict]
}
