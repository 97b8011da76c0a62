import { InputError, type Place, quoted } from '../errors.js';
import {
  type DoorFamily,
  doorOf,
  doorSignals,
  entriesOf,
  findSignal,
  type Levels,
  parseSignal,
  type SignalName,
} from './names.js';

/** One signal, or a run of one family such as `DOOR_CLOSED_1..64`. */
export function parseSignalRange(written: string, doors: number, place?: Place): SignalName[] {
  const [, family, from, to] = /^\s*(DOOR_[A-Z]+_)(\d+)\s*\.\.\s*(\d+)\s*$/i.exec(written) ?? [];
  if (!family) return [parseSignal(written, doors, place)];
  const [first = 0, last = 0] = [from, to].map((door) => doorOf(parseSignal(`${family}${door}`, doors, place)));
  if (first > last) throw new InputError(`${quoted(written)} runs backwards`, `Write ${family}${to}..${from}.`, place);
  return Array.from({ length: last - first + 1 }, (_, index) => parseSignal(`${family}${first + index}`));
}

/**
 * Expands each range, and each family name such as DOOR_CLOSED, into one entry for each door. An entry for a single
 * door overrides a range or family that includes it.
 */
export function spreadOverDoors(levels: Levels<string>, doors: number): Levels<string> {
  const signalsOf = (key: string) => {
    const family = key.trim().toUpperCase();
    return doorOf(findSignal(`${family}_1`) ?? '')
      ? doorSignals(family as DoorFamily, doors)
      : parseSignalRange(key, doors);
  };
  // Strings are refused, because the string "0" is truthy and would be taken for a closed door.
  const wrong = Object.entries(levels).find(([, level]) => typeof level === 'string');
  if (wrong)
    throw new InputError(`${quoted(wrong[0])} cannot be ${JSON.stringify(wrong[1])}`, 'Give the number 1 or 0.');
  const spread = entriesOf(levels).map(([key, level]) => signalsOf(key).map((signal) => [signal, level] as const));
  return Object.fromEntries(spread.sort((a, b) => b.length - a.length).flat());
}

/** Names signals briefly, with runs of doors as ranges. */
export function formatSignalRanges(signals: readonly string[]): string {
  const runs: { first: string; last: number | undefined; length: number }[] = [];
  for (const signal of signals) {
    const run = runs.at(-1);
    const door = doorOf(signal);
    if (door && run?.last === door - 1 && run.first.replace(/\d+$/, String(door)) === signal) {
      run.last = door;
      run.length++;
    } else runs.push({ first: signal, last: door, length: 1 });
  }
  return runs.map(({ first, last, length }) => (length > 1 ? `${first}..${last}` : first)).join(', ');
}
