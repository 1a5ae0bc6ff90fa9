import type { Method } from '../method.js'

export const KERNEL_METHODS: readonly Method[] = []
