import { printable } from '../../base/errors.js';
import { entriesOf, type Levels } from '../../base/signals/names.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import type { TraceRecord } from '../../base/trace/records.js';
import { capitalised, doorsAre } from '../../base/words.js';
import type { StopMeasure } from '../../judges/latency/measure.js';
import { atPinsWords } from '../../judges/latency/pins.js';

export const seconds = (ms: number): string => `${(ms / 1000).toFixed(3)} s`;

/** Formats one line of the log. The text is made printable, because it may come from a user or a device. */
export const logLine = (t: number, topic: string, text: string): string =>
  `${seconds(t).padStart(11)}  ${topic.padEnd(7)} ${printable(text, 1500)}`;

export function stopLine({ atcAt, stop, closeToAtcMs, atPinsMs, lastDoors }: StopMeasure, emulated = false): string {
  const pins = atPinsMs
    ? `, and ${seconds(atPinsMs.min)} to ${seconds(atPinsMs.max)} ${atPinsWords(atPinsMs.to === 'relay')}`
    : '';
  const last = lastDoors.length ? `. ${capitalised(doorsAre(lastDoors))} the last to lock` : '';
  return logLine(
    atcAt,
    'stop',
    `${stop}: close-to-ATC ${seconds(closeToAtcMs)}${pins}${emulated ? ' (emulated)' : ''}${last}`,
  );
}

/** The line for a record, if it is one that a person wants to read. */
export function recordLine(record: TraceRecord): string | undefined {
  const words = wordsFor(record);
  return words && logLine(record.t, ...words);
}

function wordsFor(record: TraceRecord): [topic: string, text: string] | undefined {
  switch (record.kind) {
    case 'inputs':
      return ['in', levelsText(record.set)];
    case 'outputs':
      return ['out', levelsText(record.set)];
    case 'alarm':
      return record.text === null ? ['cleared', record.id] : ['ALARM', record.text];
    case 'withheld':
      return record.reasons.length ? ['no code', [record.reasons.join('; '), ...record.advice].join('. ')] : undefined;
    case 'link':
      return record.up ? ['link', `${record.name} is up`] : undefined;
    case 'control': {
      const what = [record.control, record.value].filter((word) => word !== undefined).join(' ');
      return ['control', `${what}, from ${record.by}${record.refused ? `: refused, ${record.refused}` : ''}`];
    }
    case 'button':
      return ['driver', `presses ${record.button}`];
    case 'train':
      return record.number === null ? undefined : ['train', `${record.number} is berthed`];
    case 'note':
      return ['note', record.text];
    default:
      return undefined;
  }
}

function levelsText(set: Levels<string>): string {
  return [0, 1]
    .flatMap((value) => {
      const signals = entriesOf(set).flatMap(([signal, each]) => (each === value ? [signal] : []));
      return signals.length
        ? formatSignalRanges(signals)
            .split(', ')
            .map((name) => `${name}=${value}`)
        : [];
    })
    .join(' ');
}
