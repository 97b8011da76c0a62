import { z } from 'zod';
import { InputError } from '../errors.js';
import { formatDuration, parseDuration } from '../time/duration.js';

/** Turns a parser that throws InputError into a zod transform, keeping the error's problem and advice. */
export function parsedBy<From, To>(parse: (written: From) => To) {
  return (written: From, context: z.RefinementCtx): To => {
    try {
      return parse(written);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.problem, params: { mend: error.mend } });
      return z.NEVER;
    }
  };
}

export function checkedDuration(written: unknown, leastMs: number, mostMs: number): number {
  const ms = parseDuration(written);
  if (ms >= leastMs && ms <= mostMs) return ms;
  throw new InputError(
    `${formatDuration(ms)} is out of range`,
    `Give ${formatDuration(leastMs)} to ${formatDuration(mostMs)}.`,
  );
}

/** A duration with its unit, read as milliseconds. */
export function duration(leastMs = 0, mostMs = 86_400_000) {
  return z
    .custom<string>((written) => written !== undefined)
    .meta({ type: 'string', pattern: '^[0-9]*[.,]?[0-9]+ ?(us|ms|s|min|h)$' })
    .transform(parsedBy((written) => checkedDuration(written, leastMs, mostMs)));
}

/** The JSON Schema of what users write. */
export function jsonSchemaOf(schema: z.ZodType): z.core.JSONSchema.JSONSchema {
  return z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
}
