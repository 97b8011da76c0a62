import { z } from 'zod';
import { duration } from '../../base/files/schema.js';
import { nameOf } from '../interlocking/notation.js';
import { lineSchema } from '../schema.js';

const name = lineSchema.shape.name.unwrap().transform(nameOf);
const position = z.number().min(-1_000_000).max(1_000_000).describe('Metres');

export const layoutSchema = z
  .strictObject({
    version: z.literal(1),
    line: z.string().min(1).describe("A line file beside this one, or a bundled line's name"),
    table: z.string().min(1).describe('The interlocking table, beside this file'),
    sections: z
      .array(
        z.strictObject({
          name,
          from: position,
          to: position,
          road: z.int().min(1).max(4).default(1).describe('Which of the parallel tracks it is on'),
          platform: name.optional().describe('What the table calls this platform'),
        }),
      )
      .min(2)
      .max(100),
    points: z
      .array(
        z.strictObject({
          name,
          section: name,
          at: position,
          reverse: name.describe('The section to which the reverse road leads'),
          throw: duration(1000, 60_000).prefault('5s'),
          transponders: z.array(position).length(2).describe('One on each side of the points'),
        }),
      )
      .max(40)
      .default([]),
    signals: z
      .array(
        z.strictObject({
          name,
          leaving: name.describe('The section at whose end it stands'),
          facing: z.enum(['right', 'left']).describe('The way its trains run. Positions grow to the right'),
          routes: z.array(name).min(1).max(20),
        }),
      )
      .min(1)
      .max(200),
    antennas: z.array(position).max(200).default([]),
    shuntSpeed: z.number().min(5).max(100).default(25).describe('km/h'),
    trains: z
      .array(z.strictObject({ name, section: name.describe('The platform at which it starts') }))
      .min(1)
      .max(12),
  })
  .meta({ title: 'psdctl CBTC layout' });

export type LayoutFile = z.output<typeof layoutSchema>;
