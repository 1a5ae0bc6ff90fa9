import { createRequire } from 'node:module'

export const loadWatr = () => createRequire(import.meta.url)('watr/compile').default
export const canLoadWatr = () => process.features.require_module === true
