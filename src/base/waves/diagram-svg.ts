import { type Markup, markup } from '../files/markup.js';
import { timeTicks } from './axis.js';
import type { Lane, Waves } from './scope.js';

const ROW = 22;
const TOP = 24;
const AXIS = 22;
/** A page's stylesheet may set these CSS variables. A standalone SVG file uses the fallback colours. */
const INK = 'var(--ink, #141b23)';
const MUTED = 'var(--muted, #4b5969)';
const RULE = 'var(--rule, #ccd4dd)';
const WAVE = 'var(--info, #0b62b5)';
const CODE = 'var(--good, #0b7540)';
const MARK = 'var(--warn, #8f5a00)';

export interface SvgDiagramOptions {
  /** The text that a screen reader says in place of the picture. */
  description: string;
  /** The time that the axis calls 0. */
  zero?: number;
  /** A stretch of time, or a moment, to shade and label. */
  span?: { from: number; to: number; label: string };
  /** Room for the names on the left. */
  margin?: number;
  /**
   * The diagram's place inside another SVG. Without it, the diagram fills its HTML parent's width but does not scale
   * its text.
   */
  frame?: { y: number; width: number };
}

export const svgDiagramHeight = ({ lanes }: Waves): number => TOP + lanes.length * ROW + AXIS;

/** A timing diagram. */
export function svgDiagram(waves: Waves, { description, zero, span, margin = 104, frame }: SvgDiagramOptions): Markup {
  const { from, to, until = to, lanes } = waves;
  const x = (t: number) => Math.max(0, Math.min(100, ((t - from) / (to - from || 1)) * 100));
  const height = svgDiagramHeight(waves);
  const bottom = height - AXIS;
  const marks = timeTicks(from, to, frame ? frame.width / 90 : 5, zero);
  // A diagram of no fixed width must fit a phone, so it may label only every other tick, counting from 0.
  const crowded = !frame && marks.reduce((sum, { label }) => sum + label.length + 1, 0) > 27;
  const origin = marks.findIndex(({ t }) => t === zero);
  const ticks = marks.map(({ t, label }, index) => [
    markup`<line x1="${x(t)}%" x2="${x(t)}%" y1="${TOP}" y2="${bottom + 3}" style="stroke:${RULE}"/>\n`,
    !(crowded && (index - origin) % 2) &&
      markup`<text x="${x(t)}%" y="${bottom + 17}" text-anchor="middle" style="fill:${MUTED}">${label}</text>`,
  ]);
  const names = lanes.map(
    ({ name }, row) => markup`<text x="${-margin}" y="${TOP + row * ROW + 16}" style="fill:${INK}">${name}</text>`,
  );
  const box = frame
    ? markup`x="${margin}" y="${frame.y}" width="${frame.width - margin}" style="overflow:visible"`
    : markup`style="display:block;overflow:visible;margin-left:${margin}px;width:calc(100% - ${margin + 16}px)"`;
  return markup`<svg ${box} height="${height}" font-size="12" role="img" aria-label="${description}">
${ticks}${span && shade(x(span.from), x(span.to), span.label, bottom)}${names}
<svg width="100%" height="${height}" viewBox="0 0 100 ${height}" preserveAspectRatio="none">
${lanes.map((lane, row) => wave(lane, TOP + row * ROW + ROW - 4, until, x))}</svg></svg>`;
}

function shade(left: number, right: number, label: string, bottom: number): Markup {
  const middle = (left + right) / 2;
  const [at, anchor] = middle < 12 ? [left, 'start'] : middle > 88 ? [right, 'end'] : [middle, 'middle'];
  const edge = (x: number) =>
    markup`<line x1="${x}%" x2="${x}%" y1="${TOP - 5}" y2="${bottom}" style="stroke:${MARK}"/>`;
  return markup`<rect x="${left}%" width="${right - left}%" y="${TOP - 5}" height="${bottom - TOP + 5}" fill="#f5a623" opacity="0.2"/>
${edge(left)}${edge(right)}
<text x="${at}%" y="${TOP - 10}" text-anchor="${anchor}" font-size="13" font-weight="700" style="fill:${MARK}">${label}</text>`;
}

function wave({ name, edges }: Lane, low: number, until: number, x: (t: number) => number): Markup {
  const steps = edges.map(([t, value], index) => {
    const y = low - value * 13;
    return index ? markup`H${x(t)}V${y}` : markup`M${x(t)} ${y}`;
  });
  const colour = name.startsWith('ATC') ? CODE : WAVE;
  return markup`<path d="${steps}H${x(until)}V${low}H${x(edges[0]?.[0] ?? 0)}Z" style="fill:${colour}" opacity="0.16"/>
<path d="${steps}H${x(until)}" fill="none" style="stroke:${colour}" stroke-width="1.6" vector-effect="non-scaling-stroke"/>
`;
}
