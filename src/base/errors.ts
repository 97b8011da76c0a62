import leven from 'leven';

/** Where in a user's file something is wrong. Lines count from 1. */
export interface Place {
  file: string;
  line?: number | undefined;
}

/** Bad input or usage. The command prints the message with no stack trace, and exits 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly problem: string,
    readonly mend: string,
    readonly place?: Place,
  ) {
    const where = place ? `${place.file}${place.line ? `, line ${place.line}` : ''}: ` : '';
    super(`${where}${problem}\n  ${mend}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for a failed call, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** The known name that a misspelt one is nearest to, if any is near. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const distance = (name: string) => leven(word.slice(0, 60).toLowerCase(), name.toLowerCase());
  return known
    .toSorted((a, b) => distance(a) - distance(b))
    .find((name) => distance(name) <= Math.ceil(word.length / 3));
}

/** Advice for a misspelt name. It suggests the nearest known name, or lists them all if none is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  const meant = nearest(word, known);
  if (meant !== undefined) return `Did you mean "${meant}"?`;
  return known.length ? `Use one of: ${known.join(', ')}.` : 'Remove it.';
}

/** Runs `check`. If that throws an InputError with no place, the error is thrown again with `place`. */
export function placed<Result>(place: Place, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof InputError && !error.place ? new InputError(error.problem, error.mend, place) : error;
  }
}

/** Makes a user's text safe for a terminal: replaces control characters, and cuts it to `most` characters. */
export function printable(text: string, most = 200): string {
  const cut = text.length > most ? `${text.slice(0, most)}…` : text;
  return cut.replace(/\p{Cc}/gu, '\uFFFD');
}

export function quoted(text: unknown): string {
  return `"${printable(String(text), 60)}"`;
}
