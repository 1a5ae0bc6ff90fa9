/** A table in the style of booktabs, with no package needed. Every argument is LaTeX already. */
export function tabular(alignment: string, head: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `${cells.join(' & ')} \\\\`
  return [
    `\\begin{tabular}{${alignment}}`,
    '\\hline',
    line(head),
    '\\hline',
    ...rows.map(line),
    '\\hline',
    '\\end{tabular}',
  ].join('\n')
}
