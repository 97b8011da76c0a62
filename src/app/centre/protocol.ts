import { z } from 'zod';
import { messageOf, printable } from '../../base/errors.js';

export const VERSION = 1;

/** The trace gives this name as the sender of the centre's commands. */
export const CENTRE = 'centre';

/** A platform repeats its status this often, so that a reader can tell a lost platform from an idle one. */
export const HEARTBEAT_MS = 2000;

/** A status lists at most this many alarms, and this many reasons for withholding the speed code. */
export const MOST_LISTED = 20;

/** A platform's id must be usable as one level of a topic, and as a file name. */
export const PLATFORM_ID = /^[\p{L}\p{N}_.-]{1,64}$/u;

export const topicOf = (platform: string, leaf: 'status' | 'event' | 'ticket' | 'command' | 'answer'): string =>
  `psdctl/${platform}/${leaf}`;

/** Makes text from the broker safe to print. It replaces characters that move the cursor or reverse the text. */
export const terminalSafe = (text: string, most = 400): string =>
  printable(text, most).replace(/[\p{Cf}\p{Zl}\p{Zp}]/gu, '\uFFFD');

const text = z.string().transform((written) => terminalSafe(written));

/** Readers ignore keys that they do not know, so that fields can be added within a version. */
export const statusSchema = z.discriminatedUnion('state', [
  z.object({ state: z.enum(['stopped', 'dead']), name: text }),
  z.object({
    state: z.literal('online'),
    name: text,
    line: z.int(),
    berthed: z.boolean(),
    train: text.nullable(),
    doors: z.int(),
    /** Null while the inputs are stale. */
    doorsLocked: z.int().nullable(),
    code: z.boolean(),
    withheld: z.array(text).max(MOST_LISTED),
    hold: z.boolean(),
    override: z.boolean(),
    dwellMs: z.number(),
    stops: z.int(),
    closeToAtcMs: z.number().nullable(),
    alarmCount: z.int(),
    alarms: z.array(z.object({ id: text, text })).max(MOST_LISTED),
    commands: z.boolean(),
  }),
]);

export type Status = z.output<typeof statusSchema>;

export const answerSchema = z.object({
  id: z.string().nullable(),
  accepted: z.boolean(),
  refusal: text.optional(),
  reason: text.optional(),
});

export const arrivalSchema = z.object({
  event: z.literal('arrival'),
  run: z.string().max(64),
  seq: z.int(),
  t: z.number(),
  train: text.nullable(),
});

export type Arrival = z.output<typeof arrivalSchema>;

export type Parsed<Value> = { value: Value; fault?: undefined } | { fault: string };

/** Parses any message from the broker. The version may be left out, so that a message is easy to type by hand. */
export function parsePayload<Value>(payload: Buffer, schema: z.ZodType<Value>): Parsed<Value> {
  let written: unknown;
  try {
    written = JSON.parse(payload.toString());
  } catch (error) {
    return { fault: terminalSafe(`it is not JSON: ${messageOf(error)}`) };
  }
  if (z.object({ version: z.number().gt(VERSION) }).safeParse(written).success) {
    return { fault: `its version is newer than ${VERSION}` };
  }
  const result = schema.safeParse(written);
  if (result.success) return { value: result.data };
  const [issue] = result.error.issues;
  return { fault: terminalSafe([...(issue?.path.map(String) ?? []), issue?.message].join(': ')) };
}
