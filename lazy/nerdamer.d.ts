export interface Nerdamer {
  (text: string): { toString(): string }
  set(setting: string, value: unknown): void
  get(setting: string): unknown
  flush(): void
}

/** The algebra system. Node loads it at the first call; a browser, which cannot load synchronously, at the start. */
export function loadNerdamer(): Nerdamer
