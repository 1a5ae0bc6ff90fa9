import { createRequire } from 'node:module'

export const loadNerdamer = () => createRequire(import.meta.url)('nerdamer-prime/all')
