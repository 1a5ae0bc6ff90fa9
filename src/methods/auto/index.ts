import { LefflerError } from '../../error.js'
import { defineMethod } from '../method.js'

export const auto = defineMethod({
  name: 'auto',
  summary: 'The default: adaptive, high order, with an error estimate',
  source: 'leffler',
  convergence: 'to the tolerance',
  options: {},
  refusal: () => 'no default solver takes this kind of problem',
  solve() {
    throw new LefflerError('unsupported', 'no default solver takes this kind of problem; name a method')
  },
})
