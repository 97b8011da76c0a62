import { scaleLinear } from 'd3-scale';
import { type Content, type Markup, markup } from '../../base/files/markup.js';
import { formatMs } from '../../base/time/duration.js';
import { timeTicks } from '../../base/waves/axis.js';
import { counted } from '../../base/words.js';
import { type Breakdown, SHARES, type Share } from '../../judges/latency/measure.js';
import { breakdownInWords, SHARE_NAMES } from '../../judges/latency/share-words.js';
import type { Summary } from '../../judges/latency/summary.js';

const BINS = 40;

export const shareKey = (share: Share): Markup => markup`<i class="key share-${share}"></i>${SHARE_NAMES[share]}`;

/** A breakdown as one bar, on a scale where `fullMs` is the whole width. */
export function breakdownBar(breakdown: Breakdown, fullMs: number): Markup {
  const parts = SHARES.filter((share) => breakdown[share]).map(
    (share) =>
      markup`<i class="share-${share}" style="width:${(breakdown[share] / fullMs) * 100}%" title="${SHARE_NAMES[share]}"></i>`,
  );
  return markup`<div class="bar" role="img" aria-label="${breakdownInWords(breakdown)}">${parts}</div>`;
}

/** Draws a histogram of the stops' times. A bin that has only one stop is still tall enough to see. */
export function histogram(values: readonly number[], { min, max, p50, count }: Summary): Markup {
  if (min === max) {
    return markup`<p class="muted">${count === 1 ? 'The one stop' : `All ${counted(count, 'stop')}`} took ${formatMs(min)}.</p>`;
  }
  const x = scaleLinear([min, max], [0, 100]).nice(4);
  const [from = min, to = max] = x.domain();
  const bins = Array<number>(BINS).fill(0);
  for (const value of values) {
    const bin = Math.min(BINS - 1, Math.floor((x(value) * BINS) / 100));
    bins[bin] = (bins[bin] ?? 0) + 1;
  }
  const tallest = Math.max(...bins);
  const [top, base] = [20, 110];
  const bars = bins.map((stops, bin) => {
    const height = Math.max(2, (stops / tallest) * (base - top));
    const [left, width] = [(bin * 100) / BINS, 100 / BINS];
    return (
      stops > 0 &&
      markup`<rect x="${left}%" width="${width * 0.9}%" y="${base - height}" height="${height}"><title>${counted(stops, 'stop')} from ${formatMs(x.invert(left))}</title></rect>`
    );
  });
  const ticks = timeTicks(from, to, 4).map(
    ({ t, label }) => markup`<line x1="${x(t)}%" x2="${x(t)}%" y1="${base}" y2="${base + 4}"/>
<text x="${x(t)}%" y="${base + 18}" text-anchor="middle">${label}</text>`,
  );
  return markup`<svg class="histogram" height="${base + 24}" role="img" aria-label="${counted(count, 'stop')}, from ${formatMs(min)} to ${formatMs(max)}">
<line x2="100%" y1="${top}" y2="${top}"/><line x2="100%" y1="${base}" y2="${base}"/>${ticks}${bars}
<text x="-8" y="${top + 4}" text-anchor="end">${tallest}</text><text x="-8" y="${base}" text-anchor="end">0</text>
<line class="median" x1="${x(p50)}%" x2="${x(p50)}%" y1="${top - 5}" y2="${base}"/>
<text x="${x(p50)}%" y="${top - 9}" text-anchor="middle">p50</text></svg>`;
}

/** `numeric` lists the indexes of the columns that hold numbers. */
export function table(heads: readonly string[], rows: readonly Content[][], numeric: readonly number[] = []): Markup {
  const align = (column: number) => numeric.includes(column) && markup` class="number"`;
  return markup`<div class="scroll"><table>
<thead><tr>${heads.map((head, column) => markup`<th${align(column)}>${head}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map((cell, column) => markup`<td${align(column)}>${cell}</td>`)}</tr>\n`)}</tbody>
</table></div>`;
}
