import { InputError, quoted } from '../../base/errors.js';
import type { Row } from '../../base/files/table.js';
import { DAY } from '../../base/time/duration.js';

// Dates and times of day, as loggers write them.

const DATE = /^(?:L?DTL?#|D#)?(\d{4}|\d\d?)[-./] ?(\d\d?)[-./] ?(\d{4}|\d\d?)\.?(?:$|[T _-]+)/;
const TIME =
  /^(?:L?TOD#)?(?:(오전|오후) ?)?(?:(\d+):)?(\d\d?):(\d\d)(?:[.,:](\d+))? ?([AP]M)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d))?$/i;

interface Moment {
  date?: number[] | undefined;
  /** Milliseconds since midnight. */
  ms?: number | undefined;
  /** The time has only minutes and seconds, as a spreadsheet may save it. It starts again from 0 every hour. */
  inHour?: boolean;
}

function momentOf(text: string): Moment | undefined {
  const date = DATE.exec(text);
  const rest = text.slice(date?.[0].length ?? 0);
  const numbers = date?.slice(1).map(Number);
  if (date && !rest) return { date: numbers };
  const [whole, before, hours, minutes, seconds, fraction, after = before, sign, zoneHours = 0, zoneMinutes = 0] =
    TIME.exec(rest) ?? [];
  // "08:15" is hours and minutes with no seconds, so it is refused. "08:15.2" is minutes and seconds with no hour.
  if (!whole || (!hours && (!fraction || date)) || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  // A fraction that follows a colon, as in 08:00:00:5, is a count of milliseconds.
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

/** The day's number if the date is read as Y-M-D, D-M-Y and M-D-Y. It is NaN for an order that gives no valid date. */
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

/**
 * Makes a clock for rows that give a time of day. It counts from the first row, so that a double is precise enough to
 * keep the microseconds. `fraction` is a separate column of milliseconds, if there is one.
 */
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

/** A date such as 2/3/2026 can be read in two ways. If they disagree, the reading that gives the next day is used. */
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
