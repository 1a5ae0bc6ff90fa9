/** The estimated largest error of each unknown, and the size that `tol` is measured against. */
export interface Measured {
  readonly errors: ArrayLike<number>
  readonly sizes: ArrayLike<number>
}

/** The warning that `tol` was missed, if it was. `cause` is a clause such as ", as the problem is ill-conditioned". */
export function shortfall(names: readonly string[], { errors, sizes }: Measured, tol: number, cause = ''): string[] {
  const shares = names.map((_, j) => (errors[j] === 0 ? 0 : errors[j] / sizes[j]))
  const worst = Math.max(...shares)
  if (worst <= tol) return []
  const j = shares.findIndex((share) => Object.is(share, worst))
  const [absolute, relative] = [errors[j], worst].map((error) => error.toExponential(0))
  return [`tol was not reached${cause}: the error of ${names[j]} is about ${absolute}, or ${relative} of its size.`]
}
