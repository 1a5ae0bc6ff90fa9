/** How many diagonals lie below and above the main one. */
export interface Band {
  readonly lower: number
  readonly upper: number
}

/** For each row of a square matrix, the columns that may hold an entry. */
export type Pattern = readonly (readonly number[])[]

/** Row and column i of the matrix become row and column `position[i]` of one with this band. */
export interface BandOrdering extends Band {
  readonly position: Int32Array
}

/** A numbering that narrows the band (Cuthill and McKee 1969, reversed), or the given one if that is as narrow. */
export function bandOrdering(pattern: Pattern): BandOrdering {
  const given = measured(pattern, Int32Array.from(pattern.keys()))
  const position = new Int32Array(pattern.length)
  for (const [place, row] of cuthillMcKee(neighboursOf(pattern)).reverse().entries()) position[row] = place
  const found = measured(pattern, position)
  return found.lower + found.upper < given.lower + given.upper ? found : given
}

function measured(pattern: Pattern, position: Int32Array): BandOrdering {
  let lower = 0
  let upper = 0
  for (const [i, columns] of pattern.entries())
    for (const j of columns) {
      lower = Math.max(lower, position[i] - position[j])
      upper = Math.max(upper, position[j] - position[i])
    }
  return { position, lower, upper }
}

/** The graph of A + A^T, each list by rising degree. */
function neighboursOf(pattern: Pattern): Pattern {
  const sets = pattern.map((columns) => new Set(columns))
  for (const [i, columns] of pattern.entries()) for (const j of columns) sets[j].add(i)
  for (const [i, set] of sets.entries()) set.delete(i)
  return sets.map((set) => [...set].sort((p, q) => sets[p].size - sets[q].size))
}

function cuthillMcKee(neighbours: Pattern): number[] {
  const order = new Set<number>()
  for (const node of neighbours.keys()) {
    if (order.has(node)) continue
    // A search ends far from where it began, so two of them find a good place to start.
    let component = [node]
    for (let search = 0; search < 3; search++) component = breadthFirst(neighbours, component[component.length - 1])
    for (const member of component) order.add(member)
  }
  return [...order]
}

function breadthFirst(neighbours: Pattern, start: number): number[] {
  const reached = new Set([start])
  for (const node of reached) for (const next of neighbours[node]) reached.add(next)
  return [...reached]
}
