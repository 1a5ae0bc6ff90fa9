/** A sum of c_k j^σ_k over the node numbers j, which holds what is not smooth in a solution's start. */
export type SingularPart = readonly { readonly coefficient: number; readonly exponent: number }[]

/** Beyond this node a power is as smooth as the rest, and the singular part is too large to subtract safely. */
const SINGULAR_NODES = 256

/**
 * The value at `position`, counted in steps, of the polynomial through the nearest `points` of the nodes `first` to
 * `last`. Near the start the singular part is taken out first, and put back exactly.
 */
export function interpolate(
  valueAt: (node: number) => number,
  { first, last }: { readonly first: number; readonly last: number },
  points: number,
  position: number,
  singular: SingularPart = [],
): number {
  if (Number.isInteger(position) && position >= first) return valueAt(position)
  const count = Math.min(points, last - first + 1)
  const from = Math.max(first, Math.min(Math.ceil(position - count / 2), last - count + 1))
  const known = (j: number): number =>
    position < SINGULAR_NODES
      ? singular.reduce((sum, { coefficient, exponent }) => sum + coefficient * j ** exponent, 0)
      : 0
  let value = known(position)
  for (let j = from; j < from + count; j++) {
    let weight = 1
    for (let k = from; k < from + count; k++) if (k !== j) weight *= (position - k) / (j - k)
    value += weight * (valueAt(j) - known(j))
  }
  return value
}
