import { InputError, quoted } from '../../base/errors.js';
import type { Row } from '../../base/files/table.js';
import { DAY } from '../../base/time/duration.js';

// Dates and times of day, as loggers write them.

const DATE = /^(?:L?DTL?#|D#)?(\d{4}|\d\d?)[-./] ?(\d\d?)[-./] ?(\d{4}|\d\d?)\.?(?:$|[T _-]+)/;
const TIME =
  /^(?:L?TOD#)?(?:(오전|오후) ?)?(?:(\d+):)?(\d\d?):(\d\d)(?:[.,:](\d+))? ?([AP]M)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d))?$/i;

interface Moment {
  date?: number[] | undefined;
  /** Since midnight. */
  ms?: number | undefined;
  /** It gives no hour, as a spreadsheet saves a time, and starts again after each. */
  inHour?: boolean;
}

function momentOf(text: string): Moment | undefined {
  const date = DATE.exec(text);
  const rest = text.slice(date?.[0].length ?? 0);
  const numbers = date?.slice(1).map(Number);
  if (date && !rest) return { date: numbers };
  const [whole, before, hours, minutes, seconds, fraction, after = before, sign, zoneHours = 0, zoneMinutes = 0] =
    TIME.exec(rest) ?? [];
  // "08:15" has no seconds, and "08:15.2" no hour.
  if (!whole || (!hours && (!fraction || date)) || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  // After a colon it is a count of milliseconds.
  const ms = /:\d\d:\d\d:/.test(rest) ? Number(fraction) : Number(`.${fraction ?? 0}`) * 1000;
  const hour = after ? (Number(hours) % 12) + (/^(PM|오후)$/i.test(after) ? 12 : 0) : Number(hours ?? 0);
  const zone = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return {
    date: numbers,
    ms: ((hour * 60 + Number(minutes) - zone) * 60 + Number(seconds)) * 1000 + ms,
    inHour: !hours,
  };
}

export const isMoment = (text: string): boolean => momentOf(text) !== undefined;

/** The day's number under each order of year, month and day. NaN where that order gives no date. */
function daysOf([a = 0, b = 0, c = 0]: number[]): number[] {
  const orders = [
    [a, b, c],
    [c, b, a],
    [c, a, b],
  ];
  return orders.map(([year = 0, month = 0, day = 0]) =>
    month >= 1 && month <= 12 && day >= 1 && day <= 31
      ? Date.UTC(year < 100 ? year + 2000 : year, month - 1, day) / DAY
      : Number.NaN,
  );
}

/** Times from the first row's, so that a double keeps their microseconds. `fraction` is a column of milliseconds. */
export function momentClock(first: Row, columns: number[], timeColumn: number, fraction: number | undefined) {
  const dateColumn = [timeColumn, ...columns].find((column) => momentOf(first.text(column))?.date);
  const read = <Part extends 'date' | 'ms'>(row: Row, column: number, part: Part) => {
    const value = momentOf(row.text(column))?.[part];
    if (value !== undefined) return value as NonNullable<Moment[Part]>;
    throw new InputError(`${quoted(row.text(column))} is not a time`, 'Write it as in the first row.', row.place);
  };
  const milliseconds = (row: Row) => {
    const ms = fraction === undefined ? 0 : row.number(fraction);
    if (ms < 1000) return ms;
    throw new InputError(
      `${ms} ms is no part of a second`,
      'If that column is the time, name it with --time-column.',
      row.place,
    );
  };
  const at = (row: Row) => ({
    ms: read(row, timeColumn, 'ms') + milliseconds(row),
    date: dateColumn === undefined ? undefined : read(row, dateColumn, 'date'),
  });
  const round = momentOf(first.text(timeColumn))?.inHour ? DAY / 24 : DAY;
  let last = at(first);
  let origin = last.ms;
  return (row: Row): number => {
    const now = at(row);
    if (now.date && last.date) origin -= DAY * daysBetween(last.date, now.date, row);
    else if (now.ms < last.ms - round / 2) origin -= round;
    last = now;
    return now.ms - origin;
  };
}

/** 2/3/2026 can be read two ways, and the way that makes it the next day is taken. */
function daysBetween(from: number[], to: number[], row: Row): number {
  if (from.every((part, index) => part === to[index])) return 0;
  const before = daysOf(from);
  const [days, other] = new Set(
    daysOf(to)
      .map((day, order) => day - (before[order] ?? 0))
      .filter(Number.isFinite),
  );
  if (days !== undefined && other === undefined) return days;
  if (daysOf(to).some((day, order) => day - (before[order] ?? 0) === 1)) return 1;
  throw new InputError('the order of day and month in this date is in doubt', 'Write dates as 2026-03-02.', row.place);
}
