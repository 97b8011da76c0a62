import { InputError, printable, quoted } from '../../base/errors.js';
import type { Lines } from '../../base/files/decode.js';
import { columnKey, type Row, streamTable } from '../../base/files/table.js';
import type { TraceRecord } from '../../base/trace/records.js';
import { Capture } from './capture.js';
import type { ChannelMap } from './channel-map.js';
import { channelNamed, isProbed, type Probe, probesFor } from './probes.js';
import { bitOf } from './signal-csv.js';
import { clockFor, isTimeColumn, msIn, type RowClock, type TimeFacts } from './times.js';

const VOLTS: Record<string, number> = { v: 1, volt: 1, volts: 1, mv: 0.001 };
/** This many rows are enough to tell a column of times from a channel. */
const FIRST_ROWS = 20;

export interface ColumnOptions {
  map: ChannelMap;
  facts: TimeFacts;
  /** The cells of each of the file's first lines. */
  head: string[][];
  warn(text: string): void;
  /** Called when ADC and ATC rise in the same row. `ms` is the time since the row before. */
  onSameRowRise(ms: number): void;
}

/** Reads a CSV with a column for each channel, and a row for each sample or each change. */
export async function* readColumnCsv(
  file: string,
  source: AsyncIterable<Lines>,
  options: ColumnOptions,
): AsyncGenerator<TraceRecord[]> {
  const { map, head, warn } = options;
  type Sign = (names: readonly string[]) => boolean;
  const hasTime: Sign = (names) => names.some((name) => isTimeColumn(name, map));
  const hasProbe: Sign = (names) => names.some((name) => isProbed(name, map));
  const hasBoth: Sign = (names) => hasTime(names) && hasProbe(names);
  const isAnalysers: Sign = (names) =>
    names.some((name) => /^(logic|(d|ch|channel)\d+v?|channel[a-h])$/.test(columnKey(name)));
  // The header is found by the strictest test that any line passes, so that a title line is not mistaken for it.
  const isSign = [hasBoth, hasProbe, isAnalysers].find((sign) => head.some(sign)) ?? hasTime;
  const shape = {
    columns: [],
    isHeader: (names: readonly string[]) => names.length > 1 && isSign(names),
    mend: 'Give a recorded trace, a VCD, a CSV of time_ms,signal,value, or a CSV with a column for each channel.',
  };

  const capture = new Capture(file, warn);
  let reader: RowReader | undefined;
  const waiting: Row[] = [];
  const flush = () => {
    const [first] = waiting;
    const units = !reader && first && isUnits(first) ? waiting.shift()?.cells : undefined;
    if (waiting[0]) reader ??= new RowReader(capture, [waiting[0], ...waiting.slice(1, FIRST_ROWS)], units, options);
    for (const row of waiting.splice(0)) reader?.read(row);
  };
  for await (const rows of streamTable(file, shape, source)) {
    // TwinCAT and Siemens mark the end of their data.
    waiting.push(...rows.filter(({ cells }) => cells[0] !== 'EOF' && cells[0] !== '//END'));
    if (reader || waiting.length > FIRST_ROWS) flush();
    yield capture.take();
  }
  flush();
  yield capture.end(reader?.probes ?? []);
}

const isUnits = ({ cells, header }: Row) =>
  cells.some((cell) => msIn(cell) || Object.hasOwn(VOLTS, columnKey(cell))) &&
  cells.every((cell, column) => !/\d/.test(cell) || /^(Start|Increment)$/.test(header.names[column] ?? ''));

class RowReader {
  readonly probes: Probe[];
  readonly #timeOf: RowClock;
  /** For each column that is known to hold a voltage, the factor that turns its numbers into volts. */
  readonly #volts = new Map<Probe, number>();
  readonly #wasLogic = new Set<Probe>();
  readonly #onSameRowRise: ColumnOptions['onSameRowRise'];
  #lastT: number | undefined;

