import { InputError, quoted } from '../../base/errors.js';
import type { Lines } from '../../base/files/decode.js';
import { type Row, streamTable, type TableShape } from '../../base/files/table.js';
import {
  type Bit,
  entriesOf,
  type InputName,
  isInput,
  type Levels,
  MOST_DOORS,
  type OutputName,
  parseSignal,
  type SignalName,
} from '../../base/signals/names.js';
import { roundToMicrosecond } from '../../base/time/duration.js';
import { backwards } from './capture.js';
import type { ChannelMap } from './channel-map.js';
import { clockFor, isTimeColumn, type RowClock } from './times.js';

const SIGNAL_CSV: TableShape = {
  columns: ['signal', 'value'],
  mend: 'Start the table with the line: time_ms,signal,value',
};

export const SIGNAL_CSV_HEADER = 'time_ms,signal,value\n';

/** One row, with its line end, for each signal in `set`. */
export function formatSignalRows(t: number, set: Levels<string>): string {
  const time = roundToMicrosecond(t);
  return entriesOf(set).reduce((rows, [signal, value]) => `${rows}${time},${signal},${value}\n`, '');
}

/** The rows that have the same time, and so apply together. `inputs` or `outputs` is absent if no row sets one. */
export interface SignalStep {
  t: number;
  /** The line of its first row. */
  line: number;
  inputs?: Levels<InputName>;
  outputs?: Levels<OutputName>;
}

/** Reads a signal CSV of any length, a batch of steps at a time. A door number over `doors` is an error. */
export async function* readSignalCsv(
  file: string,
  doors = MOST_DOORS,
  source?: AsyncIterable<Lines>,
  map: Omit<ChannelMap, 'signals'> = {},
  warn: (text: string) => void = () => {},
): AsyncGenerator<SignalStep[]> {
  const spellings = new Map<string, SignalName>();
  let step: SignalStep | undefined;
  let timeOf: RowClock | undefined;
  for await (const rows of streamTable(file, SIGNAL_CSV, source)) {
    const steps: SignalStep[] = [];
    for (const row of rows) {
      timeOf ??= clockOf(row, map, warn);
      const t = timeOf(row);
      if (t < 0) throw new InputError(`the time cannot be ${t} ms`, 'Count time from 0.', row.place);
      if (step && t < step.t) throw backwards(step.t, t, row.place);
      if (step?.t !== t) {
        if (step) steps.push(step);
        step = { t, line: row.line };
      }
      const written = row.text('signal');
      const signal = spellings.get(written) ?? parseSignal(written.normalize('NFKC'), doors, row.place);
      spellings.set(written, signal);
      const text = row.text('value');
      const value = bitOf(text);
      if (value === undefined)
        throw new InputError(
          text ? `${signal} cannot be ${quoted(text)}` : `${signal} has no value`,
          'Give 0 or 1.',
          row.place,
        );
      const side = isInput(signal) ? 'inputs' : 'outputs';
      const set: Levels = step[side] ?? {};
      if (set[signal] === 1 - value) {
        const mend = 'Rows of one time apply together. Remove one, or give it a later time.';
        throw new InputError(`${signal} is both 0 and 1 at ${t} ms`, mend, row.place);
      }
      set[signal] = value;
      step[side] = set;
    }
    if (steps.length) yield steps;
  }
  if (step) yield [step];
}

function clockOf(first: Row, map: Omit<ChannelMap, 'signals'>, warn: (text: string) => void): RowClock {
  const { header } = first;
  if (!header.names.some((name) => isTimeColumn(name, map))) {
    throw new InputError('the header has no column "time_ms"', SIGNAL_CSV.mend ?? '', header.place);
  }
  return clockFor(
    [first],
    SIGNAL_CSV.columns.map((column) => header.indexOf(column)),
    map,
    {},
    warn,
  );
}

/** A cell's logic level, if it is one. */
export function bitOf(text: string): Bit | undefined {
  if (text === '0') return 0;
  if (text === '1') return 1;
  const word = text.normalize('NFKC');
  if (/^(false|off|0([.,]0+)?(e[+-]?0+)?)$/i.test(word)) return 0;
  return /^(true|on|1([.,]00?|[.,]0{4,})?(e[+-]?0+)?)$/i.test(word) ? 1 : undefined;
}
