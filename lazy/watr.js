import compile from 'watr/compile'

export const loadWatr = () => compile
export const canLoadWatr = () => true
