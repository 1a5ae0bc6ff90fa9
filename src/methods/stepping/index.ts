import type { Method } from '../method.js'
import { gear } from './gear.js'
import { l1Explicit, l1Implicit } from './l1.js'
import { pece } from './pece.js'

export const STEPPING_METHODS: readonly Method[] = [gear, pece, l1Implicit, l1Explicit]
