import type { Method } from '../method.js'

export const PARTIAL_METHODS: readonly Method[] = []
