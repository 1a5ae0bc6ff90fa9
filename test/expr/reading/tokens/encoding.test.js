import { expect, test } from 'vitest'
import { toText } from '../../../../src/expr/printing/text.js'
import { readExpression } from '../../../../src/expr/reading/read.js'
import { decodeText } from '../../../../src/expr/reading/tokens/encoding.js'

const TEXT = 'y’ = ½ × y²\r\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer)

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE with a mark', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE with a mark', utf16(`\uFEFF${TEXT}`).swap16()],
  ['UTF-16LE', utf16(TEXT)],
  ['UTF-16BE', utf16(TEXT).swap16()],
  ['UTF-32LE with a mark', utf32(`\uFEFF${TEXT}`)],
  ['UTF-32BE', utf32(TEXT).swap32()],
  ['Windows-1252', Buffer.from('y\x92 = \xbd \xd7 y\xb2\r\n', 'latin1')],
])('%s', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT)
})

test("a terminal's colour codes are dropped", () => {
  expect(toText(readExpression('\x1b[1;32m2\x1b[0m*\t[m]'))).toBe('2*m')
})
