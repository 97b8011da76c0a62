import { type Command, Option } from 'commander';
import { InputError, printable, quoted } from '../../base/errors.js';
import { findSignal, parseSignal, type SignalName } from '../../base/signals/names.js';
import {
  type ChannelMap,
  parseSampleRate,
  parseVolts,
  readChannelMap,
  TIME_UNITS,
  type TimeUnit,
} from '../../judges/captures/channel-map.js';
import type { Trace } from '../../judges/captures/open.js';
import { durationOption, listOption, repeatedOption } from './options.js';

export interface CaptureFlags {
  map?: string;
  channel?: string[];
  invert?: string[];
  sampleRate?: string;
  timeUnit?: TimeUnit;
  timeColumn?: string;
  threshold?: string[];
}

export const TRACE_FORMATS = 'a recorded run, a VCD, a sigrok session, or a CSV from an analyser, oscilloscope or PLC';

export const graceOption = (): Option =>
  new Option('--grace <duration>', "how long someone else's controller may take to react")
    .argParser(durationOption(0, 10_000))
    .default(0, '0ms');

/** Adds the flags that say how to read a capture. Call it after adding the command's own flags. */
export function withCaptureFlags(command: Command): Command {
  return command
    .optionsGroup('For a capture:')
    .option('--map <file>', 'a channel map')
    .option('--channel <signal=channel>', 'the channel that carries a signal, such as ADC=D0; repeatable', listOption)
    .option('--invert <signal>', 'a signal whose channel is low when it is true; repeatable', listOption)
    .option(
      '--threshold <volts>',
      'between off and on, such as 12V, or ATC=2.5V for one signal; repeatable',
      repeatedOption,
    )
    .option('--time-column <name>', 'the column that holds the times, if that is in doubt')
    .option('--sample-rate <rate>', 'for rows with no times, such as 20kHz')
    .addOption(new Option('--time-unit <unit>', 'for times with no unit').choices(Object.keys(TIME_UNITS)));
}

/** Reads the map file, and lets the flags override it. `needs` says which signals the command depends on. */
export function channelMapOf(flags: CaptureFlags, needs: (signal: SignalName) => boolean): ChannelMap {
  const map: ChannelMap = { signals: new Map(), ...(flags.map && readChannelMap(flags.map)), needs };
  const chosen = new Set<SignalName>();
  for (const pair of flags.channel ?? []) {
    const [, left = '', right = ''] = /^([^=]+)=(.+)$/.exec(pair) ?? [];
    if (!left) throw new InputError(`--channel cannot be ${quoted(pair)}`, 'Write SIGNAL=CHANNEL, such as ADC=D0.');
    // Accept CHANNEL=SIGNAL too, because sigrok-cli's own flag uses that order.
    const [name, channel] = !findSignal(left) && findSignal(right) ? [right, left] : [left, right];
    const signal = parseSignal(name);
    if (chosen.has(signal) && map.signals.get(signal)?.channel !== channel.trim())
      throw new InputError(`--channel is given twice for ${signal}`, 'Keep one.');
    chosen.add(signal);
    map.signals.set(signal, { invert: false, ...map.signals.get(signal), channel: channel.trim() });
  }
  for (const name of flags.invert ?? []) {
    const signal = parseSignal(name);
    map.signals.set(signal, { ...map.signals.get(signal), invert: true });
  }
  const thresholds = (flags.threshold ?? []).map((text) => /^(?:(.+)=)?(.*)$/s.exec(text)?.slice(1) ?? []);
  if (new Set(thresholds.map(([name]) => name)).size < thresholds.length) {
    throw new InputError(
      '--threshold is given twice for the same channels',
      'Name the signal of each, as in ATC=2.5V.',
    );
  }
  for (const [name, volts] of thresholds) {
    const [signal, threshold] = [name && parseSignal(name), parseVolts(volts)];
    if (signal) map.signals.set(signal, { invert: false, ...map.signals.get(signal), threshold });
    else map.threshold = threshold;
  }
  map.timeColumn = flags.timeColumn ?? map.timeColumn;
  if (flags.sampleRate) map.sampleRateHz = parseSampleRate(flags.sampleRate);
  map.timeUnit = flags.timeUnit ?? map.timeUnit;
  return map;
}

export function printWarnings({ file, warnings }: Pick<Trace, 'file' | 'warnings'>): void {
  for (const warning of warnings) console.error(`psdctl: ${printable(file)}: ${warning}`);
}
