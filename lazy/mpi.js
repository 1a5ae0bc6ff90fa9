export const launch = () => ({ launcher: 'none', rank: 0, size: 1, isCrowded: false })
export const startMpi = () => 'node'
