import type { Method } from '../method.js'
import { diffusionWave } from './diffusion-wave.js'

export const GRID_METHODS: readonly Method[] = [diffusionWave]
