import { InputError, quoted } from '../../base/errors.js';
import { splitRow } from '../../base/files/csv.js';
import type { Lines } from '../../base/files/decode.js';
import type { TraceRecord } from '../../base/trace/records.js';
import { Capture } from './capture.js';
import { type ChannelMap, TIME_UNITS } from './channel-map.js';
import { channelNamed, isProbed, probesFor } from './probes.js';
import { bitOf } from './signal-csv.js';
import type { TimeFacts } from './times.js';

/** A time above this is a Windows file time, which counts 100 ns steps from 1601. No count of ms is so large. */
const FILE_TIME = 1e16;

/**
 * TwinCAT Scope names its channels in a row that starts with "Name", with other facts between that and the data. This
 * rewrites `head`, the file's first lines, to have an ordinary header, and keeps every line's number.
 */
export function adaptTwinCat(head: string[]): TimeFacts | undefined {
  const data = head.findIndex((line) => /^-?\d/.test(line));
  const named = head.slice(0, data).findLastIndex((line) => /^Name[\t,;]/.test(line));
  if (
    data < 0 ||
    named < 0 ||
    !head.some((line) => /^(Start(Record|time of export)|SampleTime\[ms\]|SymbolName)\W/.test(line))
  )
    return undefined;
  const delimiter = head[named]?.charAt('Name'.length) ?? '\t';
  const names = (splitRow(head[named] ?? '', delimiter) ?? []).map((name) =>
    name === 'Name' ? 'Time' : `"${name.replaceAll('"', '')}"`,
  );
  head.fill('', 0, data);
  head[named] = names.join(delimiter);
  return { msPerCount: Number.parseFloat(head[data] ?? '') > FILE_TIME ? 1e-4 : 1 };
}

export const isCodesys = (head: readonly string[]): boolean =>
  head.some((line) => /^(\[key\]; *\[value\]|0\.Variable;)/.test(line));

const MOST_CHANGES = 1_000_000;
/** The bits of a trace's Flags that give its unit of time. */
const FLAGS: Record<number, number> = { 16: TIME_UNITS.ms, 32: TIME_UNITS.us };

/**
 * Reads a CODESYS trace. CODESYS writes all the samples of one variable before the next variable. So the changes are
 * kept in memory and sorted by time. Samples that repeat a value are not kept.
 */
export async function* readCodesys(
  file: string,
  source: AsyncIterable<Lines>,
  map: ChannelMap,
  warn: (text: string) => void,
): AsyncGenerator<TraceRecord[]> {
  const variables: { name: string; probed: boolean; last?: string }[] = [];
  const changes: [count: number, variable: number, value: string, line: number][] = [];
  let msPerCount: number | undefined = map.timeUnit && TIME_UNITS[map.timeUnit];
  let end = Number.NEGATIVE_INFINITY;
  for await (const { first, lines } of source) {
    for (const [offset, text] of lines.entries()) {
      const [key = '', cell = '', value = ''] = text.split(';').map((each) => each.trim());
      const place = { file, line: first + offset };
      const variable = variables.at(-1);
      if (key === 'Flags') msPerCount = FLAGS[Number(cell) & 48] ?? msPerCount;
      else if (/^\d+\.Variable$/.test(key)) variables.push({ name: cell, probed: isProbed(cell, map) });
      else if (!key && cell && variable?.probed) {
        if (!/^\d+$/.test(cell)) throw new InputError(`${quoted(cell)} is not a time`, 'Save the trace again.', place);
        end = Math.max(end, Number(cell));
        if (
          value !== variable.last &&
          changes.push([Number(cell), variables.length - 1, value, place.line]) > MOST_CHANGES
        ) {
          throw new InputError(`the trace has over ${MOST_CHANGES} changes`, 'Save a shorter one.', place);
        }
        variable.last = value;
      }
    }
  }
  if (!msPerCount)
    throw new InputError(
      'the trace gives no unit of time',
      "Give --time-unit ms or us, as the trace's configuration has it.",
      { file },
    );
  const probes = probesFor(
    variables.map(({ name }, index) => channelNamed(name, String(index))),
    map,
    { file },
    warn,
  );
  const capture = new Capture(file, warn);
  for (const [count, variable, value, line] of changes.sort(([a], [b]) => a - b)) {
    capture.moveTo(count * msPerCount, line);
    for (const probe of probes.filter(({ channel }) => channel.id === String(variable))) {
      const bit = bitOf(value);
      if (bit !== undefined) capture.set(probe, bit, line);
      else
        capture.refuse(
          probe,
          new InputError(`${probe.signal} cannot be ${quoted(value)}`, 'Trace a BOOL.', { file, line }),
        );
    }
  }
  if (changes.length) capture.moveTo(end * msPerCount);
  yield capture.end(probes);
}
