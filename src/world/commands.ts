import { z } from 'zod';
import { DWELL_MS } from '../base/platform/settings.js';
import { PLANT_ACTIONS } from './plant/actions.js';

/** The ways of closing that a running bench can be switched between. */
export const CASES = {
  legacy: { close: 'sequential', slowSignalRoom: true },
  radio: { close: 'simultaneous', slowSignalRoom: true },
  simultaneous: { close: 'simultaneous', slowSignalRoom: false },
  matched: { close: 'matched', slowSignalRoom: false },
} as const;

export type CaseName = keyof typeof CASES;
export const CASE_NAMES = Object.keys(CASES) as CaseName[];

/** The three cases that are compared by default, to explain the 5 s departure delay. */
export const USUAL_CASES: CaseName[] = ['legacy', 'radio', 'simultaneous'];

/** How long the old signal room takes to send the speed code. */
export const OLD_SIGNAL_ROOM_MS = 2000;

/** Every command that a running bench accepts. Each changes an input or a setting. None sets an output directly. */
export const commandSchema = z.discriminatedUnion('action', [
  z.strictObject({ action: z.literal('hold'), on: z.boolean() }),
  z.strictObject({ action: z.literal('override'), on: z.boolean() }),
  z.strictObject({ action: z.literal('gapBypass'), on: z.boolean() }),
  z.strictObject({ action: z.literal('evacuate'), on: z.boolean() }),
  z.strictObject({ action: z.literal('reset') }),
  /** Sets the dwell from the next stop on. With `thisStop`, sets it only for the train that has just berthed. */
  z.strictObject({
    action: z.literal('dwell'),
    ms: z.number().min(DWELL_MS.least).max(DWELL_MS.most),
    thisStop: z.boolean().optional(),
  }),
  /** Switches the case from the next stop on. This needs a simulated train. */
  z.strictObject({ action: z.literal('case'), name: z.enum(CASE_NAMES) }),
  ...PLANT_ACTIONS,
]);

export type Command = z.output<typeof commandSchema>;

/** Returns a command's arguments in the form that the trace records. */
export function particularsOf({ action: _, ...rest }: Command): { value?: string | number | boolean } {
  const values = Object.values(rest) as (string | number | boolean | null)[];
  const [only] = values;
  if (values.length === 1 && only !== null && only !== undefined) return { value: only };
  const pairs = Object.entries(rest).map(([key, value]) => `${key} ${value}`);
  return pairs.length ? { value: pairs.join(', ') } : {};
}
