/** How LaTeX commands are read. Each list holds names without their backslash. */

/** Commands that are a plain sign. */
export const SIGN_COMMANDS: Readonly<Record<string, readonly string[]>> = {
  '*': ['cdot', 'times', 'ast'],
  '/': ['div'],
  '<': ['lt'],
  '>': ['gt'],
  '<=': ['le', 'leq', 'leqslant'],
  '>=': ['ge', 'geq', 'geqslant'],
  '=': ['coloneqq', 'equiv'],
  '|': ['vert', 'lvert', 'rvert'],
  '{': ['{', 'lbrace'],
  '}': ['}', 'rbrace'],
  "'": ['prime'],
}

/** Commands that are a name of the language under another spelling. */
export const NAME_COMMANDS: Readonly<Record<string, string>> = {
  infty: 'inf',
  varepsilon: 'epsilon',
  varGamma: 'Gamma',
  ell: 'l',
  in: 'in',
}

/** Commands with a grammar of their own, and their variants. */
export const STRUCTURE_COMMANDS: Readonly<Record<string, readonly string[]>> = {
  frac: ['frac', 'dfrac', 'tfrac', 'cfrac'],
  binom: ['binom', 'dbinom', 'tbinom'],
  sqrt: ['sqrt'],
  int: ['int'],
  sum: ['sum'],
  partial: ['partial'],
  dot: ['dot'],
  ddot: ['ddot'],
  to: ['to', 'rightarrow', 'longrightarrow'],
  lim: ['lim'],
}

/** Commands that only change the look. */
export const SILENT_COMMANDS = /^([bB]igg?[lr]?|(display|text)style|(no)?limits|nonumber|notag|forall|rm|!)$/

export const SPACE_COMMANDS = /^[,;: ]$/

/** Commands that may part two statements. */
export const BREAK_COMMANDS = /^(q?quad|[[\]()])$/
