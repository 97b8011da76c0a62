import type { z } from 'zod';
import { didYouMean, InputError, type Place, printable, quoted } from '../errors.js';
import { jsonSchemaOf } from './schema.js';
import { isMapping, keysAt, tidy } from './tidy.js';

/** Finds the file and line of a path of keys in the user's file. */
export type Locate = (...path: PropertyKey[]) => Place;

export interface Located<Value> {
  value: Value;
  at: Locate;
  /** Returns a value exactly as it is written in the file, including any leading zeros. */
  spelling?(...path: PropertyKey[]): string | undefined;
}

type Issue = z.core.$ZodIssue;

const jsonSchemas = new WeakMap<z.ZodType, ReturnType<typeof jsonSchemaOf>>();

/** Checks a document against its schema. Throws an InputError that says where one fault is and how to correct it. */
export function checkAgainst<Schema extends z.ZodType>(
  schema: Schema,
  written: unknown,
  at: Locate,
): Located<z.output<Schema>> {
  const jsonSchema = jsonSchemas.get(schema) ?? jsonSchemaOf(schema);
  jsonSchemas.set(schema, jsonSchema);
  const document = tidy(written, jsonSchema);
  const result = schema.safeParse(document);
  if (result.success) return { value: result.data, at };

  const issue = issueToReport(result.error.issues);
  const { path } = issue;
  const name = printable(path.map((key) => (typeof key === 'number' ? `[${key + 1}]` : `.${String(key)}`)).join(''));
  const key = name.replace(/^\./, '') || 'the file';
  if (issue.code === 'unrecognized_keys') {
    const unknown = issue.keys[0] ?? '';
    const mend = didYouMean(unknown, keysAt(document, jsonSchema, path));
    throw new InputError(`unknown key ${quoted(unknown)}${name && ` in ${key}`}`, mend, at(...path, unknown));
  }
  const value = path.reduce((parent, step) => (parent as Record<PropertyKey, unknown> | undefined)?.[step], document);
  const [problem, mend] = wordsFor(issue, key, value);
  throw new InputError(problem, mend, at(...path));
}

/**
 * Picks the issue to report. A wrong version comes first, because it explains every other issue. An unknown key comes
 * next, because a misspelt key also shows up as a missing one.
 */
function issueToReport(issues: readonly Issue[]): Issue {
  const rank = (issue: Issue) =>
    issue.path.join() === 'version' && issue.code === 'invalid_value' ? 0 : issue.code === 'unrecognized_keys' ? 1 : 2;
  const issue = issues.reduce((best, each) => (rank(each) < rank(best) ? each : best));
  if (issue.code !== 'invalid_union') return issue;
  // The user probably meant a branch of the union that accepts the value's type, so report that branch's issue.
  const [meant] = issue.errors
    .filter((branch) => !branch.some((each) => each.code === 'invalid_type' && each.path.length === 0))
    .sort((a, b) => a.length - b.length);
  if (!meant?.length) return issue;
  const inner = issueToReport(meant);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

const KINDS: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: '"key: value" pairs',
  record: '"key: value" pairs',
};

function wordsFor(issue: Issue, key: string, value: unknown): [problem: string, mend: string] {
  const shown = Array.isArray(value) ? 'a list' : isMapping(value) ? 'a mapping' : quoted(value);
  const wrong = value === undefined ? `${key} is missing` : `${key} cannot be ${shown}`;
  switch (issue.code) {
    case 'custom':
      if (value === undefined && !issue.params) return [wrong, 'Add it.'];
      return [`${key}: ${issue.message}`, String(issue.params?.mend ?? 'Correct it.')];
    case 'invalid_type':
      if (/^\d+,\d{3}$/.test(String(value))) {
        return [`${key}: the comma in ${shown} could mark decimals or thousands`, 'Use a point, or no separator.'];
      }
      return [wrong, `Give ${KINDS[issue.expected] ?? issue.expected}.`];
    case 'invalid_value':
      if (key !== 'version') return [wrong, `Use one of: ${issue.values.join(', ')}.`];
      return [wrong, `Write "version: ${String(issue.values.at(-1))}", or upgrade psdctl if the file is newer.`];
    case 'too_small':
    case 'too_big': {
      const bound = issue.code === 'too_small' ? issue.minimum : issue.maximum;
      const side = issue.code === 'too_small' ? ['more than', 'at least'] : ['less than', 'at most'];
      const unit = { array: ' in the list', string: ' characters' }[issue.origin as string] ?? '';
      return [unit ? `${key} has the wrong length` : wrong, `Give ${side[issue.inclusive ? 1 : 0]} ${bound}${unit}.`];
    }
    case 'invalid_union':
      return [wrong, 'options' in issue && issue.options ? `Use one of: ${issue.options.join(', ')}.` : 'Correct it.'];
    case 'invalid_key':
      return [`${key} is not a valid name`, issue.issues[0]?.message ?? 'Rename it.'];
    default:
      return [wrong, issue.message];
  }
}
