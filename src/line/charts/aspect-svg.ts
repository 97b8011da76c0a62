import { markup } from '../../base/files/markup.js';
import { shortened } from '../present.js';
import type { Line } from '../track.js';
import type { Aspect, AspectChart } from './aspect.js';
import { INK, MUTED, RULE, svgFile } from './common.js';

const LEFT = 110;
const TOP = 58;
const ROW = 30;

export function aspectSvg(line: Line, { blocks, rows }: AspectChart): string {
  const cell = blocks.length > 12 ? 44 : 84;
  const fitted = (text: string) => shortened(text, Math.floor(cell / 7));
  const left = (column: number) => LEFT + column * cell;
  const fillOf = ({ kmh }: Aspect, top = 0) =>
    kmh === null ? INK : kmh === 0 ? '#f6b9b5' : kmh < top ? '#ffe6a3' : '#eaf5ee';
  const caption = (y: number, text: string) =>
    markup`<text x="${LEFT - 10}" y="${y}" text-anchor="end" fill="${MUTED}">${text}</text>`;

  const heading = blocks.map(({ name, lengthM, topKmh }, column) => {
    const x = left(column + 0.5);
    return markup`<text x="${x}" y="14" font-weight="bold">${fitted(name)}</text>
<text x="${x}" y="31" fill="${MUTED}">${Math.round(lengthM)}</text><text x="${x}" y="48" fill="${MUTED}">${topKmh}</text>`;
  });
  const grid = rows.map(({ occupied, aspects }, row) => {
    const y = TOP + row * ROW;
    const cells = aspects.map(
      (shown, column) => markup`<rect x="${left(column)}" y="${y}" width="${cell}" height="${ROW}" stroke="${RULE}"
  fill="${fillOf(shown, blocks[column]?.topKmh)}"/><text x="${left(column + 0.5)}" y="${y + 19}"
  fill="${shown.kmh === null ? '#fff' : INK}">${fitted(shown.aspect)}</text>`,
    );
    return [caption(y + 19, `Train in ${shortened(occupied, 6)}`), cells];
  });
  const key = 'The aspect of each block in km/h, with a train in each block in turn. Trains run to the right.';
  const content = [caption(14, 'Block'), caption(31, 'Length (m)'), caption(48, 'Top speed'), heading, grid];
  return svgFile(`${line.name}: aspect chart`, key, left(blocks.length) + 16, TOP + rows.length * ROW + 16, content);
}
