/** Gives the value kept for `key`, or makes it and keeps it. */
export type Cache<Key, Value> = (key: Key, make: () => Value) => Value

/** A cache of at most `capacity` values. The one that has gone unused the longest leaves first. */
export function boundedCache<Key, Value>(capacity: number): Cache<Key, Value> {
  const values = new Map<Key, Value>()
  return (key, make) => {
    const value = values.get(key) ?? make()
    values.delete(key)
    values.set(key, value)
    if (values.size > capacity) values.delete(values.keys().next().value as Key)
    return value
  }
}
