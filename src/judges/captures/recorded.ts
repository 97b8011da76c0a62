import { z } from 'zod';
import { InputError, type Place, printable } from '../../base/errors.js';
import { type Lines, TruncatedTextError } from '../../base/files/decode.js';
import { isMapping } from '../../base/files/tidy.js';
import { FIELDS, headerSchema, TRACE_VERSION, type TraceHeader, type TraceRecord } from '../../base/trace/records.js';
import { backwards } from './capture.js';

const RECORDS = new Map(
  Object.entries(FIELDS).map(([kind, fields]) => [kind, z.object({ t: z.number(), kind: z.string(), ...fields })]),
);

const damaged = (why: string, place: Place) =>
  new InputError(`the trace is damaged: ${why}`, 'Restore it from a copy, or remove this line.', place);

/** The schema also fills in each setting that an earlier release did not record. */
function checked<Value>(schema: z.ZodType, value: unknown, place: Place): Value {
  const { data, error } = schema.safeParse(value);
  const issue = error?.issues[0];
  if (issue) throw damaged(printable(`${issue.path.join('.')}: ${issue.message}`), place);
  return data as Value;
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** Returns undefined if the line is not complete JSON. */
export function parseHeader(line: string, place: Place): TraceHeader | undefined {
  const value = parseJson(line);
  if (value === undefined) return undefined;
  if (!isMapping(value) || value.format !== 'psdctl-trace') {
    throw new InputError('it does not start with a trace header', 'Give a file made by "psdctl run --record".', place);
  }
  if (Number(value.version) > TRACE_VERSION) {
    const problem = `the trace is version ${Number(value.version)}, and this psdctl reads up to version ${TRACE_VERSION}`;
    throw new InputError(problem, 'Upgrade psdctl.', place);
  }
  return checked(headerSchema, value, place);
}

/** Reads the records after line `headerLine`, up to the last complete one. Records of unknown kinds are skipped. */
export async function* readRecorded(
  file: string,
  source: AsyncIterable<Lines>,
  headerLine: number,
  warn: (text: string) => void,
): AsyncGenerator<TraceRecord[]> {
  let tornAt: number | undefined;
  let t = Number.NEGATIVE_INFINITY;
  try {
    for await (const { first, lines } of source) {
      const records: TraceRecord[] = [];
      for (const [offset, written] of lines.entries()) {
        const place = { file, line: first + offset };
        if (place.line <= headerLine || !written.trim()) continue;
        // Only the last line can have been cut short.
        if (tornAt) throw damaged('the line is not JSON', { file, line: tornAt });
        const value = parseJson(written);
        if (value === undefined) {
          tornAt = place.line;
          continue;
        }
        if (!isMapping(value) || typeof value.kind !== 'string') throw damaged('the line is not a record', place);
        const schema = RECORDS.get(value.kind);
        if (!schema) continue;
        const record = checked<TraceRecord>(schema, value, place);
        if (record.t < t) throw backwards(t, record.t, place);
        t = record.t;
        records.push(record);
      }
      if (records.length) yield records;
    }
  } catch (error) {
    if (!(error instanceof TruncatedTextError)) throw error;
    tornAt ??= error.place?.line;
  }
  if (tornAt) warn(`the trace is cut off at line ${tornAt}, and was read up to its last whole record`);
}
