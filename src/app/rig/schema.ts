import { z } from 'zod';
import { duration } from '../../base/files/schema.js';
import {
  CLOSE_TRIES,
  CLOSES,
  DEFAULT_TIMING,
  DOOR_ORDERS,
  DWELL_MS,
  SUPERVISIONS,
} from '../../base/platform/settings.js';
import { LINES } from '../../base/platform/variants.js';
import { MOST_DOORS } from '../../base/signals/names.js';
import { formatDuration, HOUR } from '../../base/time/duration.js';
import { DEVICE_KINDS } from '../../devices/kinds.js';
import { plantSchema } from '../../world/plant/settings.js';

type Kind = (typeof DEVICE_KINDS)[number];
/** The address keys of every driver, merged into one object type. */
type AddressKeys = (
  Kind extends infer Each
    ? Each extends Kind
      ? (keys: Each['address']) => void
      : never
    : never
) extends (keys: infer All) => void
  ? All
  : never;

const connection = {
  device: z.string(),
  ...(Object.assign({}, ...DEVICE_KINDS.map((kind) => kind.address)) as AddressKeys),
  invert: z.boolean().default(false).describe('True when the terminal is low, or 0, for a logical 1'),
};

const feedback = z.strictObject({
  ...connection,
  within: duration(1, 10_000).prefault('250ms').describe('How long the contact may take to follow'),
});

const signal = z.strictObject({
  ...connection,
  debounce: duration(0, 10_000).optional(),
  feedback: feedback.optional().describe("The input that reads this relay's back contact"),
});

const devices = DEVICE_KINDS.map((kind) => kind.settings) as [Kind['settings'], ...Kind['settings'][]];

export const TIMING_SHAPE = {
  dwell: duration(DWELL_MS.least, DWELL_MS.most),
  signalRoomDelay: duration(0, HOUR),
  followTimeout: duration(1, HOUR),
  reopenConfirm: duration(0, HOUR),
  retryWait: duration(1, HOUR),
  psdStroke: duration(1, 600_000).describe("For a matched close: the quickest PSD's stroke"),
  trainStroke: duration(1, 600_000).describe("For a matched close: the stroke of the train's doors"),
  lampWarning: duration(0, HOUR).describe('How long the lamp flashes before the dwell ends'),
};
const usual = (key: keyof typeof TIMING_SHAPE) => TIMING_SHAPE[key].prefault(formatDuration(DEFAULT_TIMING[key]));

/** The keys that a scenario may also set. */
export const platformShape = {
  line: z.literal(LINES).default(5),
  close: z.enum(CLOSES).default('sequential'),
  doors: z.int().min(1).max(MOST_DOORS).default(64),
  doorOrders: z.enum(DOOR_ORDERS).optional().describe("Default: per-door if a door's own order is wired"),
  supervision: z
    .enum(SUPERVISIONS)
    .default('basic')
    .describe('strict also latches forced doors and stuck contacts, and lets a bypass serve one train'),
  closeTries: z
    .int()
    .min(CLOSE_TRIES.least)
    .max(CLOSE_TRIES.most)
    .default(CLOSE_TRIES.usual)
    .describe('How many times an obstructed PSD tries to close before it stays open'),
  timing: z
    .strictObject({
      dwell: usual('dwell'),
      signalRoomDelay: usual('signalRoomDelay'),
      followTimeout: usual('followTimeout'),
      reopenConfirm: usual('reopenConfirm'),
      retryWait: usual('retryWait'),
      psdStroke: usual('psdStroke'),
      trainStroke: usual('trainStroke'),
      lampWarning: usual('lampWarning'),
    })
    .prefault({}),
  plant: plantSchema.prefault({}),
};

export const rigSchema = z
  .strictObject({
    version: z.literal(1),
    name: z.string().max(80).default('Platform').describe('The station or platform'),
    ...platformShape,
    devices: z
      .record(
        z.string().regex(/^[\p{L}\p{N}_.-]{1,40}$/u, 'Use up to 40 letters, digits, hyphens and underscores.'),
        z.discriminatedUnion('type', devices),
      )
      .default({}),
    signals: z.record(z.string(), signal).default({}).describe('By name, or by range such as DOOR_CLOSED_1..64'),
    simulate: z
      .array(z.string())
      .default([])
      .describe('What the plant stands in for: train, track, doors, staff, all, or inputs by name or range'),
  })
  .meta({ title: 'psdctl rig file' });

export type RigFile = z.output<typeof rigSchema>;
export type Connection = { device: string; invert: boolean; within?: number; debounce?: number; feedback?: object };
