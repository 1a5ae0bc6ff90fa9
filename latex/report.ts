import { PLOT_PREAMBLE } from './plot.js'

/** An article that one run of pdflatex finishes. Both arguments are LaTeX already. */
export function article(title: string, body: string, hasFigures: boolean): string {
  return String.raw`\documentclass[11pt]{article}
\usepackage[a4paper, margin=24mm]{geometry}
\usepackage{amsmath, amssymb, booktabs, float, graphicx, longtable}
\usepackage[font=small, labelfont=bf, skip=6pt, margin=2em]{caption}${hasFigures ? `\n${PLOT_PREAMBLE}` : ''}

% \fit{...} shrinks what is wider than the line.
\newsavebox{\fitbox}
\newcommand{\fit}[1]{\sbox{\fitbox}{#1}%
  \ifdim\wd\fitbox>\linewidth \resizebox{\linewidth}{!}{\usebox{\fitbox}}\else\usebox{\fitbox}\fi}
% The dollar sign of the text font, which needs no further font.
\renewcommand{\$}{{\upshape\symbol{36}}}
\setcounter{LTchunksize}{500}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\setlength{\emergencystretch}{4em}

\begin{document}

\begin{center}
\LARGE ${title}
\end{center}

${body}

\end{document}
`
}

/** Every argument is LaTeX already. */
export function float(kind: 'figure' | 'table', content: string, caption: string): string {
  const parts = [`\\fit{%\n${content}}`, ...(caption ? [`\\caption[]{${caption}}`] : [])]
  return [`\\begin{${kind}}[H]`, '\\centering', ...(kind === 'table' ? parts.reverse() : parts), `\\end{${kind}}`].join(
    '\n',
  )
}

export interface TableParts {
  readonly alignment: string
  readonly head: string
  /** Each with its end. */
  readonly rows: readonly string[]
}

export function shortTable({ alignment, head, rows }: TableParts): string {
  return [
    `\\begin{tabular}{${alignment}}`,
    '\\toprule',
    `${head} \\\\`,
    '\\midrule',
    ...rows,
    '\\bottomrule',
    '\\end{tabular}',
  ].join('\n')
}

/** It may run over pages. The unseen row of the `widest` cells lines up the head without a second run of pdflatex. */
export function longTable({ alignment, head, rows }: TableParts, caption: string, widest: string): string {
  const top = [`${widest} \\kill`, '\\toprule', `${head} \\\\`, '\\midrule']
  return [
    `\\begin{longtable}{${alignment}}`,
    ...(caption ? [`\\caption{${caption}} \\\\`] : []),
    ...top,
    '\\endfirsthead',
    ...top,
    '\\endhead',
    ...rows,
    '\\bottomrule',
    '\\end{longtable}',
    // Even without a caption, it takes a number.
    ...(caption ? [] : ['\\addtocounter{table}{-1}']),
  ].join('\n')
}
