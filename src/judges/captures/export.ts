import {
  doorOf,
  entriesOf,
  inputNames,
  isInput,
  type Levels,
  MOST_DOORS,
  outputNames,
} from '../../base/signals/names.js';
import type { Trace } from './open.js';
import { formatSignalRows, SIGNAL_CSV_HEADER } from './signal-csv.js';

const MANY_SAMPLES = 10_000_000;
const NOT_REPLAYABLE =
  'the run began with latches, or its settings changed, and inputs alone cannot say so. Give replay the recording itself';

export interface ExportOptions {
  only?: 'inputs' | 'outputs' | undefined;
  /** Times are rounded to this many microseconds, and a shorter pulse may vanish. */
  resolutionUs?: number | undefined;
}

/** The net changes at one time. If a trace starts before 0, all its times are shifted so that it starts at 0. */
interface Instant {
  us: number;
  set: Levels;
}

/** The last instant is the trace's end, and may have no changes. */
async function* instantsOf(
  { batches, header, warnings }: Trace,
  { only, resolutionUs = 1 }: ExportOptions,
): AsyncGenerator<Instant[]> {
  if (only === 'inputs' && header.latched) warnings.push(NOT_REPLAYABLE);
  const levels: Levels = {};
  let origin: number | undefined;
  let open: Instant | undefined;
  const settled = ({ us, set }: Instant): Instant => {
    const changes = Object.fromEntries(entriesOf(set).filter(([name, value]) => levels[name] !== value));
    Object.assign(levels, changes);
    return { us, set: changes };
  };
  for await (const records of batches) {
    const instants: Instant[] = [];
    for (const record of records) {
      if (only === 'inputs' && record.kind === 'settings' && !warnings.includes(NOT_REPLAYABLE))
        warnings.push(NOT_REPLAYABLE);
      origin ??= Math.min(0, record.t);
      const us = Math.round(((record.t - origin) * 1000) / resolutionUs) * resolutionUs;
      if (open?.us !== us) {
        const instant = open && settled(open);
        if (instant && Object.keys(instant.set).length) instants.push(instant);
        open = { us, set: {} };
      }
      if ((record.kind === 'inputs' || record.kind === 'outputs') && record.kind === (only ?? record.kind)) {
        Object.assign(open.set, record.set);
      }
    }
    yield instants;
  }
  if (open) yield [settled(open)];
}

/** A trace's signals as a signal CSV, a piece at a time. */
export async function* exportCsv(trace: Trace, options: ExportOptions = {}): AsyncGenerator<string> {
  let header = SIGNAL_CSV_HEADER;
  for await (const instants of instantsOf(trace, options)) {
    yield header + instants.map(({ us, set }) => formatSignalRows(us / 1000, set)).join('');
    header = '';
  }
  yield header;
}

/** A trace's signals as a Value Change Dump. It is read twice, as a VCD declares everything first. */
export async function* exportVcd(open: () => Promise<Trace>, options: ExportOptions = {}): AsyncGenerator<string> {
  const first = await open();
  const { seen, tickUs, endUs } = await survey(first, options);
  const signals = [...inputNames(MOST_DOORS), ...outputNames(MOST_DOORS)].filter((name) => seen.has(name));
  // The platform's signals come before the doors' own, because some viewers show only a limited number of channels.
  const rank = (name: string) => (doorOf(name) ? 2 : 0) + (isInput(name) ? 0 : 1);
  const codes = new Map(signals.sort((a, b) => rank(a) - rank(b)).map((name, index) => [name, codeFor(index)]));
  yield [
    '$version psdctl $end',
    ...(first.header.rig?.emulated ? ['$comment Emulated: no hardware gave these signals $end'] : []),
    `$timescale ${tickUs === 1000 ? '1 ms' : `${tickUs} us`} $end`,
    '$scope module platform $end',
    ...[...codes].map(([name, code]) => `$var wire 1 ${code} ${name} $end`),
    '$upscope $end',
    '$enddefinitions $end\n',
  ].join('\n');

  const trace = await open();
  if (tickUs < 1000 && endUs / tickUs > MANY_SAMPLES) {
    const millions = Math.round(endUs / tickUs / 1e6);
    trace.warnings.push(`PulseView will make ${millions} million samples of this VCD. For fewer, add --resolution 1ms`);
  }
  let last: Instant | undefined;
  for await (const instants of instantsOf(trace, options)) {
    const changes = (set: Levels) =>
      entriesOf(set).map(([name, value]) => (codes.has(name) ? `${value}${codes.get(name)}\n` : ''));
    yield instants.map(({ us, set }) => `#${Math.round(us / tickUs)}\n${changes(set).join('')}`).join('');
    last = instants.at(-1) ?? last;
  }
  // A viewer shows a change only if some time follows it, so one more tick is added.
  if (last && Object.keys(last.set).length) yield `#${Math.round(last.us / tickUs) + 1}\n`;
}

/**
 * Finds the signals that a VCD must declare, and its tick. Viewers make a sample for every tick, so the longest
 * possible tick is chosen.
 */
async function survey(trace: Trace, options: ExportOptions) {
  const seen = new Set<string>();
  let tickUs = 1000;
  let endUs = Number.NEGATIVE_INFINITY;
  // Fractions of a millisecond mean nothing in a simulation, unless they are all that keeps two changes apart.
  let mayRound = trace.header.time === 'virtual' && !options.resolutionUs;
  for await (const instants of instantsOf(trace, options)) {
    for (const { us, set } of instants) {
      while (us % tickUs > 0) tickUs /= 10;
      mayRound &&= Math.round(us / 1000) > Math.round(endUs / 1000);
      endUs = us;
      // A door's fault inputs are left out if they never rose, because so many flat lines would hide the other signals.
      for (const [name, value] of entriesOf(set))
        if (value || !/^DOOR_(OBSTRUCTED|ISOLATED)/.test(name)) seen.add(name);
    }
  }
  return { seen, tickUs: mayRound ? 1000 : tickUs, endUs };
}

/** Makes a VCD identifier code. It uses only letters, because some readers fail on # and $ in a code. */
function codeFor(index: number): string {
  return (index >= 26 ? codeFor(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}
