import type { Method } from '../method.js'
import { bernoulliCollocation } from './bernoulli-collocation.js'
import { blockPulseTaylor } from './block-pulse-taylor.js'
import { eulerCollocation } from './euler-collocation.js'
import { fuzzyLeastSquares } from './fuzzy-least-squares.js'
import { gradedCollocation } from './graded-collocation.js'
import { hatFunctions } from './hat-functions.js'
import { legendreJacobi } from './legendre-jacobi.js'
import { scaleWeightCollocation } from './scale-weight-collocation.js'

export const COLLOCATION_METHODS: readonly Method[] = [
  eulerCollocation,
  bernoulliCollocation,
  legendreJacobi,
  gradedCollocation,
  hatFunctions,
  blockPulseTaylor,
  scaleWeightCollocation,
  fuzzyLeastSquares,
]
