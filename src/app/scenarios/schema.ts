import { z } from 'zod';
import { checkedDuration, duration, parsedBy } from '../../base/files/schema.js';
import { isPermissive, MOST_DOORS, PLATFORM_OUTPUTS } from '../../base/signals/names.js';
import { DAY } from '../../base/time/duration.js';
import { HAZARD_IDS } from '../../judges/hazards/hazards.js';
import { plantSchema } from '../../world/plant/settings.js';
import { platformShape, TIMING_SHAPE } from '../rig/schema.js';

const RULES = 22;

/** A duration, or one that follows the dwell, such as `dwell - 1s` or `dwell - lampWarning`. */
const span = (leastMs = 0) =>
  z
    .custom<string>((written) => written !== undefined)
    .meta({
      type: 'string',
      pattern: '^(dwell( ?- ?lampWarning)?|(dwell ?[-+] ?)?[0-9]*[.,]?[0-9]+ ?(us|ms|s|min|h))$',
    })
    .transform(
      parsedBy((written): Span => {
        if (/^\s*dwell\s*-\s*lampWarning\s*$/i.test(String(written))) return 'untilWarning';
        const [follows, sign, rest = '0s'] = /^\s*dwell\s*(?:([-+])(.*))?$/i.exec(String(written)) ?? [];
        return follows
          ? { pastDwell: (sign === '-' ? -1 : 1) * checkedDuration(rest, 0, DAY) }
          : checkedDuration(written, leastMs, DAY);
      }),
    );
export type Span = number | { pastDwell: number } | 'untilWarning';

const oneOrMore = <Item extends z.ZodType>(item: Item) =>
  z.union([item, z.array(item).min(1).max(200)]).transform((given) => [...new Set([given].flat() as z.output<Item>[])]);

export const LEVEL_WORDS = [0, 1, false, true, 'off', 'on'] as const;
const level = z.literal(LEVEL_WORDS).transform((word) => LEVEL_WORDS.indexOf(word) % 2 === 1);
/**
 * A level is checked later, after the signal's name, because a misspelt name is the better explanation of a bad value.
 */
const signalLevel = z.unknown().meta({ enum: [...LEVEL_WORDS] });
const words = z.string().trim().min(1).max(200);

export const FACTS = {
  train: z.enum(['away', 'approaching', 'standing', 'leaving']),
  trainDoors: z.enum(['shut', 'moving', 'open', 'waiting']).describe("waiting is for the driver's switch"),
  driving: z.enum(['auto', 'manual']),
  position: z.enum(['short', 'within', 'past']).describe('Of a standing train, against the stopping tolerance'),
  markerFault: level,
  departureLamp: level,
  reason: words.describe('Words in why the code is withheld, or in what staff should do'),
  note: words.describe('Words in any note that the run has made so far'),
  alarm: z.enum([
    'none',
    'gap',
    'jammed',
    'unlocked',
    'psd',
    'override',
    'relay',
    'link',
    'track',
    'bypass',
    'evacuation',
    'forced',
    'stuck',
    'lapsed',
  ]),
  says: words.describe('Words in that alarm'),
};

const condition = z
  .object(FACTS)
  .partial()
  .catchall(signalLevel)
  .meta({ minProperties: 1, description: 'Signals and their levels, and facts of the plant. All must be so at once' });

const door = z.int().min(1).max(MOST_DOORS);
const doorway = z.union([z.literal('train'), door]);
const link = z.enum(['twc', 'radio', 'io']);

const verbs = {
  send: z.literal('train'),
  press: z.enum(['open', 'close', 'reopen', 'switch', 'start', 'reset']),
  hold: level,
  override: level,
  set: z.record(z.string(), signalLevel).describe('Holds inputs at these levels, as a switch or a stuck sensor would'),
  release: oneOrMore(z.string()).describe('Lets go of inputs that were set'),
  obstruct: doorway,
  clear: doorway,
  forceOpen: door,
  letGo: door,
  cut: link,
  restore: link,
  relay: z.enum(PLATFORM_OUTPUTS.filter(isPermissive)),
  wait: span(),
  mark: words.describe('Names this moment, for "since"'),
  until: condition,
  expect: condition,
  never: condition,
  order: z.array(condition).min(2).max(50),
};

const qualifiers = {
  train: z.literal('opposite').describe('With press: the train at the other platform'),
  times: z.int().min(1).max(1000).describe('With obstruct: how many closings it stops'),
  is: z.enum(['welded', 'dead', 'sound']).describe('With relay'),
  after: span().describe('It comes then and no sooner'),
  within: span().describe('It comes by then'),
  since: words.describe('Counts "after" and "within" from this mark'),
  for: span(1).describe('It then stays so for this long'),
  meanwhile: condition.describe('This holds until it comes'),
};

export type Verb = keyof typeof verbs;
export type Qualifier = keyof typeof qualifiers;
export const VERBS = Object.keys(verbs) as Verb[];
export const QUALIFIERS = Object.keys(qualifiers) as Qualifier[];

const step = z
  .strictObject({ ...verbs, ...qualifiers })
  .partial()
  .meta({ allOf: [{ oneOf: VERBS.map((verb) => ({ required: [verb] })) }] });

const measurement = z.strictObject({
  name: words.optional(),
  of: z.enum(['closeToAtc', 'buttonToAtc', 'stoppedAt', 'openedAt']).optional(),
  from: condition.optional(),
  to: condition.optional(),
  unit: z.enum(['ms', 's', 'm']),
  min: z.number().optional(),
  max: z.number().optional(),
});

const plant = plantSchema.omit({ firstTrain: true, nextTrain: true }).extend({
  firstTrain: plantSchema.shape.firstTrain.unwrap().prefault('never'),
  nextTrain: plantSchema.shape.nextTrain.unwrap().prefault('never'),
});

export const scenarioSchema = z
  .strictObject({
    version: z.literal(1),
    name: words,
    rules: z.array(z.int().min(1).max(RULES)).default([]).describe('The rules of the door sequence that it shows'),
    hazards: z.array(z.enum(HAZARD_IDS)).default([]).describe('The hazards whose rules it relies on'),
    published: z.boolean().default(false).describe('It asks only what the published study describes'),
    quick: z.boolean().default(false).describe('It is in the quick set'),
    eachDoor: z
      .boolean()
      .default(false)
      .describe('The steps from the first that names door 1 are repeated for each other door'),
    ...platformShape,
    timing: z
      .strictObject(TIMING_SHAPE)
      .partial()
      .default({})
      .describe("Default: your own controller's, or as in a rig file"),
    supervision: platformShape.supervision.unwrap().optional().describe("Default: the rig's, or else basic"),
    closeTries: platformShape.closeTries.unwrap().optional().describe("Default: the rig's, or else 3"),
    line: oneOrMore(platformShape.line.unwrap()).optional().describe('It runs on each'),
    close: oneOrMore(platformShape.close.unwrap()).optional().describe('It runs with each'),
    plant: plant.prefault({}),
    timeout: duration(1, DAY).prefault('10min').describe('For the whole run'),
    steps: z.array(step).min(1).max(1000),
    measurements: z.array(measurement).max(100).default([]),
  })
  .meta({ title: 'psdctl scenario file' });

export type ScenarioFile = z.output<typeof scenarioSchema>;
export type WrittenStep = z.output<typeof step>;
export type WrittenCondition = z.output<typeof condition>;
export type WrittenMeasurement = z.output<typeof measurement>;
