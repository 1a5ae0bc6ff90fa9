/** Names that are set as one symbol. */
export const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...'alpha beta gamma delta epsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho varrho sigma tau upsilon phi varphi chi psi omega Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega'
    .split(' ')
    .map((name): [string, string] => [name, `\\${name}`]),
  // The upright Gamma is the function.
  ['Gamma', '\\varGamma'],
  ['inf', '\\infty'],
])

export const RELATIONS = { '<': '<', '<=': '\\le', '>': '>', '>=': '\\ge' } as const
