/** Text stays text, in every format. */

const LATEX_WORDS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
}

const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')

export function escapeLatex(text: string): string {
  return oneLine(text).replace(/[\\~^<>|#$%&_{}]/g, (character) => LATEX_WORDS[character] ?? `\\${character}`)
}

export function escapeMarkdown(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>|$&#~]/g, '\\$&')
}

/** One field, quoted if it must be. */
export function csvField(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** A spreadsheet runs a field that starts like a formula; an apostrophe makes it text. */
export function defuseFormula(text: string): string {
  return /^\s*[=+\-@]/.test(text) ? `'${text}` : text
}
