import { expect, test } from 'vitest'
import { nameFormula } from '../../src/render/formula.js'
import { renderTable } from '../../src/render/table.js'

const table = {
  columns: [{ head: nameFormula('alpha'), digits: 3 }, { head: 'note' }],
  rows: [
    [1 / 3, '=1+1, "a"'],
    [-1.5e-9, '\\input 5% <b>_|'],
  ],
}

test('CSV keeps every digit, and its text is never a formula', () => {
  expect(renderTable(table, 'csv')).toBe('alpha,note\n0.3333333333333333,"\'=1+1, ""a"""\n-1.5e-9,\\input 5% <b>_|')
})

test('LaTeX and Markdown escape text', () => {
  expect(renderTable(table, 'latex')).toContain(
    '$-1.5 \\times 10^{-9}$ & \\textbackslash{}input 5\\% \\textless{}b\\textgreater{}\\_\\textbar{} \\\\',
  )
  expect(renderTable(table, 'markdown')).toContain('| -1.5e-9 | \\\\input 5% \\<b\\>\\_\\| |')
})

test('text lines up signs', () => {
  expect(
    renderTable(table, 'text')
      .split('\n')
      .map((line) => line.slice(0, 8)),
  ).toEqual([' alpha  ', ' 0.333  ', '-1.5e-9 '])
})
