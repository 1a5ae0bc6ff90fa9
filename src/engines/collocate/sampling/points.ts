import type { Side } from '../../../expr/node.js'

/** One coordinate of some points, and the side from which each is approached. */
export interface Column {
  readonly values: Float64Array
  readonly sides: Int8Array
}

/** A list of points, as a column for each variable. */
export interface Points {
  readonly count: number
  readonly columns: ReadonlyMap<string, Column>
}

export function columnOf(values: ArrayLike<number>, side: Side = 0): Column {
  return { values: Float64Array.from(values), sides: new Int8Array(values.length).fill(side) }
}

/** Points given as rows, whose entries follow `variables`. */
export function pointsOf(variables: readonly string[], rows: readonly (readonly number[])[]): Points {
  const columns = new Map(variables.map((name, k) => [name, columnOf(rows.map((row) => row[k]))]))
  return { count: rows.length, columns }
}

export function withColumn({ count, columns }: Points, name: string, column: Column): Points {
  return { count, columns: new Map(columns).set(name, column) }
}

/** Only the coordinates that `keep` accepts. */
export function restrict({ count, columns }: Points, keep: (name: string) => boolean): Points {
  return { count, columns: new Map([...columns].filter(([name]) => keep(name))) }
}

/** The points with the given numbers, which may repeat. */
export function select({ columns }: Points, numbers: ArrayLike<number>): Points {
  const pick = ({ values, sides }: Column): Column => {
    const picked = { values: new Float64Array(numbers.length), sides: new Int8Array(numbers.length) }
    for (let i = 0; i < numbers.length; i++) {
      picked.values[i] = values[numbers[i]]
      picked.sides[i] = sides[numbers[i]]
    }
    return picked
  }
  return { count: numbers.length, columns: new Map([...columns].map(([name, column]) => [name, pick(column)])) }
}

/** Groups equal points: point i is in the group `groupOf[i]`, whose first member is `firsts[groupOf[i]]`. */
export function group(count: number, columns: Iterable<Column>): { groupOf: Int32Array; firsts: number[] } {
  const groupOf = new Int32Array(count)
  let firsts = count > 0 ? [0] : []
  for (const { values, sides } of columns) {
    if (firsts.length === count) break
    const splits: Map<number, number>[] = new Array(3 * firsts.length)
    firsts = []
    for (let i = 0; i < count; i++) {
      const key = 3 * groupOf[i] + sides[i] + 1
      splits[key] ??= new Map()
      const found = splits[key].get(values[i])
      groupOf[i] = found ?? firsts.push(i) - 1
      if (found === undefined) splits[key].set(values[i], groupOf[i])
    }
  }
  return { groupOf, firsts }
}
