// Opens psdctl's own recordings, and captures from logic analysers, oscilloscopes, simulators and PLCs. Every format is
// read into the same trace records, so the judges need not know where a trace came from.

import { statSync } from 'node:fs';
import { InputError } from '../../base/errors.js';
import { type Lines, TruncatedTextError } from '../../base/files/decode.js';
import { columnKey } from '../../base/files/table.js';
import { startOf, streamLines } from '../../base/files/text.js';
import { findSignal, isInput, type Levels } from '../../base/signals/names.js';
import { TRACE_VERSION, type TraceHeader, type TraceListener, type TraceRecord } from '../../base/trace/records.js';
import type { ChannelMap } from './channel-map.js';
import { readColumnCsv } from './column-csv.js';
import { adaptTwinCat, isCodesys, readCodesys } from './plc.js';
import { parseHeader, readRecorded } from './recorded.js';
import { readSignalCsv } from './signal-csv.js';
import { adaptSigrok } from './sigrok.js';
import { readVcd } from './vcd-read.js';

/** This many lines are enough to get past any title and reach the header. */
const HEAD_LINES = 120;
const BARE_HEADER: TraceHeader = { format: 'psdctl-trace', version: TRACE_VERSION, time: 'real' };

export interface Trace {
  file: string;
  format: 'psdctl-trace' | 'signal-csv' | 'column-csv' | 'vcd' | 'sigrok' | 'codesys';
  header: TraceHeader;
  /** The records are read from the file as they are asked for. They can be read only once. */
  batches: AsyncIterable<TraceRecord[]>;
  /** What the user should be told, such as that the file was cut off. The list is complete after the last batch. */
  warnings: string[];
  /**
   * If ADC and ATC rose in the same row, the true time between them is unknown, but is less than the gap since the row
   * before. This is the widest such gap.
   */
  sameRowGapMs?: number;
}

/** Opens a trace in any format. The format is recognised from the file's content. */
export async function openTrace(file: string, map: ChannelMap = { signals: new Map() }): Promise<Trace> {
  const warnings: string[] = [];
  const warn = (text: string) => void warnings.push(text);
  const opened = (format: Trace['format'], batches: Trace['batches'], header = BARE_HEADER): Trace => {
    if (map.signals.size && (format === 'psdctl-trace' || format === 'signal-csv')) {
      warn('it names its own signals, so the channel map was not used');
    }
    return { file, format, header, batches, warnings };
  };

  if (isZip(file)) return opened('sigrok', (await import('./session.js')).readSession(file, map, warn));
  const { head, fault, source } = await peek(file);
  const [firstLine = fault instanceof TruncatedTextError ? fault.remains : '', ...rest] = head.filter((line) =>
    line.trim(),
  );
  if (fault && !(fault instanceof TruncatedTextError) && !firstLine) throw fault;
  // Only a recording can be empty for a good reason: the power failed as it began.
  if (!firstLine && /\.(csv|tsv|txt|vcd)$/i.test(file)) {
    throw fault ?? new InputError('the file is empty', 'Export it again.', { file });
  }
  if (!firstLine || firstLine.trimStart().startsWith('{')) {
    const line = head.indexOf(firstLine) + 1;
    const header = parseHeader(firstLine, { file, line });
    if (header?.rig?.emulated) warn('it is of an emulated rig, so says nothing of real hardware');
    if (header) return opened('psdctl-trace', readRecorded(file, source, line, warn), header);
    if (rest.length) {
      throw new InputError('its first line is not a trace header', 'Give a trace as it was recorded.', { file, line });
    }
    warn(firstLine ? 'the trace is cut off inside its header, so has no records' : 'the file is empty');
    return opened('psdctl-trace', (async function* () {})());
  }
  if (head.some((line) => /^\s*\$(date|version|timescale|scope|var|comment)(\s|$)/.test(line))) {
    return opened('vcd', readVcd(file, source, map, warn));
  }
  if (isCodesys(head)) return opened('codesys', readCodesys(file, source, map, warn));
  const facts = adaptSigrok(head, file) ?? adaptTwinCat(head) ?? {};
  const cells = head
    .filter((line) => !/^(#|; )/.test(line))
    .map((line) => line.split(/[,;\t|]/).map((cell) => cell.trim()));
  const lacksHeader = findSignal(/^[\d.]+[,;\t] *(\w+)[,;\t] *[01]\s*$/.exec(firstLine)?.[1] ?? '');
  if (lacksHeader || cells.some((row) => row.length > 1 && row.map(columnKey).includes('signal'))) {
    return opened('signal-csv', readSignalRecords(file, source, map, warn));
  }
  const onSameRowRise = (ms: number) => {
    trace.sameRowGapMs = Math.max(trace.sameRowGapMs ?? 0, ms);
  };
  const trace = opened('column-csv', readColumnCsv(file, source, { map, facts, head: cells, warn, onSameRowRise }));
  return trace;
}

/** Gives every record to each listener in turn. */
export async function playTrace({ batches }: Trace, ...listeners: TraceListener[]): Promise<void> {
  for await (const records of batches) {
    for (const record of records) for (const listener of listeners) listener(record);
  }
}

const isZip = (file: string) => startOf(file).startsWith('PK\x03\x04');

/** Reads the file's first lines. The `source` that it returns includes them again, as a pipe cannot be read twice. */
async function peek(file: string): Promise<{ head: string[]; fault: unknown; source: AsyncIterable<Lines> }> {
  const stream = streamLines(file);
  const head: string[] = [];
  let fault: unknown;
  try {
    for (let bytes = 0; head.length < HEAD_LINES && bytes < 2 ** 22; ) {
      const { done, value } = await stream.next();
      if (done) break;
      for (const line of value.lines) {
        head.push(line);
        bytes += line.length;
      }
    }
  } catch (error) {
    fault = error;
  }
  const afterHead = head.splice(HEAD_LINES);
  async function* source(): AsyncGenerator<Lines> {
    try {
      yield { first: 1, lines: head.concat(afterHead) };
      if (fault) throw fault;
      yield* stream;
    } finally {
      await stream.return(undefined);
    }
  }
  return { head, fault, source: source() };
}

/** In a signal CSV a signal is 0 until its first row, so the first records have every signal that the file names. */
async function* readSignalRecords(
  file: string,
  source: AsyncIterable<Lines>,
  map: ChannelMap,
  warn: (text: string) => void,
): AsyncGenerator<TraceRecord[]> {
  let start: { inputs: Levels; outputs: Levels } | undefined = { inputs: {}, outputs: {} };
  // A pipe cannot be read twice, so there a signal is unknown until its first row.
  for await (const { lines } of statSync(file).isFile() ? streamLines(file) : []) {
    const rows = lines.filter((line) => !/^\s*#/.test(line)).join('\n');
    for (const word of new Set(rows.match(/(?<=^|[,;\t|])[ "]*[a-z]\w+[ "]*(?=$|[,;\t|])/gim))) {
      const signal = findSignal(word.replaceAll('"', ''));
      if (signal) start[isInput(signal) ? 'inputs' : 'outputs'][signal] = 0;
    }
  }
  for await (const steps of readSignalCsv(file, undefined, source, map, warn)) {
    const records: TraceRecord[] = [];
    for (const step of steps) {
      for (const kind of ['inputs', 'outputs'] as const) {
        const set = start ? { ...start[kind], ...step[kind] } : step[kind];
        if (set) records.push({ t: step.t, kind, set });
      }
      start = undefined;
    }
    yield records;
  }
}
