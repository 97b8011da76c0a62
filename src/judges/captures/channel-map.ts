import { z } from 'zod';
import { InputError, type Place, quoted } from '../../base/errors.js';
import { parsedBy } from '../../base/files/schema.js';
import { readYaml } from '../../base/files/yaml.js';
import { parseSignal, type SignalName } from '../../base/signals/names.js';

/** Milliseconds in each unit that a capture may count time in. */
export const TIME_UNITS = { s: 1000, ms: 1, us: 1e-3, ns: 1e-6 } as const;
export type TimeUnit = keyof typeof TIME_UNITS;

/** How to read a capture from an analyser, an oscilloscope, a simulator or a PLC. */
export interface ChannelMap {
  signals: Map<
    SignalName,
    { channel?: string | undefined; invert: boolean; threshold?: number | undefined; place?: Place }
  >;
  sampleRateHz?: number | undefined;
  timeUnit?: TimeUnit | undefined;
  timeColumn?: string | undefined;
  /** The threshold in volts, for each signal that has no threshold of its own. */
  threshold?: number | undefined;
  /** Whether the command needs a signal. A fault in any other channel is only a warning. By default all are needed. */
  needs?: (signal: SignalName) => boolean;
}

export function parseVolts(written: unknown): number {
  const [, number = '', milli] = /^([+-]?\d+(?:[.,]\d{1,2}|\.\d+)?)\s*(m?)v$/i.exec(String(written).trim()) ?? [];
  const volts = Number(number.replace(',', '.')) / (milli ? 1000 : 1);
  if (number && volts) return volts;
  throw new InputError(
    `${quoted(written)} is not a threshold`,
    'Give a voltage half way between off and on, such as 12V.',
  );
}

export function parseSampleRate(written: unknown): number {
  const [, number, prefix = ''] = /^(\d+(?:\.\d+)?)\s*([kmg]?)hz$/i.exec(String(written).trim()) ?? [];
  const hertz = Number(number) * 1000 ** ['', 'k', 'm', 'g'].indexOf(prefix.toLowerCase());
  if (hertz > 0 && Number.isFinite(hertz)) return hertz;
  throw new InputError(`${quoted(written)} is not a sample rate`, 'Write it with its unit: 500Hz, 20kHz, 1MHz.');
}

const channel = z.string().min(1);
const threshold = z.string().transform(parsedBy(parseVolts)).optional().describe('Such as 12V');

export const channelMapSchema = z.strictObject({
  version: z.literal(1),
  sampleRate: z.string().transform(parsedBy(parseSampleRate)).optional(),
  timeUnit: z.enum(Object.keys(TIME_UNITS) as TimeUnit[]).optional(),
  timeColumn: channel.optional(),
  threshold,
  signals: z.record(
    z.string(),
    z.union([channel, z.strictObject({ channel: channel.optional(), invert: z.boolean().default(false), threshold })]),
  ),
});

export function readChannelMap(file: string): ChannelMap {
  const { value, at } = readYaml(file, channelMapSchema);
  const signals: ChannelMap['signals'] = new Map();
  for (const [name, source] of Object.entries(value.signals)) {
    const place = at('signals', name);
    const wire = typeof source === 'string' ? { channel: source, invert: false } : source;
    signals.set(parseSignal(name, undefined, place), { ...wire, place });
  }
  const { sampleRate: sampleRateHz, timeUnit, timeColumn, threshold } = value;
  return { signals, sampleRateHz, timeUnit, timeColumn, threshold };
}
