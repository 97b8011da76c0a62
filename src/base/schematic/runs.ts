import { familyOf } from '../signals/names.js';
import { cautionNumbers, type Marks } from './hardware.js';
import type { Point, Sheet } from './sheet.js';
import type { Terminal } from './terminals.js';

/** One line of text that replaces the middle of a run of doors that are wired alike on neighbouring terminals. */
interface Fold {
  circuit: 'fold';
  words: string;
}

/** A run with fewer terminals than this is drawn in full. */
const LEAST_FOLDED = 9;

const doorIn = ({ signal }: Terminal) => Number(/\d+/.exec(signal)?.[0]);

/** Shortens each long run to its first two terminals, a fold, and its last terminal. */
export function folded<Row extends Terminal>(terminals: readonly Row[], marks: Marks): (Row | Fold)[] {
  const likeness = ({ signal, terminal: _, marking: __, position: ___, ...circuit }: Terminal) =>
    JSON.stringify([familyOf(signal), circuit, marks.proved.has(signal), cautionNumbers(marks, signal)]);
  const follows = (a: Row, b: Row) =>
    b.position === a.position + 1 && doorIn(b) === doorIn(a) + 1 && likeness(a) === likeness(b);
  const runs: Row[][] = [];
  for (const terminal of terminals) {
    const last = runs.at(-1)?.at(-1);
    if (last && follows(last, terminal)) runs.at(-1)?.push(terminal);
    else runs.push([terminal]);
  }
  return runs.flatMap((run): (Row | Fold)[] => {
    const [first, last] = [run[2], run.at(-2)];
    if (run.length < LEAST_FOLDED || !first || !last) return run;
    const words = `Doors ${doorIn(first)} to ${doorIn(last)} alike, in order`;
    return [...run.slice(0, 2), { circuit: 'fold', words }, ...run.slice(-1)];
  });
}

export function drawFold(sheet: Sheet, [x, y]: Point, { words }: Fold): void {
  for (const down of [-11, -6, -1]) sheet.circle([x, y + down], 0.6, 'joint');
  sheet.text([x + 14, y - 2], words, 'note');
}
