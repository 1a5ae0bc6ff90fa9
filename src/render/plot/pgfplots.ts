/** A figure as a pgfplots picture, with its data inside. */

import { plotDocument } from '../../../latex/plot.js'
import { labelToLatex } from '../formula.js'
import type { Figure, Trace } from './figure.js'
import { type Panel, panelsOf } from './layout.js'
import type { Scale } from './scale.js'

const POINTS_PER_PIXEL = 0.6

const STYLES: Readonly<Record<Trace['style'], string>> = {
  line: 'line width=0.9pt',
  dashed: 'line width=0.7pt, dashed',
  marked: 'line width=0.8pt, mark=*, mark size=1.6pt',
  guide: 'line width=0.35pt',
  area: 'draw=none, fill, area legend',
}

export function figureToLatex(figure: Figure): string {
  return ['\\begin{tikzpicture}', ...panelsOf(figure).flatMap(axisOf), '\\end{tikzpicture}'].join('\n')
}

/** A whole document of one page, which is as large as the figure. */
export const figureToLatexDocument = (figure: Figure): string => plotDocument(figureToLatex(figure))

/** TeX keeps five digits or so. A narrow range far from 0 is therefore measured from its start; the labels stay true. */
function writerFor(scale: Scale | undefined): (value: number) => string {
  const isNarrow = scale && !scale.isLog && Math.abs(scale.from) > 50 * (scale.to - scale.from)
  return (value) => (Number.isNaN(value) ? 'nan' : String(Number((value - (isNarrow ? scale.from : 0)).toPrecision(6))))
}

function optionsOf(name: 'x' | 'y', scale: Scale): string[] {
  const write = writerFor(scale)
  return [
    `${scale.isLog ? `${name}mode=log, ` : ''}${name}min=${write(scale.from)}, ${name}max=${write(scale.to)}`,
    `${name}label={${labelToLatex(scale.label)}}`,
    `${name}tick={${scale.ticks.map(({ value }) => write(value)).join(', ')}}`,
    `${name}ticklabels={${scale.ticks.map(({ label }) => `{${labelToLatex(label)}}`).join(', ')}}`,
  ]
}

function axisOf({ width, height, x, y, traces }: Panel): string[] {
  const length = (pixels: number): string => `${Math.round(pixels * POINTS_PER_PIXEL)}pt`
  const options = [
    `scale only axis, width=${length(width)}, height=${length(height)}, axis on top, unbounded coords=jump`,
    'scaled ticks=false, tick align=outside, major tick length=2.5pt, minor tick length=0pt',
    'tick style={black}, tick label style={font=\\small}',
    ...(x
      ? [
          'name=plot, tick pos=left, line join=round',
          'legend pos=outer north east, legend cell align=left',
          'legend style={draw=none, font=\\small, row sep=2pt, column sep=3pt}',
          ...optionsOf('x', x),
        ]
      : ['at={(plot.south east)}, xshift=10pt, xmin=0, xmax=1, xtick=\\empty, ytick pos=right']),
    ...optionsOf('y', y),
  ]
  const [writeX, writeY] = [x, y].map(writerFor)
  const plotOf = ({ style, colour, points, label }: Trace): string[] => {
    const channels = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16))
    const look = `color={rgb,255:red,${channels[0]};green,${channels[1]};blue,${channels[2]}}, ${STYLES[style]}`
    const pairs = points.map(([u, v], k) => `${k % 6 === 0 ? '\n ' : ''} (${writeX(u)},${writeY(v)})`)
    return [
      `\\addplot[${look}${label ? '' : ', forget plot'}] coordinates {${pairs.join('')}};`,
      ...(label ? [`\\addlegendentry{${labelToLatex(label)}}`] : []),
    ]
  }
  const plots = traces.filter(({ points }) => points.length > 0).flatMap(plotOf)
  return [`\\begin{axis}[\n  ${options.join(',\n  ')}]`, ...plots, '\\end{axis}']
}
