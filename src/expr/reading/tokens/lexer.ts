import {
  BREAK_COMMANDS,
  NAME_COMMANDS,
  SIGN_COMMANDS,
  SILENT_COMMANDS,
  SPACE_COMMANDS,
  STRUCTURE_COMMANDS,
} from '../../../../latex/commands.js'
import { SYMBOLS } from '../../../../latex/symbols.js'
import { LefflerError } from '../../../error.js'
import { checkLimit, LIMITS } from '../../../limits.js'
import { suggestion } from '../../../wording.js'
import { builtInName } from '../spellings.js'
import { greekName, type PlainText, plainCharacters } from './characters.js'
import { KEYWORDS, type Token, tokenLike } from './token.js'

/** Text to tokens. A line with a command, a brace or a dollar is LaTeX, in which `xy` is x times y. */
export function lex(text: string): Token[] {
  checkLimit(text.length, LIMITS.text, 'characters', 'split the problem, or generate less text')
  return new Lexer(text, plainCharacters(text)).run()
}

const LATEX_LINE = /(?:[^#%/\r\n]|\/(?!\/))*?(?:\\[^\s]|[${∫∑])/y

const SIGNS: Readonly<Record<string, string>> = {
  '**': '^',
  '.^': '^',
  '.*': '*',
  './': '/',
  '==': '=',
  ':=': '=',
  '⟨': '{',
  '⟩': '}',
}

const GLYPHS: Readonly<Record<string, string>> = { '∞': 'infty', '√': 'sqrt', '∂': 'partial', '∫': 'int', '∑': 'sum' }

/** The (2.1) that a paper prints at the end of a line. After a comma or a full stop it can be nothing else. */
const LABEL = String.raw`\(\d+(?:\.\d+)*[a-z]?\)(?=[ \t]*(?:$|[\r\n]))`

type Rule = readonly [pattern: RegExp, action: (lexer: Lexer, ...groups: string[]) => void]

/** The first rule that matches is taken. */
const RULES: readonly Rule[] = [
  [new RegExp(String.raw`(?:[,.]|(?<=\.)[ \t])(?:[ \t]|\\q?quad)*${LABEL}`, 'y'), (lexer) => lexer.skip('blank')],
  [/[ \t]+|(?:\\|\.\.\.)[ \t]*(?:\r\n?|\n)/y, (lexer) => lexer.skip('blank')],
  [/(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y, (lexer, digits) => lexer.number(digits)],
  [/-{1,2}>|[→⟶]/y, (lexer) => lexer.command('to')],
  [/lim(?=_[{(])/y, (lexer) => lexer.command('lim')],
  [/(?:(?:np|numpy|math|Math)\.)?([A-Za-z]\w*(?!(?<=_)[Α-ω⟨]))/y, (lexer, _, word) => lexer.word(word)],
  [/\r\n?|\n/y, (lexer) => lexer.newLine()],
  [/(#|%|\/\/)([^\r\n]*)/y, (lexer, _, mark, comment) => lexer.comment(mark, comment)],
  [
    /\^\s*(?:\\prime|\{(?:\s*(?:\\prime|'))+\s*\})/y,
    (lexer, primes) => lexer.primes(primes.split(/prime|'/).length - 1),
  ],
  [
    /\^\s*(?:([+-])|[{⟨]\s*([+-])\s*[}⟩])(?=\s*(?:[,)}]|\\right))/y,
    (lexer, _, bare, braced) => lexer.push('sign', bare ?? braced),
  ],
  [/\*\*|\.[*/^]|[=:<>]=|\{\}|[-+*/^()[\]{}⟨⟩,=<>';!|_]/y, (lexer, sign) => lexer.sign(SIGNS[sign] ?? sign)],
  [/([Α-ΡΣ-Ωα-ω])(\d+|_[A-Za-z\d]+)?/y, (lexer, _, letter, tail) => lexer.greek(greekName(letter), tail)],
  [/[∞√∂∫∑]/y, (lexer, glyph) => lexer.command(GLYPHS[glyph])],
  [/\\(?:label|tag|hspace)\*?\{[^{}]*\}|~/y, (lexer) => lexer.skip('thin')],
  [/\\left(?![A-Za-z])(\s*\.|\s*\\\{(?=\s*\\begin))?/y, (lexer, _, blank) => lexer.left(blank !== undefined)],
  [/\\right(?![A-Za-z])(?:\s*(\.|\||\\r?vert))?/y, (lexer, _, bracket) => lexer.right(bracket)],
  [/\\begin\{(?:array|alignat\*?)\}\{[^{}]*\}|\\begin\{([a-z]+)\*?\}/y, (lexer, _, name) => lexer.begin(name)],
  [/\\end\{[a-z]+\*?\}/y, (lexer) => lexer.end()],
  [
    /\\(text|textrm|mbox|operatorname|math(?:rm|it|bb|bf|cal|sf|scr))\s*\{((?:[\w\s,.]|\\_)*)\}/y,
    (lexer, _, font, content) => lexer.styled(font, content),
  ],
  [/\\\\(?:\[[\d.-]+\w\w\])?/y, (lexer) => lexer.tableMark('\\\\')],
  [/&/y, (lexer) => lexer.tableMark('&')],
  [/\$\$|\\[[\]]/y, (lexer) => lexer.display()],
  [/\$/y, (lexer) => lexer.push('break', '')],
  [/\\([A-Za-z]+|[^\r\n])/y, (lexer, _, name) => lexer.command(name)],
  // The full stop that ends a sentence.
  [/\.(?=[ \t]*(?:$|[\r\n$\\#%]))/y, (lexer) => lexer.skip('blank')],
]

const JOINING_WORDS = ['and', 'with', 'where', 'subject', 'to', ',']

class Lexer {
  private readonly tokens: Token[] = []
  /** The open environments: `cases` is a piecewise value, any other only lays out statements. */
  private readonly environments: string[] = []
  /** For each open \left: the number of tokens before it if it shows no bracket, else undefined. */
  private readonly lefts: (number | undefined)[] = []
  private start = 0
  private position = 0
  private gap: Token['gap'] = 'none'
  private isLatex = false
  private isDisplay = false
  /** After an arrow, `as` is the word that brings in the variable. */
  private hasArrow = false
  private lineStart = 0
  private words?: ReadonlySet<string>

  constructor(
    private readonly text: string,
    private readonly source: PlainText,
  ) {}

  run(): Token[] {
    const { plain } = this.source
    this.beginLine()
    while (this.position < plain.length) {
      this.start = this.position
      if (RULES.some((rule) => this.apply(rule))) continue
      const character = JSON.stringify(String.fromCodePoint(this.text.codePointAt(this.source.origin(this.start)) ?? 0))
      throw this.fault(`the character ${character} has no meaning here; remove it, or start a comment with #`)
    }
    return this.tokens
  }

  private apply([pattern, action]: Rule): boolean {
    pattern.lastIndex = this.start
    const match = pattern.exec(this.source.plain)
    if (!match) return false
    this.position = pattern.lastIndex
    action(this, ...match)
    return true
  }

  private fault(reason: string): LefflerError {
    return new LefflerError('syntax', reason, this.span())
  }

  private span(): Token['span'] {
    const start = this.source.origin(this.start)
    return { text: this.text, start, end: Math.max(this.source.origin(this.position), start + 1) }
  }

  push(kind: Token['kind'], text: string, isSymbol = false): void {
    this.tokens.push({ kind, text, span: this.span(), gap: this.gap, isLatex: this.isLatex, isSymbol })
    this.gap = 'none'
  }

  skip(gap: Token['gap']): void {
    if (this.gap !== 'thin') this.gap = gap
  }

  private get isInsideLatex(): boolean {
    return this.isDisplay || this.environments.length > 0
  }

  private beginLine(): void {
    LATEX_LINE.lastIndex = this.position
    this.isLatex = this.isInsideLatex || LATEX_LINE.test(this.source.plain)
    this.lineStart = this.tokens.length
  }

  newLine(): void {
    this.push(this.isInsideLatex ? 'break' : 'end', '\n')
    this.gap = 'blank'
    this.beginLine()
  }

  comment(mark: string, comment: string): void {
    if (mark === '#' || this.tokens.length === this.lineStart || this.tokens.at(-1)?.text === ';') return
    if (/^\s*\.?\d/.test(comment)) {
      const operation = mark === '%' ? 'a remainder, which the language lacks' : 'a division, which is written /'
      throw this.fault(
        `${mark} before a number is ambiguous; it may start a comment, which is written #, or be ${operation}`,
      )
    }
    if (mark === '%' && this.gap === 'none' && !this.isLatex && this.tokens.at(-1)?.kind === 'number')
      throw this.fault('% straight after a number is ambiguous; write /100 for per cent, or # for a comment')
  }

  number(digits: string): void {
    const [previous, beforeThat] = [this.tokens.at(-1)?.text, this.tokens.at(-2)?.text]
    // In \frac12 each digit is an argument.
    const isDigit = previous === '\\frac' || (beforeThat === '\\frac' && previous !== '{')
    if (isDigit) this.position = this.start + 1
    this.push('number', isDigit ? digits[0] : digits.replace(/^\./, '0.').replace(/\.(?!\d)/, ''))
  }

  sign(text: string): void {
    this.push('sign', text)
  }

  primes(count: number): void {
    for (let k = 0; k < count; k++) this.sign("'")
  }

  word(word: string): void {
    if (word.length > LIMITS.name)
      checkLimit(word.length, LIMITS.name, 'characters in a name', 'shorten it', this.span())
    const lower = word.toLowerCase()
    const followsValue =
      this.gap !== 'none' && this.tokens.length > this.lineStart && /[\w)\]}]$/.test(this.tokens.at(-1)?.text ?? '')
    if (KEYWORDS.includes(lower)) this.push('name', lower)
    else if (lower === 'as' && this.hasArrow) this.sign('as')
    else if (followsValue && ['and', 'with', 'where'].includes(lower)) this.push('break', '')
    else this.name(this.isLatex ? this.leadingName(word) : word, word)
  }

  private name(name: string, word: string): void {
    this.position -= word.length - name.length
    this.push('name', name)
  }

  /** In LaTeX, a run of letters is one name only if the language or the rest of the text knows it. */
  private leadingName(word: string): string {
    const letters = word.replace(/[\d_].*/, '')
    const isVariables = this.tokens.at(-1)?.text === '_' && /^[txyz]+$/.test(letters)
    const isKnown = (name: string): boolean =>
      this.knownWords().has(name) || SYMBOLS.has(name) || builtInName(name) !== undefined
    if (!word.endsWith('_') && isKnown(word)) return word
    if (isVariables || isKnown(letters) || /^(periodic|level|lag|past)$/i.test(letters)) return letters
    return /^[A-Za-z]\d+$/.test(word) && !['^', '_'].includes(this.tokens.at(-1)?.text ?? '') ? word : word[0]
  }

  /** The words that the text defines, declares or gives a condition. */
  private knownWords(): ReadonlySet<string> {
    if (this.words) return this.words
    const { plain } = this.source
    const defined = plain.matchAll(/(?:^|[;&$,])[ \t]*([A-Za-z]\w*)'*(?:\([^()\r\n]*\))?[ \t]*=/gm)
    const declared = [...plain.matchAll(/\bfind\b([^\r\n;\\{}]*)/gi)].flatMap(([, list]) => list.match(/\w+/g) ?? [])
    // A subscript of variables may be a derivative, as in uu_x.
    this.words = new Set(
      [...Array.from(defined, ([, name]) => name), ...declared].filter((name) => !/_[txyz]+$/.test(name)),
    )
    return this.words
  }

  greek(name: string, tail = ''): void {
    this.push('name', name + tail, name !== 'Gamma')
  }

  command(name: string): void {
    const keyOf = (table: Readonly<Record<string, readonly string[]>>): string | undefined =>
      Object.keys(table).find((key) => table[key].includes(name))
    const [sign, structure] = [keyOf(SIGN_COMMANDS), keyOf(STRUCTURE_COMMANDS)]
    this.hasArrow ||= structure === 'to'
    if (sign) this.sign(sign)
    else if (structure) this.push('command', `\\${structure}`)
    else if (Object.hasOwn(NAME_COMMANDS, name)) this.push('name', NAME_COMMANDS[name], true)
    else if (SYMBOLS.has(name)) this.greek(name)
    else if (builtInName(name)) this.push('name', name)
    else if (BREAK_COMMANDS.test(name)) this.push('break', '')
    else if (SPACE_COMMANDS.test(name)) this.skip('thin')
    else if (!SILENT_COMMANDS.test(name)) {
      const hint = suggestion(name, [...SYMBOLS.keys(), ...Object.keys(STRUCTURE_COMMANDS)])
      throw this.fault(`the command \\${name} is not understood; ${hint ?? 'write out what it stands for'}`)
    }
  }

  /** The content of \text{...}, \mathrm{...} and the like. */
  styled(font: string, content: string): void {
    if (font === 'mathit') this.push('name', content.replaceAll('\\_', '_'), true)
    else if (font === 'mathrm' && content === 'd') this.push('command', '\\d')
    else if (font === 'mathrm' && content === 'B') this.push('name', 'beta')
    else if (font === 'mathcal' && content === 'L') this.push('command', '\\laplace')
    else for (const word of content.match(/\w+|,/g) ?? []) this.styledWord(word)
    this.gap = 'blank'
  }

  private styledWord(word: string): void {
    if (JOINING_WORDS.includes(word.toLowerCase())) this.push('break', '')
    else if (word === 'as' && this.hasArrow) this.sign('as')
    else if (/^\d/.test(word)) this.push('number', word.replace(/\D.*/, ''), true)
    else this.push('name', KEYWORDS.includes(word.toLowerCase()) ? word.toLowerCase() : word)
  }

  left(isBlank: boolean): void {
    this.lefts.push(isBlank ? this.tokens.length : undefined)
    if (isBlank) this.skip('thin')
  }

  /** What stands between \left. and \right| is one group, to be taken at a point. */
  right(bracket: string | undefined): void {
    const start = this.lefts.pop() ?? this.tokens.length
    if (bracket === undefined) return
    if (bracket === '.') this.skip('thin')
    else if (start === this.tokens.length) this.sign('|')
    else {
      this.tokens.splice(start, 0, tokenLike(this.tokens[start], 'sign', '{'))
      this.sign('}')
      this.sign('\\right|')
    }
  }

  display(): void {
    this.isDisplay = !this.isDisplay
    this.push('break', '')
  }

  /** If its rows are equations, `cases` is only the brace before a system. */
  begin(name: string | undefined): void {
    const { plain } = this.source
    const firstRow = plain.slice(this.position, this.position + 1000).split(/\\\\|\\end/, 1)[0]
    const isValue = name?.endsWith('cases') && !/(?<![<>]|_\{\w+ ?)=/.test(firstRow)
    this.environments.push(isValue ? 'cases' : 'layout')
    this.push(isValue ? 'command' : 'break', isValue ? '\\cases' : '')
  }

  end(): void {
    if (this.environments.pop() === 'cases') this.push('sign', '\\endcases')
    else this.push('break', '')
  }

  tableMark(mark: '&' | '\\\\'): void {
    if (this.environments.at(-1) === 'cases') this.sign(mark)
    else this.push('break', '')
  }
}
