import { z } from 'zod';

/** A pace is a multiple of real time. A pace of 0 pauses the line. */
export const FASTEST_PACE = 64;

const named = z.string().max(80);

/** What a signaller can do to the line. */
const orderSchema = z.discriminatedUnion('do', [
  z.strictObject({ do: z.enum(['set', 'cancel']), route: named }),
  z.strictObject({ do: z.enum(['silence', 'restore']), train: named }),
  z.strictObject({ do: z.enum(['automatic', 'manual']) }),
]);

export const controlSchema = z.discriminatedUnion('do', [
  orderSchema,
  z.strictObject({ do: z.literal('restart') }),
  z.strictObject({ do: z.literal('pace'), pace: z.int().min(0).max(FASTEST_PACE) }),
]);

export type Order = z.output<typeof orderSchema>;
export type Control = z.output<typeof controlSchema>;

/** Makes an order from words such as "set" and "21RC". Returns undefined if they are not a valid order. */
export function orderFrom(verb: string, name: string): Order | undefined {
  const readings = name ? [{ route: name }, { train: name }] : [{}];
  return readings.map((reading) => orderSchema.safeParse({ do: verb, ...reading }).data).find(Boolean);
}
