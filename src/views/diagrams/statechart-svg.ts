import { type Markup, markup } from '../../base/files/markup.js';
import { arrange } from './arrange.js';
import { bracketed, figuresOf, type Homes, type Line } from './figure.js';
import { type Area, CHARACTER, LABEL_PADDING, type Layout, LINE, PADDING } from './layout.js';
import type { Outline } from './outline.js';
import { inside, type Part, partName, pathTo, waysToSplit } from './parts.js';

/** A picture of this size can be read on a laptop without scrolling. */
const SCREEN = { width: 1280, height: 720 };
const MARGIN = 12;

const KEY = [
  '● marks the first state. Dashed regions are active together. [tags] are read by the equations. An arrow needs all the terms',
  'of its label, and a line that starts "or" is an alternative. "in x" means that state x is active. An arrow needs fresh inputs,',
  'unless it has STALE or "after". Inner arrows are tried before outer ones, and those of one state in the order 1, 2, 3.',
];
const KEY_TO_PARTS =
  'A green box opens in the part named. "from a, b" leaves its inner state a or b, and "→ c" enters c. An oval is drawn elsewhere.';

const STYLE = `
text { font: 11px DejaVu Sans Mono, Menlo, Consolas, monospace; fill: #1c2733; white-space: pre }
.name { font-weight: bold } .title { font-size: 15px; font-weight: bold } .tags { fill: #b45000 }
.note { fill: #55626f }
.state { fill: #fff; stroke: #1c2733 } .group { fill: #55626f; fill-opacity: .04; stroke: #1c2733 }
.region { fill: none; stroke: #55626f; stroke-dasharray: 5 4 } .sheet { fill: none }
.folded { fill: #e6f4e6; stroke: #2c6e35; stroke-width: 2.5 } .stub { fill: #dfe1e4 }
.arrow { fill: none; stroke: #2f6fb0; marker-end: url(#head) } .label { fill: #17497a }
.plate { fill: #e8f0fa }`;

type Picture = { name: string; svg: string };

/** Draws a statechart as pictures that each fit a screen. The first is its top level. */
export const statechartSvgs = (chart: Outline): Promise<Picture[]> => picturesOf(chart, chart, new Map());

async function picturesOf(chart: Outline, whole: Outline, known: Homes): Promise<Picture[]> {
  const ways = waysToSplit(chart, whole);
  for (const parts of ways) {
    const homes = new Map(known);
    for (const { name, states, folded } of parts) {
      for (const state of states.flatMap((top) => [top, ...inside(top)])) homes.set(state.id, name);
      for (const box of folded) for (const { id } of inside(box)) homes.set(id, partName(chart, box));
    }
    const pictures: Picture[] = [];
    for (const part of parts) {
      const svg = await drawPart(chart, part, parts, homes, parts === ways.at(-1));
      if (!svg) break;
      pictures.push({ name: part.name, svg });
    }
    if (pictures.length < parts.length) continue;
    for (const box of parts.flatMap(({ folded }) => folded)) pictures.push(...(await picturesOf(chart, box, homes)));
    return pictures;
  }
  return [];
}

/** Gives nothing if the part is too large, unless there is no other way left to try. */
async function drawPart(chart: Outline, part: Part, parts: Part[], homes: Homes, isLastWay: boolean) {
  const title = `${chart.name} (${chart.id})${part.name === chart.id ? '' : `, part ${part.name}`}`;
  const heading = headingOf(chart, part, parts, homes);
  const top = 30 + heading.length * LINE + 8;
  const layouts = await arrange(
    (columns) => figuresOf(chart, part, homes, columns),
    SCREEN.width - 2 * MARGIN,
    SCREEN.height - top - MARGIN,
    isLastWay,
  );
  if (!layouts) return undefined;
  const widths = [...heading.map(({ text }) => text.length * CHARACTER), ...layouts.map(({ x, width }) => x + width)];
  const width = Math.ceil(Math.max(...widths)) + 2 * MARGIN;
  const height = Math.ceil(Math.max(0, ...layouts.map(({ y, height }) => y + height))) + top + MARGIN;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}"
width="${width}" height="${height}" role="img" xml:space="preserve">
<title>${title}</title><style>${STYLE}</style>
<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto">
<path d="M0 0L8 4L0 8z" fill="#2f6fb0"/></marker>
<rect width="100%" height="100%" fill="#fff"/>
<text x="${MARGIN}" y="22" class="title">${title}</text>
${drawLines(heading, MARGIN, 30)}${layouts.map((layout) => drawLayout(layout, top))}</svg>\n`.text;
}

function headingOf(chart: Outline, { name, whole, folded }: Part, parts: Part[], homes: Homes): Line[] {
  const path = pathTo(chart, whole.id);
  const names = path.slice(1).map(({ name }) => name);
  const tags = bracketed([...new Set(path.flatMap(({ tags }) => tags))]);
  const isSplit = whole !== chart || folded.length > 0 || parts.length > 1;
  const sheet = parts.findIndex((part) => part.name === name) + 1;
  const place = [
    whole !== chart && `Inside ${names.join(' › ')}, whose own arrows are in ${homes.get(whole.id)}.`,
    parts.length > 1 && `This is sheet ${sheet} of ${parts.length}.`,
  ];
  const lines: Line[] = [
    ...[...KEY, isSplit ? KEY_TO_PARTS : ''].map((text): Line => ({ kind: 'note', text })),
    { kind: 'name', text: place.filter(Boolean).join(' ') },
    { kind: 'tags', text: tags.length ? `On in every state here: ${tags.join(' ')}` : '' },
    // The root has no box for its arrows to start from.
    ...(name === chart.id ? chart.arrows : []).map(
      ({ label, toName }, index): Line => ({
        kind: 'label',
        text: `From every state, ${index + 1}: ${label} → ${toName}`,
      }),
    ),
  ];
  return lines.filter(({ text }) => text);
}

function drawLayout({ x, y, boxes, arrows }: Layout, top: number): Markup {
  const drawn = [
    boxes.map((box) => drawBox(box.kind, box, box.lines, PADDING)),
    arrows.map(
      ({ points }) => markup`<polyline class="arrow" points="${points.map(({ x, y }) => markup`${x},${y} `)}"/>\n`,
    ),
    arrows.map(({ label, lines }) => drawBox('plate', label, lines, LABEL_PADDING)),
  ];
  return markup`<g transform="translate(${MARGIN + x} ${top + y})">\n${drawn}</g>\n`;
}

function drawBox(kind: string, { x, y, width, height }: Area, lines: Line[], padding: typeof PADDING): Markup {
  const radius = kind === 'stub' ? 16 : 5;
  return markup`<rect class="${kind}" x="${x}" y="${y}" width="${width}" height="${height}" rx="${radius}"/>
${drawLines(lines, x + padding.x, y + padding.y)}`;
}

const drawLines = (lines: Line[], x: number, y: number) =>
  lines.map(
    ({ kind, text }, row) => markup`<text class="${kind}" x="${x}" y="${y + 10 + row * LINE}">${text}</text>\n`,
  );
