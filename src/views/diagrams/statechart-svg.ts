import Elk, { type ElkExtendedEdge, type ElkNode } from 'elkjs';
import { type Markup, markup } from '../../base/files/markup.js';
import type { Outline } from './outline.js';

/** The text is monospaced, so that its width is known without a browser. */
const CHARACTER = 6.7;
const LINE = 14;
const MARGIN = 16;
const TITLE = 58;

const STYLE = `
text { font: 11px DejaVu Sans Mono, Menlo, Consolas, monospace; fill: #1c2733 }
.name { font-weight: bold } .title { font-size: 15px; font-weight: bold } .tags { fill: #9a4a00 } .key { fill: #55626f }
.state { fill: #fff; stroke: #1c2733 } .group { fill: #2f6fb0; fill-opacity: .06; stroke: #1c2733 }
.region { fill: none; stroke: #55626f; stroke-dasharray: 5 4 }
.arrow { fill: none; stroke: #2f6fb0; marker-end: url(#head) } .label { fill: #17497a }`;

const headingOf = ({ name, initial }: Outline) => `${initial ? '● ' : ''}${name}`;
const widthOf = (lines: string[]) => Math.max(...lines.map(({ length }) => length)) * CHARACTER;
const everyState = (state: Outline): Outline[] => [state, ...state.children.flatMap(everyState)];

/** Draws a statechart. The regions of a parallel machine have no arrows between them, so are stacked. */
export async function statechartSvg(chart: Outline): Promise<string> {
  const regions = chart.parallel ? chart.children : [{ ...chart, name: chart.id }];
  const elk = new Elk.default();
  const drawn: Markup[] = [];
  let [width, top] = [640, TITLE];
  for (const region of regions) {
    const laid = await elk.layout(graphOf(region));
    const states = new Map(everyState(region).map((state) => [state.id, state]));
    drawn.push(markup`<g transform="translate(${MARGIN} ${top})">${drawState({ ...laid, x: 0, y: 0 }, states, true)}
${laid.edges?.map(drawArrow)}</g>\n`);
    width = Math.max(width, (laid.width ?? 0) + 2 * MARGIN);
    top += (laid.height ?? 0) + MARGIN;
  }
  const tags = chart.tags.length ? markup`<tspan class="tags" dx="12">${chart.tags.join(', ')}</tspan>` : '';
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${top}" width="${width}" height="${top}" role="img">
<title>${chart.name}</title><style>${STYLE}</style>
<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z" fill="#2f6fb0"/></marker>
<rect width="100%" height="100%" fill="#fff"/>
<text x="${MARGIN}" y="24" class="title">${chart.name}${tags}</text>
<text x="${MARGIN}" y="44" class="key">● initial state · dashed regions run at once · an arrow needs all of a line's terms</text>
${drawn}</svg>\n`.text;
}

function graphOf(region: Outline): ElkNode {
  const edges = everyState(region).flatMap(({ id, arrows }) =>
    [...new Set(arrows.map(({ to }) => to))].map((to): ElkExtendedEdge => {
      const lines = arrows
        .filter((arrow) => arrow.to === to)
        .map(({ label }, index) => `${index ? 'or ' : ''}${label}`);
      const label = { text: lines.join('\n'), width: widthOf(lines), height: lines.length * LINE };
      return { id: `${id} ${to}`, sources: [id], targets: [to], labels: [label] };
    }),
  );
  const root = nodeOf(region);
  const layoutOptions = {
    ...root.layoutOptions,
    'elk.algorithm': 'layered',
    'elk.direction': everyState(region).length > 8 ? 'DOWN' : 'RIGHT',
    'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
    'elk.json.edgeCoords': 'ROOT',
    'elk.json.shapeCoords': 'ROOT',
  };
  return { ...root, edges, layoutOptions };
}

function nodeOf(state: Outline): ElkNode {
  const width = widthOf([headingOf(state), state.tags.join(', ')]) + 20;
  const height = (state.tags.length ? 2 : 1) * LINE + 14;
  if (!state.children.length) return { id: state.id, width, height };
  const layoutOptions = {
    'elk.padding': `[top=${height + 6},left=14,bottom=14,right=${14 + Math.max(0, width - 150)}]`,
    'elk.layered.spacing.nodeNodeBetweenLayers': '14',
    'elk.layered.spacing.edgeNodeBetweenLayers': '14',
    'elk.spacing.edgeLabel': '3',
    'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
  };
  return { id: state.id, children: state.children.map(nodeOf), layoutOptions };
}

function drawState(node: ElkNode, states: Map<string, Outline>, isRegion: boolean): Markup {
  const { x = 0, y = 0, width = 0, height = 0, children = [] } = node;
  const state = states.get(node.id);
  const kind = isRegion ? 'region' : children.length ? 'group' : 'state';
  const tags = state?.tags.join(', ');
  return markup`<rect class="${kind}" x="${x}" y="${y}" width="${width}" height="${height}" rx="6"/>
<text class="name" x="${x + 10}" y="${y + 18}">${state && headingOf(state)}</text>
${tags && markup`<text class="tags" x="${x + 10}" y="${y + 18 + LINE}">${tags}</text>\n`}${children.map((child) => drawState(child, states, state?.parallel ?? false))}`;
}

function drawArrow({ sections = [], labels = [] }: ElkExtendedEdge): Markup {
  const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]);
  const words = labels.flatMap(({ text = '', x = 0, y = 0 }) =>
    text.split('\n').map((line, row) => markup`<text class="label" x="${x}" y="${y + 11 + row * LINE}">${line}</text>`),
  );
  return markup`<polyline class="arrow" points="${points.map(({ x, y }) => markup`${x},${y} `)}"/>${words}\n`;
}
