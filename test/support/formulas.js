import { expect } from 'vitest'
import { expr } from '../../src/index.js'

const POINT = { alpha: '5/7', a: '3/11', b: '7/13', x: '2/7', t: '3/10', x0: '8/11', y0: '3/13', r: '6/5', n: '5/3' }

/** Holds a formula to a published one, to 30 digits at a point of no special kind. G3 stands for gamma(1 + 3*alpha). */
export function expectFormula(formula, published, values = {}) {
  const spelt = published.replace(/G(\d+)/g, 'gamma(1 + $1*alpha)')
  const digits = (text) =>
    String(
      expr(String(text))
        .subs({ ...POINT, ...values })
        .toDecimal(30),
    )
  expect(digits(formula), `${formula} against ${published}`).toBe(digits(spelt))
}

export function expectFormulas(formulas, published, values) {
  expect(formulas).toHaveLength(published.length)
  for (const [k, text] of published.entries()) expectFormula(formulas[k], text, values)
}
