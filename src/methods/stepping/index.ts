import type { Method } from '../method.js'

export const STEPPING_METHODS: readonly Method[] = []
