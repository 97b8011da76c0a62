// Signal names and their types, with helpers to list, parse and classify them. The facts about each signal are in
// catalogue.ts.

import { didYouMean, InputError, type Place, quoted } from '../errors.js';
import {
  BACK_CONTACT,
  type Bit,
  HEALTH_INPUTS,
  INPUTS,
  type InputFacts,
  OUTPUTS,
  type OutputFacts,
  PLANT_PARTS,
} from './catalogue.js';

export type { Bit };
export const MOST_DOORS = 128;
/** The train numbers that both the TWC link and the door link can carry. */
export const TRAIN_NUMBER = /^[0-9A-Za-z]{1,8}$/;

type Family = keyof typeof INPUTS | keyof typeof OUTPUTS;
const FACTS = { ...INPUTS, ...OUTPUTS };
export type DoorFamily = { [F in Family]: (typeof FACTS)[F] extends { perDoor: true } ? F : never }[Family];
export type DoorInput = DoorFamily & keyof typeof INPUTS;
export type DoorOutput = DoorFamily & keyof typeof OUTPUTS;
export type PlatformInput = Exclude<keyof typeof INPUTS, DoorFamily> | (typeof HEALTH_INPUTS)[number];
export type PlatformOutput = Exclude<keyof typeof OUTPUTS, DoorFamily>;
export type InputName = PlatformInput | `${DoorInput}_${number}`;
export type OutputName = PlatformOutput | `${DoorOutput}_${number}`;
export type SignalName = InputName | OutputName;

/**
 * The bench drives this output, not the logic. It can be wired, but no trace, scenario or served address map has it.
 */
export const HEARTBEAT = 'HEARTBEAT';
export type DrivenName = OutputName | typeof HEARTBEAT;

/** Some signals and their values. */
export type Levels<Name extends string = SignalName> = { [N in Name]?: Bit };

export function entriesOf<Name extends string>(levels: Levels<Name>): [Name, Bit][] {
  return Object.entries(levels) as [Name, Bit][];
}

export function isEmpty(levels: object): boolean {
  for (const _ in levels) return false;
  return true;
}

/** Door numbers count from 1. */
export function doorNumbers(doors: number): number[] {
  return Array.from({ length: doors }, (_, index) => index + 1);
}

export function doorSignals<Family extends DoorFamily>(family: Family, doors: number): `${Family}_${number}`[] {
  return doorNumbers(doors).map((door) => `${family}_${door}` as const);
}

/** The door that a signal belongs to, if any. */
export function doorOf(signal: string): number | undefined {
  const number = /^DOOR_[A-Z]+_(\d+)$/.exec(signal)?.[1];
  return number === undefined ? undefined : Number(number);
}

/** Lists the catalogue's signals that pass `test`. A per-door family gives one name for each door. */
function namesIn<Facts extends { perDoor?: true }>(
  catalogue: Record<string, Facts>,
  doors: number,
  test: (facts: Facts) => unknown,
): string[] {
  return Object.entries(catalogue).flatMap(([name, facts]) =>
    test(facts) ? (facts.perDoor ? doorSignals(name as DoorFamily, doors) : name) : [],
  );
}

export const inputsWhere = (doors: number, test: (facts: InputFacts) => unknown) =>
  namesIn<InputFacts>(INPUTS, doors, test) as InputName[];

export function inputNames(doors: number): InputName[] {
  return [...inputsWhere(0, () => true), ...HEALTH_INPUTS, ...inputsWhere(doors, ({ perDoor }) => perDoor)];
}

/** `orderedDoors` is how many doors have orders of their own: 0 when all share PSD_OPEN and PSD_CLOSE. */
export const outputNames = (orderedDoors: number) =>
  namesIn<OutputFacts>(OUTPUTS, orderedDoors, () => true) as OutputName[];

export const PLATFORM_OUTPUTS = outputNames(0) as PlatformOutput[];

/** The inputs that the plant can give. */
export const plantInputs = (doors: number, parts: readonly string[] = PLANT_PARTS): InputName[] =>
  parts.flatMap((wanted) => inputsWhere(doors, ({ part }) => part === wanted));

/** A signal's name without its door number. */
export const familyOf = (signal: string): string => signal.replace(/_\d+/, '');

const INPUT_NAMES: ReadonlySet<string> = new Set(inputNames(MOST_DOORS));
const OUTPUT_FACTS = new Map<string, OutputFacts>(
  outputNames(MOST_DOORS).map((name) => [name, OUTPUTS[familyOf(name) as keyof typeof OUTPUTS]]),
);

/** Looks up the facts of any signal that can be wired: an input, an output or a back contact. */
export const factsOf = (signal: string): Pick<InputFacts, 'safe' | 'when' | 'button' | 'dispensable'> =>
  FACTS[familyOf(signal) as Family] ?? BACK_CONTACT;

export const isInput = (name: string): name is InputName => INPUT_NAMES.has(name);
export const isOutput = (name: string): name is OutputName => OUTPUT_FACTS.has(name);
export const isDriven = (name: string): name is DrivenName => name === HEARTBEAT || isOutput(name);
export const isCode = (name: string): boolean => OUTPUT_FACTS.get(name)?.role === 'code';
export const relaysUnder = (code: string) => (OUTPUT_FACTS.get(code)?.restsOn ?? []) as OutputName[];
export const isLamp = (name: string): boolean => OUTPUT_FACTS.get(name)?.role === 'lamp';
/** True for an output that permits something to move. */
export const isPermissive = (name: string): boolean => isCode(name) || OUTPUT_FACTS.get(name)?.role === 'relay';
export const isDispensable = (name: string): boolean => factsOf(name).dispensable === true;

/** The signal that a user means, in any letter case, if it is one. */
export function findSignal(written: string): SignalName | undefined {
  const name = written.trim().toUpperCase();
  return isInput(name) || isOutput(name) ? name : undefined;
}

/** Like `findSignal`, but throws InputError for an unknown name, or for a door that the platform does not have. */
export function parseSignal(written: string, doors = MOST_DOORS, place?: Place): SignalName {
  const name = findSignal(written);
  const door = doorOf(written.trim().toUpperCase());
  if (door !== undefined && (door < 1 || door > doors)) {
    throw new InputError(
      `${quoted(written)} names door ${door}, but the doors are numbered 1 to ${doors}`,
      'Correct the number, or the number of doors.',
      place,
    );
  }
  if (name) return name;
  throw new InputError(
    `unknown signal ${quoted(written)}`,
    didYouMean(written, [...inputNames(1), ...outputNames(1)]),
    place,
  );
}

/** Names a relay's back contact, which is made and reads 1 while the relay is de-energised. */
export const backContactOf = (relay: OutputName) => `${relay}_BACK` as const;

/** The relay whose back contact this input is, if it is one. */
export const relayOf = (signal: string): string | undefined => /^(.+)_BACK$/.exec(signal)?.[1];

export const emptyPlatformInputs = (doors: number): InputName[] => inputsWhere(doors, ({ atRest }) => atRest);

/** The level of every input when no train is at the platform. */
export function emptyPlatform(doors: number): Levels<InputName> {
  const high = emptyPlatformInputs(doors);
  return Object.fromEntries(inputNames(doors).map((input) => [input, high.includes(input) ? 1 : 0]));
}
