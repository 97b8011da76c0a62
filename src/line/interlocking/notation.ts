import { InputError, quoted } from '../../base/errors.js';

// Reads the cells of an interlocking table as engineers write them. Text that is not understood is refused, so that it
// is never mistaken for a name.

export type Lie = 'normal' | 'reverse';

export const SEPARATORS = /[\s,;|、]+/;
export const NOTHING = /^([-–—]|NONE|N\/A|없음)?$/;
const NAME = /^[\p{L}\p{N}][\p{L}\p{N}\p{M}]*([-_.][\p{L}\p{N}\p{M}]+)*'?$/u;
/** Two names that a dash or a point has run together, as in 8T-9T or 41N-42R. */
const RUN_TOGETHER = /^(\d+[A-Z]+[-_.]\d|.+T[-_.].+T$)/;
/** Words that state a condition, as in "41T 단 42N", or that refer to another cell, such as DITTO. */
const CONDITION =
  /^(OR|AND|IF|WHEN|UNLESS|NOT|EXCEPT|DITTO|DO|SAME|상동|동상|同上|또는|및|단)$|[但又及]|\d(단|또는|및)/;
const CIRCLED = /[\u2460-\u2473\u24b6-\u24ea\u3251-\u325f\u32b1-\u32bf\u2776-\u2793]|\u20dd/;
const LIE = /^(.+?)[-_:=]?(?:(N|NORMAL|정위)|R|REVERSE|반위)$/;
const TIME_LOCK = /\(\(\s*(\d+) ?(?:S|SEC|초|秒)\s*\)\)/;

/** Gives a name one standard spelling, whatever its letter case, character width or Hangul composition. */
export const nameOf = (written: string): string => written.normalize('NFKC').trim().toUpperCase();

export const hasCircles = (written: string): boolean => CIRCLED.test(written);

const wordsIn = (text: string) => [...new Set(text.split(SEPARATORS))].filter((word) => !NOTHING.test(word));

function checked(name: string, column: string): string {
  if (NAME.test(name) && !CONDITION.test(name) && !RUN_TOGETHER.test(name)) return name;
  throw new InputError(
    `${column} holds ${quoted(name)}, which is not understood`,
    'List plain names, with spaces between them.',
  );
}

function uncircled(written: string, column: string): string {
  if (!hasCircles(written)) return nameOf(written);
  throw new InputError(
    `${column} holds a circled name: ${quoted(written)}`,
    'Move circled points to the points column.',
  );
}

/** Reads a list of routes. A name that has its own row is always accepted, however unusual it is. */
export const routesIn = (written: string, known: ReadonlySet<string>): string[] =>
  wordsIn(uncircled(written, 'locks')).map((name) => (known.has(name) ? name : checked(name, 'locks')));

/** Brackets, as in (41T)(BCT), only group the sections. */
export function sectionsIn(written: string, column: string): string[] {
  const text = uncircled(written, column).replace(column === 'route_locking' ? TIME_LOCK : /$^/, ' ');
  return wordsIn(text.replace(/(?<![(\p{L}\p{N}])\(([^()]*)\)(?!\))/gu, ' $1 ')).map((name) => checked(name, column));
}

/** Reads the seconds from a time lock such as ((30초)). With `alone`, the cell must hold only a time, such as 30s. */
export function holdIn(written: string, alone: boolean): number | undefined {
  const text = nameOf(written);
  const seconds = alone
    ? /^(\d+)$/.exec(text.replace(TIME_LOCK, '$1').replace(/(?<=\d) ?(S|SEC|초|秒)$/, ''))
    : TIME_LOCK.exec(text);
  return seconds ? Number(seconds[1]) : undefined;
}

/** Circled points lie reverse. Points with no mark are taken as normal only if the table uses `circles` somewhere. */
export function pointsIn(written: string, circles: boolean): { name: string; lie: Lie }[] {
  const joined = written.replace(/\s+(N|R|NORMAL|REVERSE|정위|반위)(?=$|[\s,;])/gi, '$1');
  return wordsIn(joined).flatMap((word) => {
    const text = nameOf(word)
      .replace('\u20dd', '')
      .replace(/^\((.+[^\d])\)$/, '$1');
    if (NOTHING.test(text)) return [];
    const [, points, normal] = LIE.exec(text) ?? [];
    // Two whole circles side by side could be one number or two.
    const circled = hasCircles(word);
    const run = [...word].filter(hasCircles);
    if (circled && (normal || (run.length > 1 && run.some((each) => nameOf(each).length > 1)))) {
      throw new InputError(`the points ${quoted(word)} are not understood`, 'Write each with N or R, as in 41N 42R.');
    }
    if (points) return { name: checked(points, 'points'), lie: normal ? 'normal' : 'reverse' };
    if (circles && NAME.test(text)) return { name: checked(text, 'points'), lie: circled ? 'reverse' : 'normal' };
    throw new InputError(`the points ${quoted(text)} have no position`, 'Add N or R, as in 41N or 41R.');
  });
}
