import type { z } from 'zod';

type Schema = z.core.JSONSchema.JSONSchema;
type MaybeSchema = Schema | boolean | readonly (Schema | boolean)[] | undefined;

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const sameWord = (a: unknown, b: unknown): boolean =>
  String(a).trim().toLowerCase() === String(b).trim().toLowerCase();

const BOOLEANS = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

/**
 * Rewrites a document's keys and values in the schema's spelling, where the meaning is certain. This covers letter
 * case, quoted numbers, decimal commas, and yes and no. Anything else is left for the schema to refuse.
 */
export function tidy(value: unknown, within: MaybeSchema): unknown {
  const schema = branchFor(value, within);
  if (!schema) return value;
  if (Array.isArray(value)) return value.map((item) => tidy(item, schema.items));
  if (isMapping(value)) {
    const known = Object.keys(schema.properties ?? {});
    return Object.fromEntries(
      Object.entries(value).map(([written, item]) => {
        const key = known.find((name) => sameWord(name, written)) ?? written;
        const property = propertyOf(schema, key);
        // A key with no value counts as absent. An example is a section whose lines are all commented out.
        return [key, item === null && !takesNull(property) ? undefined : tidy(item, property)];
      }),
    );
  }
  const choice = choicesOf(schema).find((each) => sameWord(each, value));
  if (choice !== undefined) return choice;
  if (schema.type === 'boolean') return BOOLEANS.get(String(value).trim().toLowerCase()) ?? value;
  if (schema.type === 'string' && typeof value === 'number') return String(value);
  if ((schema.type === 'number' || schema.type === 'integer') && typeof value === 'string') {
    // "1,317" could mean 1317 or 1.317, so it is not converted.
    const plain = /^\s*[+-]?\d+([.,]\d+)?\s*$/.test(value) && !/^\s*[+-]?[1-9]\d{0,2},\d{3}\s*$/.test(value);
    if (plain) return Number(value.replace(',', '.'));
  }
  return value;
}

/** The keys that the mapping at `path` may have. */
export function keysAt(document: unknown, root: Schema, path: readonly PropertyKey[]): string[] {
  let value = document;
  let schema = branchFor(value, root);
  for (const key of path) {
    value = (value as Record<PropertyKey, unknown> | undefined)?.[key];
    schema = branchFor(value, typeof key === 'number' ? schema?.items : schema && propertyOf(schema, String(key)));
  }
  return Object.keys(schema?.properties ?? {});
}

function propertyOf(schema: Schema, key: string): MaybeSchema {
  const properties = schema.properties ?? {};
  return Object.hasOwn(properties, key) ? properties[key] : schema.additionalProperties;
}

function takesNull(schema: MaybeSchema): boolean {
  if (!isMapping(schema)) return false;
  const { type, anyOf = [] } = schema as Schema;
  return [type].flat().includes('null') || anyOf.some(takesNull);
}

function choicesOf(schema: MaybeSchema): unknown[] {
  if (!isMapping(schema)) return [];
  const { const: only, enum: several } = schema as Schema;
  return only === undefined ? (several ?? []) : [only];
}

/** If the schema is a union, returns the branch that the value most resembles. */
function branchFor(value: unknown, within: MaybeSchema): Schema | undefined {
  if (!isMapping(within)) return undefined;
  const schema = within as Schema;
  const union = schema.anyOf ?? schema.oneOf;
  if (!union) return schema;
  return union
    .map((branch) => branchFor(value, branch) ?? branch)
    .sort((a, b) => likeness(value, b) - likeness(value, a))[0];
}

function likeness(value: unknown, schema: Schema): number {
  const isChoice = (of: MaybeSchema, item: unknown) => choicesOf(of).some((choice) => sameWord(choice, item));
  if (Array.isArray(value)) return schema.type === 'array' ? 1 : 0;
  if (!isMapping(value)) {
    if (choicesOf(schema).length) return isChoice(schema, value) ? 3 : 0;
    if (schema.type === 'object' || schema.type === 'array') return -1;
    return String(schema.type).replace('integer', 'number') === typeof value ? 2 : 1;
  }
  if (schema.type !== 'object') return 0;
  let score = 1;
  for (const [name, property] of Object.entries(schema.properties ?? {})) {
    const written = Object.keys(value).find((key) => sameWord(key, name));
    if (written !== undefined) score += isChoice(property, value[written]) ? 100 : 1;
  }
  return score;
}
