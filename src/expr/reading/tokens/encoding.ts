/** Windows-1252 differs from Latin-1 only here. Node's own decoder for it gives Latin-1 in some versions. */
const WINDOWS_128_TO_159 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ'

/** A file's text: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return decodeUnits(bytes).replace(/^\uFEFF/, '')
}

function decodeUnits(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes
  if (bytes.length % 4 === 0 && c === 0 && d === 0) return decodeUtf32(bytes, true)
  if (bytes.length % 4 === 0 && a === 0 && b === 0) return decodeUtf32(bytes, false)
  // With no mark, UTF-16 shows itself by the zero byte of each ASCII character.
  const zerosAt = (parity: number): number =>
    bytes.subarray(0, 1024).filter((byte, k) => byte === 0 && k % 2 === parity).length
  const isWide = zerosAt(0) + zerosAt(1) > Math.min(bytes.length, 1024) / 8
  if ((a === 0xff && b === 0xfe) || (isWide && zerosAt(1) > zerosAt(0)))
    return new TextDecoder('utf-16le').decode(bytes)
  if ((a === 0xfe && b === 0xff) || isWide) return new TextDecoder('utf-16le').decode(bytes.map((_, k) => bytes[k ^ 1]))
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return Array.from(bytes, (byte) => WINDOWS_128_TO_159[byte - 128] ?? String.fromCharCode(byte)).join('')
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const characterAt = (_: unknown, k: number): string =>
    String.fromCodePoint(Math.min(view.getUint32(4 * k, littleEndian), 0x10ffff))
  return Array.from({ length: bytes.length / 4 }, characterAt).join('')
}
