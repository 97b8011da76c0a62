import { didYouMean, InputError, type Place, printable, quoted } from '../../base/errors.js';
import { columnKey } from '../../base/files/table.js';
import { groupsOf } from '../../base/signals/groups.js';
import {
  type Bit,
  findSignal,
  inputNames,
  MOST_DOORS,
  outputNames,
  type SignalName,
} from '../../base/signals/names.js';
import type { ChannelMap } from './channel-map.js';

/** One wire of a capture. Two with the same `id` are the same wire. */
export interface Channel {
  id: string;
  name: string;
  /** Its name with its scopes, where the format has them. */
  path?: string;
}

/** A channel that carries a signal. */
export interface Probe {
  channel: Channel;
  signal: SignalName;
  invert: boolean;
  /** Whether the command needs this signal. */
  needed: boolean;
  threshold: number | undefined;
  level?: Bit;
  /** The place in the file where the channel last stopped having a level. */
  lostAt?: Place | undefined;
}

const SIGNAL_KEYS = new Map(
  [...inputNames(MOST_DOORS), ...outputNames(MOST_DOORS)].map((name) => [columnKey(name), name]),
);

/** Names such as /ATC and ~ATC are not matched. The mark means "inverted", and the user must say that explicitly. */
const signalNamed = (name: string) =>
  findSignal(name) ?? (/^[a-z]+([ _-][a-z]+)*([ _-]?\d+)?$/i.test(name) ? SIGNAL_KEYS.get(columnKey(name)) : undefined);

/**
 * Makes a channel from a PLC's variable or an oscilloscope's column. The name loses its program, address and unit, so
 * `"Doors".ATC[%Q0.1]` becomes ATC.
 */
export const channelNamed = (path: string, id: string): Channel => ({
  id,
  path,
  name:
    path
      .replaceAll('"', '')
      .replace(/\s*[[(](%[^\])]*|m?V|Volts?|BOOL|)[\])]$/i, '')
      .replace(/^.*\.(?=\D)/, '') || path,
});

const isAskedFor = (wanted: string, { name, path = name }: Channel) =>
  [name, path].map(columnKey).includes(columnKey(wanted));

/** Whether a column of this name would carry a signal. */
export function isProbed(name: string, map: ChannelMap): boolean {
  const column = channelNamed(name, '');
  return (
    SIGNAL_KEYS.has(columnKey(column.name)) ||
    [...map.signals.values()].some(({ channel }) => channel && isAskedFor(channel, column))
  );
}

function listOf(channels: readonly Channel[]): string {
  const names = channels.slice(0, 12).map(({ name }) => printable(name, 30));
  return names.join(', ') + (channels.length > names.length ? ` and ${channels.length - names.length} more` : '');
}

/** The closest spelling wins: a whole path, then a name or the end of a path, then either in any letter case. */
function channelsCalled(wanted: string, channels: Channel[]): Channel[] {
  const spellings: ((channel: Channel) => unknown)[] = [
    ({ path }) => path === wanted,
    ({ name, path }) => name === wanted || path?.endsWith(`.${wanted}`),
    (channel) => isAskedFor(wanted, channel) || channel.path?.toLowerCase().endsWith(`.${wanted.toLowerCase()}`),
  ];
  return spellings.map((same) => channels.filter(same)).find(({ length }) => length) ?? [];
}

/** Pairs channels with signals: as the map says, and otherwise by name. */
export function probesFor(channels: Channel[], map: ChannelMap, place: Place, warn: (text: string) => void): Probe[] {
  const probes: Probe[] = [];
  const clashing = new Set<Channel>();
  const add = (signal: SignalName, candidates: Channel[]) => {
    const [channel] = candidates;
    const rival = candidates.find(({ id }) => id !== channel?.id);
    const { invert = false, threshold = map.threshold } = map.signals.get(signal) ?? {};
    const needed = map.signals.has(signal) || (map.needs?.(signal) ?? true);
    if (channel && !rival) probes.push({ channel, signal, invert, needed, threshold });
    if (!channel || !rival) return;
    const [one, other] = [channel, rival].map(({ name, path }) => printable(path ?? name));
    const problem = `${signal} could be "${one}" or "${other}"`;
    const mend = one === other ? 'Rename one.' : `Choose one, as in --channel ${signal}=${one}.`;
    if (needed) throw new InputError(problem, mend, place);
    warn(`${problem}, so both were left out. ${mend}`);
    for (const each of candidates) clashing.add(each);
  };
  for (const [signal, { channel }] of map.signals)
    if (channel !== undefined) add(signal, channelsCalled(channel, channels));
  const isFree = ({ id }: Channel) => !probes.some(({ channel }) => channel.id === id);
  // A simulator gives the same identifier code to two nets that are joined. Each net's name can still match a signal.
  const named = channels.filter(isFree).flatMap((channel) => {
    const signal = signalNamed(channel.name);
    return signal && !map.signals.get(signal)?.channel ? { signal, channel } : [];
  });
  for (const same of groupsOf(named, ({ signal }) => signal))
    add(
      same[0].signal,
      same.map(({ channel }) => channel),
    );

  for (const [signal, { channel = signal, place: mapped }] of map.signals) {
    if (probes.some((probe) => probe.signal === signal)) continue;
    const names = channels.slice(0, 40).map(({ name }) => printable(name, 30));
    const problem = `the capture has no channel ${quoted(channel)} to carry ${signal}`;
    throw new InputError(problem, didYouMean(channel, names), mapped ?? place);
  }
  const mend = 'Say which is which with --channel SIGNAL=CHANNEL, or with --map FILE.';
  if (!probes.length) throw new InputError(`no channel has a signal's name: ${listOf(channels)}`, mend, place);
  const unused = channels.filter((channel) => isFree(channel) && !clashing.has(channel));
  if (unused.length) warn(`left out, as unknown signals: ${listOf(unused)}. ${mend}`);
  return probes;
}
