import { timeTicks } from './axis.js';
import type { Lane, Waves } from './scope.js';

const [LOW, HIGH, BUSY] = ['▁', '▆', '▒'];
const LABEL_COLUMNS = 14;

export interface TextDiagramOptions {
  /** The total width in characters. The default is 80. */
  columns?: number;
  /** The time that the axis calls 0. */
  zero?: number;
  /** Set this to false to omit the time axis, when a diagram below will draw it. */
  axis?: boolean;
  /** A moment to point at. */
  cursor?: { t: number; label: string };
  /** A stretch of time to bracket. */
  span?: { from: number; to: number; label: string };
}

/** Draws a timing diagram for the terminal, with a line for each signal. Even the shortest pulse is shown. */
export function textDiagram(waves: Waves, options: TextDiagramOptions = {}): string {
  const { from, to, until = to, lanes } = waves;
  const margin = Math.max(LABEL_COLUMNS, ...lanes.map(({ name }) => name.length + 3));
  const width = Math.max(20, (options.columns ?? 80) - margin);
  const columnOf = (t: number) => Math.max(0, Math.min(width - 1, Math.floor(((t - from) / (to - from || 1)) * width)));
  const lines = lanes.map((lane) => `  ${lane.name}`.padEnd(margin) + waveOf(lane, columnOf(until) + 1, columnOf));
  const below = (row: string) => lines.push(' '.repeat(margin) + row);
  const { cursor, span } = options;
  if (cursor) below(labelled(columnOf(cursor.t), '↑', cursor.label, width));
  if (span) {
    const [start, end] = [columnOf(span.from), columnOf(span.to)];
    const room = end - start - 1;
    const spare = room - span.label.length - 2;
    if (spare >= 2) {
      const [left, right] = ['─'.repeat(Math.floor(spare / 2)), '─'.repeat(Math.ceil(spare / 2))];
      below(`${' '.repeat(start)}└${left} ${span.label} ${right}┘`);
    } else below(labelled(start, room < 0 ? '↑' : `└${'─'.repeat(room)}┘`, span.label, width));
  }
  if (options.axis ?? true) {
    const rule = Array<string>(width).fill('─');
    let labels = '';
    for (const { t, label } of timeTicks(from, to, width / 9, options.zero)) {
      const column = columnOf(t);
      rule[column] = '┬';
      if ((!labels || column > labels.length) && column + label.length <= width) labels = labels.padEnd(column) + label;
    }
    below(rule.join(''));
    below(labels);
  }
  return lines.map((line) => line.trimEnd()).join('\n');
}

function waveOf({ edges }: Lane, width: number, columnOf: (t: number) => number): string {
  const cells = Array<string>(width).fill(' ');
  let previous = -1;
  for (const [index, [t, value]] of edges.entries()) {
    const column = columnOf(t);
    cells.fill(value ? HIGH : LOW, column);
    if (column === previous && index > 1) cells[column] = BUSY;
    previous = column;
  }
  return cells.join('');
}

/** The label goes to the left of its mark when there is no room on the right. */
function labelled(column: number, mark: string, label: string, width: number): string {
  if (column + mark.length + label.length < width) return `${' '.repeat(column)}${mark} ${label}`;
  return `${`${label} `.padStart(column)}${mark}`;
}
