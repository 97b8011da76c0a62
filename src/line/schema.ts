import { z } from 'zod';
import { duration } from '../base/files/schema.js';

/** The least and most that a line file, or a flag in its place, may give. */
export const RANGES = {
  trainLength: [1, 2000],
  speed: [5, 400],
  dwellMs: [0, 3_600_000],
  steps: 12,
} as const;

const within = ([least, most]: readonly [number, number]) => z.number().min(least).max(most);
const position = within([-1_000_000, 1_000_000]);
const speed = within(RANGES.speed);
const stepSpeed = within([0, RANGES.speed[1]]);
const rate = within([0.5, 10]);
const dwell = duration(...RANGES.dwellMs);
const name = z
  .string()
  .trim()
  .min(1)
  .max(80)
  .refine((text) => !/\p{Cc}/u.test(text), {
    message: 'it holds a line break or control character',
    params: { mend: 'Write it as plain text on one line.' },
  });

export const lineSchema = z
  .strictObject({
    version: z.literal(1),
    name: name.optional(),
    vehicle: z.strictObject({
      length: within(RANGES.trainLength).describe('Metres'),
      maxSpeed: speed.describe('km/h'),
      acceleration: rate.describe('km/h/s on the level'),
      braking: rate.describe('Service braking in km/h/s on the level'),
      reaction: duration(0, 30_000).prefault('3s'),
      allowance: within([0, 100]).default(0).describe('Per cent added to every protected braking distance'),
      margin: within([0, 500]).default(20).describe('Metres kept clear short of an obstacle'),
    }),
    dwell: dwell.prefault('30s').describe('At each station that gives none of its own'),
    start: position.optional().describe('Where the track and the listed blocks begin, in metres'),
    end: position.optional().describe('Where the track ends, in metres'),
    stations: z
      .array(
        z.strictObject({
          name,
          localName: name.optional(),
          at: position.describe("Where a train's head stops, in metres"),
          platform: within(RANGES.trainLength).optional().describe('Metres, ending at the stopping mark'),
          dwell: dwell.optional(),
          blocks: z.int().min(1).max(200).optional().describe('Equal blocks from the station before'),
        }),
      )
      .min(2)
      .max(200),
    blocks: z
      .array(
        z.strictObject({
          name: name.optional(),
          length: within([10, 50_000]).describe('Metres'),
          topSpeed: speed.optional().describe('km/h, under fixed block only'),
        }),
      )
      .min(1)
      .max(2000)
      .optional()
      .describe("Every block in order, in place of the stations' counts"),
    steps: z
      .array(z.union([z.literal('stop'), stepSpeed, z.strictObject({ aspect: name, speed: stepSpeed })]))
      .max(RANGES.steps)
      .default(['stop'])
      .describe('Speeds in km/h going back from an occupied block. Blocks further back are clear'),
    limits: z
      .array(z.strictObject({ from: position, to: position, speed: speed.describe('km/h') }))
      .max(500)
      .default([]),
    gradients: z
      .array(
        z.strictObject({ from: position, to: position, permille: within([-150, 150]).describe('Positive climbs') }),
      )
      .max(500)
      .default([]),
    unsetRoutes: z
      .array(z.strictObject({ name, at: position }))
      .max(200)
      .default([])
      .describe('Signals at which the pattern chart shows a stop'),
  })
  .meta({ title: 'psdctl line file' });

export type LineFile = z.output<typeof lineSchema>;
