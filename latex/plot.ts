export const PLOT_PREAMBLE = String.raw`\usepackage{pgfplots}
\pgfplotsset{compat=1.16}`

/** One picture on a page of its own size, ready for \includegraphics. */
export function plotDocument(picture: string): string {
  return String.raw`\documentclass{article}
\usepackage{amsmath, amssymb}
${PLOT_PREAMBLE}
\newsavebox{\plot}
\begin{document}
\begin{lrbox}{\plot}
${picture}
\end{lrbox}
\pdfpagewidth=\dimexpr\wd\plot + 4pt\relax
\pdfpageheight=\dimexpr\ht\plot + \dp\plot + 4pt\relax
\hoffset=\dimexpr 2pt - 1in\relax
\voffset=\hoffset
\shipout\box\plot
\end{document}
`
}
