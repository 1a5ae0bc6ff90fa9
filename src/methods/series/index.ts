import type { Method } from '../method.js'
import { adomian } from './adomian.js'
import { modifiedDtm } from './modified-dtm.js'
import { powerSeries } from './power-series.js'
import { spectralDecomposition } from './spectral-decomposition.js'

export const SERIES_METHODS: readonly Method[] = [powerSeries, adomian, modifiedDtm, spectralDecomposition]
