import { didYouMean, InputError, nearest, type Place, quoted } from '../../base/errors.js';
import { doorOf, findSignal, type SignalName } from '../../base/signals/names.js';
import { parseSignalRange } from '../../base/signals/ranges.js';
import type { LiveLevels } from '../../base/trace/levels.js';
import { DOORS_LANE } from '../../base/waves/scope.js';
import type { Train } from '../../world/plant/train.js';
import { FACTS, LEVEL_WORDS, type WrittenCondition } from './schema.js';

/** All that a condition can ask about. */
export interface View {
  levels: LiveLevels;
  alarms: ReadonlyMap<string, string>;
  notes: ReadonlySet<string>;
  withheld: string;
  train: Train | undefined;
}

/**
 * What a condition needs from a testbed: to see a signal, to simulate the part of the plant that gives an input, or to
 * see the controller's alarms.
 */
export type Need = { sees: SignalName } | { simulates: SignalName } | 'alarms';

interface Term {
  text: string;
  needs: Need[];
  holds(view: View): boolean;
  /** Describes the actual state, for the message when the term does not hold. */
  found(view: View): string;
}

export interface Condition {
  text: string;
  terms: Term[];
}

export const holds = ({ terms }: Condition, view: View): boolean => terms.every((term) => term.holds(view));

export const whatDiffers = ({ terms }: Condition, view: View): string =>
  terms.flatMap((term) => (term.holds(view) ? [] : term.found(view))).join(', ');

const TRAIN_FACTS = {
  train: ['OCC', (train) => train.phase],
  trainDoors: ['ADC', (train) => train.doors.state],
  driving: ['TB', (train) => (train.automatic ? 'auto' : 'manual')],
  position: ['TB', (train) => train.position ?? 'not standing'],
  markerFault: ['TB', (train) => train.markerFault],
  departureLamp: ['ADC', (train) => train.departureLamp],
} satisfies Record<string, [SignalName, (train: Train) => string | boolean]>;

export function conditionOf(written: WrittenCondition, doors: number, place: Place): Condition {
  const blank = Object.keys(FACTS).find((key) => key in written && written[key] === undefined);
  if (blank) throw new InputError(`${blank} has no value`, 'Give it one, or remove it.', place);
  const { alarm, says, note, reason, ...rest } = written;
  const terms = Object.entries(rest).map(([key, value]): Term => {
    if (!Object.hasOwn(TRAIN_FACTS, key)) return signalTerm(key, value, doors, place);
    const [simulates, read] = TRAIN_FACTS[key as keyof typeof TRAIN_FACTS];
    const now = ({ train }: View) => train && read(train);
    const found = (view: View) => `${key} ${now(view)}`;
    return { text: `${key} ${value}`, needs: [{ simulates }], holds: (view) => now(view) === value, found };
  });
  if (says && (!alarm || alarm === 'none')) throw new InputError('"says" has no alarm', 'Name the alarm.', place);
  if (alarm) terms.push(alarmTerm(alarm, says));
  if (note) {
    const made = ({ notes }: View) => [...notes].some((text) => mentions(text, note));
    terms.push({ text: `a note of ${quoted(note)}`, needs: [], holds: made, found: () => 'no such note' });
  }
  if (reason) {
    const found = ({ withheld }: View) => `the reasons ${quoted(withheld)}`;
    terms.push({
      text: `the reason ${quoted(reason)}`,
      needs: ['alarms'],
      holds: ({ withheld }) => mentions(withheld, reason),
      found,
    });
  }
  if (!terms.length) throw new InputError('the condition is empty', 'Name a signal and its level: { ATC: 1 }.', place);
  return { text: terms.map(({ text }) => text).join(', '), terms };
}

export function levelOf(signal: string, written: unknown, place: Place): boolean {
  const index = LEVEL_WORDS.findIndex((word) => String(word) === String(written));
  if (index >= 0) return index % 2 === 1;
  throw new InputError(
    written === undefined ? `${quoted(signal)} has no level` : `${quoted(signal)} cannot be ${quoted(written)}`,
    'Give 1 or 0.',
    place,
  );
}

function signalTerm(key: string, written: unknown, doors: number, place: Place): Term {
  const name = key.trim().toUpperCase();
  const everyDoor = name === DOORS_LANE;
  if (!everyDoor && !findSignal(name) && !doorOf(name) && !name.includes('..')) {
    const facts = Object.keys(FACTS);
    if (nearest(key, facts)) throw new InputError(`unknown key ${quoted(key)}`, didYouMean(key, facts), place);
  }
  const signals = everyDoor ? (['DOOR_CLOSED_1'] as const) : parseSignalRange(key, doors, place);
  const level = Number(levelOf(key, written, place));
  const wrong = ({ levels }: View) =>
    everyDoor ? levels.doorsClosed !== level && name : signals.find((signal) => (levels.now[signal] ?? 0) !== level);
  return {
    text: `${name}=${level}`,
    needs: signals.map((sees) => ({ sees })),
    holds: (view) => !wrong(view),
    found: (view) => `${wrong(view)}=${1 - level}`,
  };
}

function alarmTerm(kind: string, says: string | undefined): Term {
  const matches = ([id, text]: [string, string]) => id.split(':')[0] === kind && mentions(text, says ?? '');
  return {
    text: kind === 'none' ? 'no alarm' : `the ${kind} alarm${says ? ` saying ${quoted(says)}` : ''}`,
    needs: ['alarms'],
    holds: ({ alarms }) => (kind === 'none' ? alarms.size === 0 : [...alarms].some(matches)),
    found: ({ alarms }) => [...alarms.values()].map((text) => `the alarm "${text}"`).join(', ') || 'no alarm',
  };
}

const mentions = (text: string, words: string) => text.toLowerCase().includes(words.toLowerCase());
