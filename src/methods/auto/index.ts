import { defineMethod } from '../method.js'
import { solveInitialValue } from './initial-value.js'

export const auto = defineMethod({
  name: 'auto',
  summary: 'the default: adaptive and of high order, with an error estimate',
  source: 'leffler; see docs/accuracy.md',
  convergence: 'to the tolerance',
  options: {},
  refusal: ({ kind, time, level }) =>
    kind === 'partial' || !time || level ? 'it is not an initial value problem' : undefined,
  solve: (problem, _, run) => solveInitialValue(problem, run),
})
