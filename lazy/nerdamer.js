import nerdamer from 'nerdamer-prime/all'

export const loadNerdamer = () => nerdamer
