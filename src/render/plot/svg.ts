/** A figure as SVG, drawn by Vega-Lite. It needs no DOM, so it runs in Node, in a page and in a worker. */

import type { TopLevelSpec } from 'vega-lite'
import { escapeHtml } from '../escape.js'
import { textOf } from '../formula.js'
import type { Figure, Trace } from './figure.js'
import { type Panel, panelsOf } from './layout.js'
import { emsOf, lettered, withMarkup } from './lettering.js'
import type { Scale } from './scale.js'

const FONT = "KaTeX_Main, 'Latin Modern Roman', 'Times New Roman', serif"
const [TICK_SIZE, TITLE_SIZE] = [14, 16]

/** Room around the frame, in pixels. Vega measures text only where it has a canvas, so nothing is left to it. */
const [TOP, BOTTOM, BESIDE, TITLE_ROOM, LEGEND_KEY] = [12, 50, 16, 32, 36]

const STROKE_WIDTHS = { line: 1.8, dashed: 1.3, marked: 1.5, guide: 0.7, area: 11 } as const

export async function figureToSvg(figure: Figure): Promise<string> {
  const panels = panelsOf(figure)
  const height = TOP + panels[0].height + BOTTOM
  const groups: string[] = []
  let width = 0
  for (const panel of panels) {
    const [left, right] = marginsOf(panel)
    groups.push(`<g transform="translate(${width + left},${TOP})">${await draw(panel)}</g>`)
    width += left + panel.width + right
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${escapeHtml(figure.caption.map(textOf).join(''))}</title>`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...groups,
    '</svg>',
  ].join('\n')
}

const tickRoom = ({ ticks }: Scale): number =>
  Math.ceil(TICK_SIZE * Math.max(0, ...ticks.map(({ label }) => emsOf(label))))

function marginsOf({ x, y, traces }: Panel): [number, number] {
  const axis = tickRoom(y) + TITLE_ROOM
  if (!x) return [0, axis]
  const entries = traces.flatMap(({ label }) => (label ? [LEGEND_KEY + TICK_SIZE * emsOf(label)] : []))
  return [axis, Math.ceil(Math.max(BESIDE + Math.max(0, ...entries), tickRoom(x) / 2))]
}

async function draw(panel: Panel): Promise<string> {
  const [{ parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')])
  const view = new View(parse(compile(specOf(panel)).spec), { renderer: 'none' })
  const svg = await view.toSVG()
  view.finalize()
  return withMarkup(svg.replace(/^<svg[^>]*>|<\/svg>$| class="[^"]*"| pointer-events="none"/g, ''))
}

/** A Vega expression that looks up the label of a tick or of an entry of the legend. */
const lookUp = (keys: readonly number[], labels: readonly string[]): string =>
  `${JSON.stringify(labels)}[indexof(${JSON.stringify(keys)}, datum.value)]`

function positionOf(field: 'x' | 'y', scale: Scale, placing: object): object {
  const values = scale.ticks.map(({ value }) => value)
  const labelExpr = lookUp(
    values,
    scale.ticks.map(({ label }) => lettered(label)),
  )
  return {
    field,
    type: 'quantitative',
    scale: { domain: [scale.from, scale.to], nice: false, ...(scale.isLog ? { type: 'log' } : { zero: false }) },
    axis: { title: lettered(scale.label), values, labelExpr, ...placing },
  }
}

function specOf({ width, height, x, y, traces }: Panel): TopLevelSpec {
  const indices = traces.map((_, k) => k)
  const listed = indices.filter((k) => traces[k].label)
  const legend = {
    title: null,
    values: listed,
    labelExpr: lookUp(
      indices,
      traces.map(({ label = '' }) => lettered(label)),
    ),
    legendX: width + BESIDE,
  }
  const byTrace = (look: (trace: Trace) => unknown): object => ({
    field: 'trace',
    type: 'ordinal',
    scale: { type: 'ordinal', domain: indices, range: traces.map(look) },
    legend: listed.length > 0 ? legend : null,
  })
  const layer = (styles: readonly Trace['style'][], mark: object, encoding: object): object[] => {
    const values = traces.flatMap(({ style, points, colour }, trace) =>
      styles.includes(style) ? points.map(([x, y], order) => ({ x, y, trace, colour, order })) : [],
    )
    return values.length > 0 ? [{ data: { values }, mark, encoding: { order: { field: 'order' }, ...encoding } }] : []
  }
  const path = { type: 'line', invalid: 'break-paths-filter-domains', strokeJoin: 'round' }
  const fill = { field: 'colour', type: 'nominal', scale: null }
  const extent = { minExtent: tickRoom(y) + 6, maxExtent: tickRoom(y) + 6 }
  return {
    width,
    height,
    autosize: 'none',
    padding: 0,
    encoding: {
      x: x ? positionOf('x', x, {}) : { field: 'x', type: 'quantitative', scale: { domain: [0, 1] }, axis: null },
      y: positionOf('y', y, {
        ...extent,
        orient: x ? 'left' : 'right',
        titleAngle: -90,
        titleBaseline: x ? 'bottom' : 'top',
      }),
    },
    layer: [
      ...layer(['area'], { ...path, strokeWidth: 0 }, { fill, detail: { field: 'trace' } }),
      ...layer(['line', 'dashed', 'marked', 'guide'], path, {
        stroke: byTrace(({ colour }) => colour),
        strokeWidth: byTrace(({ style }) => STROKE_WIDTHS[style]),
        strokeDash: byTrace(({ style }) => (style === 'dashed' ? [5, 3] : [1, 0])),
      }),
      ...layer(['marked'], { type: 'circle', size: 36, opacity: 1 }, { fill }),
      {
        data: { values: [{}] },
        mark: { type: 'rect', fill: null, stroke: 'black', strokeWidth: 0.8 },
        encoding: FRAME,
      },
    ],
    config: configOf(),
  } as TopLevelSpec
}

const FRAME = { x: { value: 0 }, x2: { value: 'width' }, y: { value: 0 }, y2: { value: 'height' } }

function configOf(): TopLevelSpec['config'] {
  const labels = { labelFontSize: TICK_SIZE, labelLimit: 0 }
  return {
    aria: false,
    background: 'transparent',
    font: FONT,
    view: { stroke: null },
    axis: {
      ...labels,
      grid: false,
      domain: false,
      labelFlush: false,
      labelOverlap: false,
      labelPadding: 3,
      tickColor: 'black',
      tickSize: 4,
      tickWidth: 0.8,
      tickRound: false,
      titleFontSize: TITLE_SIZE,
      titleFontWeight: 'normal',
      titlePadding: 6,
      translate: 0,
    },
    legend: { ...labels, orient: 'none', legendY: 0, rowPadding: 4, symbolSize: 500, symbolType: 'stroke' },
  }
}
