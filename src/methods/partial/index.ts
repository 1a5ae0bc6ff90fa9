import type { Method } from '../method.js'
import { exponentialChebyshev } from './exponential-chebyshev.js'
import { lagrangeCollocation } from './lagrange-collocation.js'

export const PARTIAL_METHODS: readonly Method[] = [lagrangeCollocation, exponentialChebyshev]
