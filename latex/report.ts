import { PLOT_PREAMBLE } from './plot.js'

/** An article that one run of pdflatex finishes. Both arguments are LaTeX already. */
export function article(title: string, body: string, hasFigures: boolean): string {
  return String.raw`\documentclass[11pt]{article}
\usepackage[a4paper, margin=24mm]{geometry}
\usepackage{amsmath, amssymb, booktabs, float, graphicx}
\usepackage[font=small, labelfont=bf, skip=6pt, margin=2em]{caption}${hasFigures ? `\n${PLOT_PREAMBLE}` : ''}

% \fit{...} shrinks what is wider than the line.
\newsavebox{\fitbox}
\newcommand{\fit}[1]{\sbox{\fitbox}{#1}%
  \ifdim\wd\fitbox>\linewidth \resizebox{\linewidth}{!}{\usebox{\fitbox}}\else\usebox{\fitbox}\fi}
% The dollar sign of the text font, which needs no further font.
\renewcommand{\$}{{\upshape\symbol{36}}}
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
export function float(kind: 'figure' | 'table', content: string, caption: string | undefined): string {
  const parts = [`\\fit{%\n${content}}`, ...(caption ? [`\\caption[]{${caption}}`] : [])]
  return [`\\begin{${kind}}[H]`, '\\centering', ...(kind === 'table' ? parts.reverse() : parts), `\\end{${kind}}`].join(
    '\n',
  )
}
