// The drawing kit for wiring diagrams. This file is the SVG sheet, and its neighbours draw contacts, relays and
// supplies on it.

import { type Content, type Markup, markup } from '../files/markup.js';

/** The x positions in the diagram, from the host on the left to the loads on the right. */
export const X = {
  host: 16,
  hostEdge: 64,
  bus: 88,
  heading: 116,
  common: 116,
  device: 570,
  arduinoEdge: 710,
  board: 780,
  outputEdge: 980,
  feed: 1010,
  load: 1050,
  back: 1270,
  page: 1300,
} as const;

export type Point = readonly [x: number, y: number];

/** Classes of the style sheet. */
type TextStyle = '' | 'title' | 'heading' | 'name' | 'note' | 'small' | 'number';
type WireStyle = 'wire' | 'cable' | 'linkage' | 'air';

const STYLE = markup`text{font:12px Arial,Helvetica,sans-serif;fill:#141b23}
.title{font-size:20px}.heading{font-size:15px}.number{font-size:10px}.title,.heading,.name,.number{font-weight:bold}
.note{fill:#4b5969}.small{font-size:10px;fill:#4b5969}.end{text-anchor:end}.middle{text-anchor:middle}
path,rect,circle{stroke:#141b23;stroke-width:1.3;fill:none;stroke-linejoin:round}
.cable{stroke:#1f5fa8;stroke-width:3}.linkage{stroke-dasharray:3 3;stroke-width:1}.air{stroke:#1f5fa8;stroke-dasharray:2 5;stroke-width:2;stroke-linecap:round}
.paper{fill:#fff;stroke:none}.unit{fill:#eef3f8}.supply{fill:#f1f7ec}.part{fill:#fff}.joint{fill:#141b23}.caution{fill:#ffd24d}`;

/** Estimates a text's width. The estimate is on the high side, because the reader's fonts are unknown. */
const widthOf = (text: string) =>
  [...text].reduce((sum, letter) => sum + (letter >= '\u1100' ? 12 : /[A-Z_]/.test(letter) ? 8.5 : 6.1), 0);

/** A diagram being drawn. It has three layers: device bodies at the back, then wires, then terminals and text. */
export class Sheet {
  readonly #bodies: Markup[] = [];
  readonly #wires: Markup[] = [];
  readonly #marks: Markup[] = [];

  body([left, top]: Point, [right, bottom]: Point, style: 'unit' | 'supply' = 'unit'): void {
    this.#bodies.push(
      markup`<rect class="${style}" x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" rx="4"/>`,
    );
  }

  wire(points: readonly Point[], style: WireStyle = 'wire'): void {
    const path = points.map(([x, y], index) => `${index ? 'L' : 'M'}${x} ${y}`).join('');
    this.#wires.push(markup`<path class="${style}" d="${path}"/>`);
  }

  across(from: number, to: number, y: number, style: WireStyle = 'wire'): void {
    this.#wires.push(markup`<path class="${style}" d="M${from} ${y}H${to}"/>`);
  }

  down(x: number, from: number, to: number, style: WireStyle = 'wire'): void {
    this.#wires.push(markup`<path class="${style}" d="M${x} ${from}V${to}"/>`);
  }

  /** A box that hides the wire behind it: a coil, a resistor or a fuse. */
  part([x, y]: Point, width: number, height: number): void {
    this.#marks.push(
      markup`<rect class="part" x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}"/>`,
    );
  }

  circle([x, y]: Point, radius: number, style: 'part' | 'joint' = 'part'): void {
    this.#marks.push(markup`<circle class="${style}" cx="${x}" cy="${y}" r="${radius}"/>`);
  }

  /** Draws an SVG path that starts at a point. */
  shape([x, y]: Point, path: string, style: 'wire' | 'caution' = 'wire'): void {
    this.#marks.push(markup`<path class="${style}" d="M${x} ${y}${path}"/>`);
  }

  text([x, y]: Point, words: Content, style: TextStyle = '', anchor: '' | 'middle' | 'end' = ''): void {
    const classes = `${style} ${anchor}`.trim();
    this.#marks.push(markup`<text x="${x}" y="${y}"${classes && markup` class="${classes}"`}>${words}</text>`);
  }

  /** Draws text that wraps at the page's edge, and returns the baseline for the next line. */
  paragraph([x, y]: Point, words: string, style: TextStyle = ''): number {
    const scale = style === 'title' ? 1.8 : style === 'heading' ? 1.35 : 1;
    const room = (X.back - x) / scale;
    const lines = [''];
    // A word too long for a line, such as a port's path, is broken anywhere.
    for (const piece of words.split(/(?<= )/).flatMap((word) => (widthOf(word) > room ? [...word] : word))) {
      if (widthOf(lines.at(-1) + piece) > room) lines.push('');
      lines[lines.length - 1] += piece;
    }
    const leading = Math.round(16 * scale);
    for (const [index, line] of lines.entries()) this.text([x, y + index * leading], line.trimEnd(), style);
    return y + lines.length * leading;
  }

  toSvg(title: string, height: number): string {
    const shapes = [...this.#bodies, ...this.#wires, ...this.#marks].map((shape) => markup`${shape}\n`);
    return String(markup`<svg xmlns="http://www.w3.org/2000/svg" width="${X.page}" height="${height}" viewBox="0 0 ${X.page} ${height}">
<title>${title}</title>
<style>${STYLE}</style>
<rect class="paper" width="100%" height="100%"/>
${shapes}</svg>
`);
  }
}