  constructor(
    private readonly capture: Capture,
    rows: [Row, ...Row[]],
    units: readonly string[] | undefined,
    { map, facts, warn, onSameRowRise }: ColumnOptions,
  ) {
    this.#onSameRowRise = onSameRowRise;
    const { header } = rows[0];
    const { names, place } = header;
    const isWire = (name: string, column: number) =>
      name && !isTimeColumn(name, map) && !msIn(units?.[column]) && !/^(Start|Increment|SeqNo)$|=/.test(name);
    const wires = names.flatMap((name, column) => (isWire(name, column) ? channelNamed(name, String(column)) : []));
    this.probes = probesFor(wires, map, place, warn);
    for (const probe of this.probes) {
      const column = Number(probe.channel.id);
      const scale = VOLTS[columnKey(units?.[column] ?? /[[(](\w+)[\])]$/.exec(names[column] ?? '')?.[1] ?? '')];
      const isLogic = rows.every((row) => /^([01x]|[a-z]{2,})$/i.test(row.text(column)));
      if (probe.threshold !== undefined && (scale || !isLogic)) this.#volts.set(probe, scale ?? 1);
    }
    const carrying = this.probes.map(({ channel }) => Number(channel.id));
    this.#timeOf = clockFor(rows, carrying, map, { ...scopeFacts(rows[0], units), ...facts, units }, warn);
  }

  read(row: Row): void {
    const t = this.#timeOf(row);
    this.capture.moveTo(t, row.line);
    let risen = 0;
    for (const probe of this.probes) {
      const before = probe.level;
      this.#readCell(row, probe);
      if (before === 0 && probe.level && (probe.signal === 'ADC' || probe.signal === 'ATC')) risen++;
      if (t === this.#lastT && probe.level !== before) {
        const mend = 'Export it with finer times. With sigrok, give the .sr file itself, or leave out time=true.';
        this.capture.refuse(probe, new InputError(`${probe.signal} is both 0 and 1 at ${t} ms`, mend, row.place));
      }
    }
    if (risen > 1) this.#onSameRowRise(t - (this.#lastT ?? t));
    this.#lastT = t;
  }

  #readCell(row: Row, probe: Probe): void {
    const column = Number(probe.channel.id);
    const text = row.text(column);
    const scale = this.#volts.get(probe);
    // One file may have some channels in volts, and others in logic levels.
    const bit = scale || (probe.threshold !== undefined && /[.,e]\d/i.test(text)) ? undefined : bitOf(text);
    if (bit) this.#wasLogic.add(probe);
    // An oscilloscope leaves a cell empty where that channel's memory ends.
    if (bit !== undefined || /^x$/i.test(text) || (scale && !text)) this.capture.set(probe, bit, row.line);
    else if (/^[+-]?([\d.,]+(e[+-]?\d+)?|∞|inf(inity)?)$/i.test(text)) {
      if (!scale && probe.threshold !== undefined) {
        const mend = 'Put (V) after its name in the header.';
        if (this.#wasLogic.has(probe))
          this.capture.refuse(
            probe,
            new InputError(`${probe.signal} read as 0 and 1 up to here, and now as volts`, mend, row.place),
          );
        this.#volts.set(probe, 1);
      }
      const count = /\d/.test(text) ? row.number(column) : (text.startsWith('-') ? -1 : 1) * Number.POSITIVE_INFINITY;
      this.capture.setVolts(probe, count * (scale ?? 1), row.line);
    } else {
      const name = printable(probe.channel.name, 60);
      this.capture.refuse(
        probe,
        new InputError(text ? `${name} cannot be ${quoted(text)}` : `${name} has no value`, 'Give 0 or 1.', row.place),
      );
    }
  }
}

/** Rigol counts samples, and gives their period beside the header. Tektronix gives the unit of time above it. */
function scopeFacts({ header: { names, above } }: Row, units: readonly string[] | undefined): TimeFacts {
  const increment = Number(units?.[names.indexOf('Increment')]);
  const period = Number(/tInc *= *([^\s,]+)/.exec(names.join())?.[1]);
  if (increment > 0) return { msPerCount: increment * 1000 };
  if (period > 0) return { sampleRateHz: 1 / period };
  return { msPerCount: msIn(/^Horizontal Units,(\w+)/m.exec(above.join('\n'))?.[1]) };
}
