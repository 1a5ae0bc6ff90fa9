/** Characters beyond ASCII that pdflatex can set with its standard fonts. */

/** Combining marks, by the name of their command. */
export const ACCENTS: Readonly<Record<string, string>> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0304': '=',
  '\u0306': 'u',
  '\u0307': '.',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030b': 'H',
  '\u030c': 'v',
  '\u0323': 'd',
  '\u0326': 'c',
  '\u0327': 'c',
  '\u0328': 'c',
}

/** From rows of a character and its spelling, parted by spaces. */
const table = (rows: string): Readonly<Record<string, string>> =>
  Object.fromEntries(
    rows
      .trim()
      .split(/\s+/)
      .map((entry) => [entry[0], entry.slice(1)]),
  )

export const TEXT_CHARACTERS = table(
  `ß{\\ss} æ{\\ae} Æ{\\AE} œ{\\oe} Œ{\\OE} ø{\\o} Ø{\\O} ł{\\l} Ł{\\L} ı{\\i} ‐- –-- —--- ‘\` ’' “\`\` ”'' „,, ¡!\` ¿?\``,
)

/** For math mode. Greek letters that are also names of the language are in symbols.ts. */
export const MATH_CHARACTERS = table(String.raw`
  −- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot •\bullet ⁄/ °^\circ ′' √\surd ∞\infty ∂\partial ∇\nabla ∆\Delta
  ∫\int ∑\sum ∏\prod ≤\le ≥\ge ≠\ne ≈\approx ≡\equiv ∼\sim ∝\propto ≪\ll ≫\gg ∈\in ∉\notin ⊂\subset ∪\cup ∩\cap
  ∀\forall ∃\exists →\to ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ‖\| ⟨\langle ⟩\rangle «\ll »\gg †\dagger
  ℓ\ell ℝ\mathbb{R} ℂ\mathbb{C} ℕ\mathbb{N} ℤ\mathbb{Z} ε\varepsilon ϵ\epsilon φ\varphi ϕ\phi ς\varsigma οo ɑ\alpha Γ\Gamma
  Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N}
  Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X}`)
