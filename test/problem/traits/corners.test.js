import { expect, test } from 'vitest'
import { readProblem } from '../../../src/problem/read.js'
import { cornerWarnings } from '../../../src/problem/traits/corners.js'
import { cases } from '../../support/cases.js'

const heat = (data) => readProblem(`x in [0, 1]; t in [0, 1]; u_t = u_xx; ${data}`)

test('data that disagree at a corner are named', () => {
  expect(cornerWarnings(heat('u(x, 0) = 1 + x; u(0, t) = exp(t); u(1, t) = 0'))).toEqual([
    expect.stringMatching(/disagree by 2 at x = 1, t = 0/),
  ])
  expect(cornerWarnings(heat('u(x, 0) = x; u_x(0, t) = 0; u(1, t) = 1'))).toEqual([
    expect.stringMatching(/by 1 at x = 0/),
  ])
})

test('data that agree give no warning', () => {
  expect(
    cases()
      .filter(({ text }) => cornerWarnings(readProblem(text)).length > 0)
      .map(({ name }) => name),
  ).toEqual([])
})

test('a removable singularity at an edge is no gap', () => {
  expect(cornerWarnings(heat('u(x, 0) = sin(pi*x)/x; u_x(0, t) = 0; u(1, t) = 0'))).toEqual([])
})
