/** The first step of reading: what PDFs and word processors make of a formula, back to ASCII and Greek. */

const SPELLINGS: Readonly<Record<string, string>> = {
  '-': '−–—‐‑‒﹣',
  '*': '×·⋅∗•∙✕',
  '/': '÷⁄∕',
  '^': 'ˆ∧',
  '<=': '≤⩽≦',
  '>=': '≥⩾≧',
  '=': '≔≡',
  "'": '′’‘´`ʹʼ',
  "''": '″”“"ʺ',
  "'''": '‴',
  "''''": '⁗',
  ' in ': '∈∊',
  '|': '∣',
  Δ: '∆',
  '\n': '\u0085\u2028\u2029',
  ' ': '\f\v\u001a',
  '': '\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\ufeff\u00ad',
}

const SPELLING_OF = new Map(
  Object.entries(SPELLINGS).flatMap(([plain, forms]) => [...forms].map((form) => [form, plain] as const)),
)

/** A run of raised characters is one exponent, and a terminal's colour code is nothing; any other character stands alone. */
const UNUSUAL = /(?<raised>[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵅᵝᵞᵟᵗˣᵏᵖ]+)|\p{Cc}\[[\d;]*m(?<=[^\t\n\r]\[[\d;]*m)|[^\t\n\r -~]|["`]/gu

/** `⟨` and `⟩` group as braces do, without making the line LaTeX. */
function respell(original: string, isRaised: boolean): string {
  const plain = (text: string): string =>
    [...text.normalize('NFKC')].map((part) => SPELLING_OF.get(part) ?? part).join('')
  if (original.endsWith('m')) return ''
  if (isRaised) return `^⟨${plain(original).replaceAll('ɑ', 'α')}⟩`
  return SPELLING_OF.get(original) ?? (/[¼-¾⅐-⅞]/.test(original) ? `⟨${plain(original)}⟩` : plain(original))
}

export interface PlainText {
  readonly plain: string
  /** Where the character at this offset came from in the user's text. */
  origin(offset: number): number
}

export function plainCharacters(text: string): PlainText {
  if (text.search(UNUSUAL) < 0) return { plain: text, origin: (offset) => offset }
  const origins: number[] = []
  let copied = 0
  const copyUpTo = (end: number): void => {
    while (copied < end) origins.push(copied++)
  }
  const plain = text.replace(UNUSUAL, (original: string, raised: string | undefined, offset: number) => {
    const respelt = respell(original, raised !== undefined)
    copyUpTo(offset)
    for (let k = 0; k < respelt.length; k++) origins.push(offset)
    copied += original.length
    return respelt
  })
  copyUpTo(text.length + 1)
  return { plain, origin: (offset) => origins[offset] }
}

const LOWER =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega'.split(
    ' ',
  )

/** The name of a Greek letter: alpha for α, Gamma for Γ. */
export function greekName(letter: string): string {
  const name = LOWER[letter.toLowerCase().charCodeAt(0) - 'α'.charCodeAt(0)]
  return letter === letter.toLowerCase() ? name : name[0].toUpperCase() + name.slice(1)
}
