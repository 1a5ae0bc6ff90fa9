/** The WASM assembler. Node loads it at the first call; a browser, which cannot load synchronously, at the start. */
export function loadWatr(): (text: string) => Uint8Array<ArrayBuffer>

/** False before Node 20.19 and 22.12, which cannot load an ES module synchronously. */
export function canLoadWatr(): boolean
