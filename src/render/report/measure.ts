/** The parts and the width of a formula, read from its LaTeX. */

const TOKEN =
  /\\(?:begin|end)\{[a-z*]+\}|\\(?:left|right)(?![A-Za-z])\s*(?:\\[A-Za-z]+|\\.|.)|\\\\(?:\[[\d.]+[a-z]+\])?|\\[A-Za-z]+|\\.|[\d.]+|\s+|./gsu

const OPENS = /^(\{|\\begin\{|\\left(?![A-Za-z]))/
const CLOSES = /^(\}|\\end\{|\\right(?![A-Za-z]))/

/** The top-level parts, which joined give the formula back. A part keeps its arguments and its scripts. */
export function partsOf(latex: string): string[] {
  const parts: string[] = []
  for (const group of groupsOf(latex)) {
    const last = parts.at(-1)
    const isScript = /^[_^']$/.test(group) || (last !== undefined && /(?<!\\)[_^]$/.test(last))
    const isArgument = group.startsWith('{') && group !== '{}' && last?.startsWith('\\')
    if (last !== undefined && (isScript || isArgument || group.trim() === '')) parts[parts.length - 1] += group
    else parts.push(group)
  }
  return parts
}

/** Single tokens, and whatever stands in braces, in growing brackets or in an environment. */
export function groupsOf(latex: string): string[] {
  const groups: string[] = []
  let depth = 0
  for (const token of latex.match(TOKEN) ?? []) {
    if (depth > 0) groups[groups.length - 1] += token
    else groups.push(token)
    depth += Number(OPENS.test(token)) - Number(CLOSES.test(token))
  }
  return groups
}

/** A group as its opening, its content and its close; undefined for a single token. */
export function opened(group: string): [string, string, string] | undefined {
  if (!OPENS.test(group)) return undefined
  const tokens = group.match(TOKEN) ?? []
  return [tokens[0] ?? '', tokens.slice(1, -1).join(''), tokens[tokens.length - 1]]
}

/** The rows of an environment's content, each as its cells. */
export function rowsOf(content: string): string[][] {
  const rows = [['']]
  for (const group of groupsOf(content)) {
    const row = rows[rows.length - 1]
    if (group.startsWith('\\\\')) rows.push([''])
    else if (group === '&') row.push('')
    else row[row.length - 1] += group
  }
  return rows.map((row) => row.map((cell) => cell.trim()))
}

/** Widths in ems, of Computer Modern. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/^\s|^\\(math[a-z]+|text|operatorname|(under|over)line|[Bb]igg?[lr]?|displaystyle|!)$/, 0],
  [/^([=<>]|\\(approx|le|ge|in|to|sim))$/, 1.33],
  [/^([-+]|\\(times|pm|cdots|dots))$/, 1.22],
  [/^\\qquad$/, 2],
  [/^\\(quad|sqrt|int)$/, 1],
  [/^\\(sum|prod|sinh|cosh|tanh|arc[a-z]+)$/, 1.9],
  [/^\\(sin|cos|tan|exp|log|min|max)$/, 1.5],
  [/^\\[,;: ]$|^['|]$/, 0.25],
  [/^[()[\],]$/, 0.42],
  [/^[A-Zmw]$/, 0.78],
]

const SCRIPT_SCALE = 0.66

/** The printed width in ems, to about a tenth. */
export function widthOf(latex: string): number {
  const groups = groupsOf(latex)
  let [total, script] = [0, 0]
  for (let k = 0; k < groups.length; k++) {
    const group = groups[k]
    if (group === '_' || group === '^') {
      // A subscript and a superscript stand over each other.
      script = Math.max(script, SCRIPT_SCALE * widthOf(groups[++k] ?? ''))
      continue
    }
    const isStack = /^\\([dt]?frac|binom)$/.test(group)
    total +=
      script + (isStack ? 0.25 + Math.max(widthOf(groups[++k] ?? ''), widthOf(groups[++k] ?? '')) : groupWidth(group))
    script = 0
  }
  return total + script
}

function groupWidth(group: string): number {
  const [open, content] = opened(group) ?? []
  if (open === undefined || content === undefined)
    return /^[\d.]/.test(group) ? 0.5 * group.length : (WIDTHS.find(([pattern]) => pattern.test(group))?.[1] ?? 0.54)
  if (!open.startsWith('\\begin')) return widthOf(content) + (open === '{' ? 0 : 1.5)
  const columns: number[] = []
  for (const row of rowsOf(content))
    for (const [k, cell] of row.entries()) columns[k] = Math.max(columns[k] ?? 0, widthOf(cell))
  return columns.reduce((total, width) => total + width, open.includes('aligned') ? 0 : columns.length)
}
