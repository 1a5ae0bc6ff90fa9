import type { Method } from '../method.js'
import { doubleChebyshev } from './double-chebyshev.js'
import { exponentialChebyshev } from './exponential-chebyshev.js'
import { lagrangeCollocation } from './lagrange-collocation.js'
import { ldg } from './ldg.js'
import { legendreLeastSquares } from './legendre-least-squares.js'
import { legendreTimeGalerkin } from './legendre-time-galerkin.js'

export const PARTIAL_METHODS: readonly Method[] = [
  legendreLeastSquares,
  doubleChebyshev,
  lagrangeCollocation,
  exponentialChebyshev,
  ldg,
  legendreTimeGalerkin,
]
