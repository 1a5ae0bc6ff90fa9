import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const read = (file, encoding) => readFileSync(createRequire(import.meta.url).resolve(`katex/dist/${file}`), encoding)

export const loadKatexStyle = async () =>
  read('katex.min.css', 'utf8').replace(
    /src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g,
    (_, font) => `src:url(data:font/woff2;base64,${read(font, 'base64')}) format("woff2")`,
  )
