// An exact table: the coefficients of the third-order Gear formula, for any order alpha and for alpha = 1/2.
// Usage: node examples/exact-table.mjs
import { weights } from 'leffler'

const [general, half] = ['alpha', '1/2'].map((alpha) => weights('gear', { alpha, order: 3, count: 5 }))

console.log(`w_j = ${general.factor} * g_j`)
for (const [j, g] of half.coefficients.entries())
  console.log(`g_${j} = ${general.coefficients[j]}, which is ${g.toFraction()} at alpha = 1/2`)
