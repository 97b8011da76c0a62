import { InputError, quoted } from '../../base/errors.js';
import { columnKey, type Header, type Row } from '../../base/files/table.js';
import { type ChannelMap, TIME_UNITS } from './channel-map.js';
import { isMoment, momentClock } from './moments.js';

/** Gives a row's time in milliseconds. Call it once for each row, in order. */
export type RowClock = (row: Row) => number;

/** What a file says about its times in places other than the header row. */
export interface TimeFacts {
  sampleRateHz?: number | undefined;
  /** The milliseconds in one unit of the time column. */
  msPerCount?: number | undefined;
  /** The row of units under the header. */
  units?: readonly string[] | undefined;
}

const UNIT_WORDS: [RegExp, number][] = [
  [/^(s|secs?|seconds?|초)$/, TIME_UNITS.s],
  [/^(ms|msecs?|millis|milliseconds?|millitm)$/, TIME_UNITS.ms],
  [/^([uμ]s|[uμ]secs?|micros|microseconds?)$/, TIME_UNITS.us],
  [/^(ns|nsecs?|nanoseconds?)$/, TIME_UNITS.ns],
  [/^(min|minutes?)$/, 60_000],
];
/** Milliseconds in a unit, however it is written. */
export const msIn = (unit = ''): number | undefined => UNIT_WORDS.find(([word]) => word.test(columnKey(unit)))?.[1];

const TIME_WORDS =
  /^((utc|local|plc|system|sample|elapsed|rel|relative|abs|absolute|date)*(timestamp|time)(utc|local)?|timeofday|date|elapsed|xaxis|x|t|zeit|zeitstempel|uhrzeit|datum|temps|시간|시각|일시|날짜)(?:in)?(.*)$/;
const COUNTER = /^(samples?|sample(no|nr|number|index)|sequence)$/;

/** Returns undefined if this is not the name of a time column. `ms` is undefined if the name gives no unit. */
function timeNamed(name: string): { ms: number | undefined } | undefined {
  // Siemens puts the start of the trace after the unit.
  const key = columnKey(name.replace(/\[[^\]]*\d:\d[^\]]*\]/, ''));
  const found = TIME_WORDS.exec(key);
  const ms = msIn(found ? found.at(-1) : key);
  return ms || (found && !found.at(-1)) ? { ms } : undefined;
}

export const isTimeColumn = (name: string, { timeColumn }: Pick<ChannelMap, 'timeColumn'> = {}): boolean =>
  timeNamed(name) !== undefined ||
  COUNTER.test(columnKey(name)) ||
  (timeColumn !== undefined && columnKey(name) === columnKey(timeColumn));

/** Works out how to read each row's time. `rows` are the first few rows. `carrying` lists the signals' columns. */
export function clockFor(
  rows: readonly [Row, ...Row[]],
  carrying: readonly number[],
  map: Omit<ChannelMap, 'signals'>,
  facts: TimeFacts,
  warn: (text: string) => void,
): RowClock {
  const [first] = rows;
  const { header } = first;
  const { names, place } = header;
  const others = names.flatMap((_, column) => (carrying.includes(column) ? [] : column));
  const unitOf = (column: number) => timeNamed(names[column] ?? '')?.ms ?? msIn(facts.units?.[column]);
  const chosen = map.timeColumn === undefined ? undefined : chosenColumn(header, map.timeColumn);
  const moments = others.filter((column) => isMoment(first.text(column)));
  const ofDay = [chosen ?? [], moments]
    .flat()
    .find((column) => isMoment(first.text(column)) && first.text(column).includes(':'));
  const varies = (column: number) => rows.length < 2 || rows.some((row) => row.text(column) !== first.text(column));
  const counts = others.filter(
    (column) =>
      !moments.includes(column) &&
      (unitOf(column) || (timeNamed(names[column] ?? '') && (varies(column) || (names[column]?.length ?? 0) > 1))),
  );
  if (ofDay === undefined && chosen === undefined && names.some((name) => /^(hours?|minutes?)$/i.test(name))) {
    throw new InputError(
      'the time is split over columns of hours, minutes and seconds',
      'Join them in one, as 08:00:00.000.',
      place,
    );
  }
  const isFine = ofDay !== undefined && rows.some((row) => /:\d\d[.,]\d|:\d\d:\d\d:\d/.test(row.text(ofDay)));
  // Some loggers write whole seconds in one column, and the milliseconds in another.
  const isFraction = (column: number) =>
    msIn(names[column]) === 1 &&
    columnKey(names[column] ?? '') !== 'millis' &&
    rows.every((row) => Number(row.text(column)) < 1000);
  const fraction = ofDay === undefined || isFine || (chosen ?? ofDay) !== ofDay ? undefined : counts.find(isFraction);
  const stated = counts.filter((column) => unitOf(column));
  const columns = chosen === undefined ? (stated.length ? stated : counts) : [chosen];
  const [column] = columns;

  if (ofDay === undefined && column === undefined)
    return sampleClock(rows, others, map.sampleRateHz ?? facts.sampleRateHz);
  if (map.sampleRateHz) warn('the rows have times of their own, so the sample rate was not used');
  const byDay = ofDay === undefined ? undefined : momentClock(first, moments, ofDay, fraction);
  const isCounted = chosen === undefined ? stated.length > 0 && !isFine && fraction === undefined : chosen !== ofDay;
  if (byDay && !isCounted) return byDay;
  if (column === undefined) throw new Error('no column of times');

  const ms = unitOf(column) ?? (map.timeUnit ? TIME_UNITS[map.timeUnit] : facts.msPerCount);
  if (!ms) {
    const mend =
      'Give it with --time-unit, or name the column time_s or time_ms. If a spreadsheet has turned dates into days, save them as 2026-03-02 08:00:00.000.';
    throw new InputError(`the column ${quoted(names[column])} has no unit`, mend, place);
  }
  if (map.timeUnit && TIME_UNITS[map.timeUnit] !== ms)
    warn(`the column ${quoted(names[column])} has its own unit, so ${map.timeUnit} was not used`);
  if (columns.some((each) => names[each] !== names[column])) {
    const mend = `Choose one, as in --time-column ${quoted(names[column])}.`;
    throw new InputError(
      `there is more than one time column: ${columns.map((each) => quoted(names[each])).join(', ')}`,
      mend,
      place,
    );
  }
  // If each channel has its own time column, that column is to the left of the channel.
  const [own = column, ...more] = new Set(carrying.map((wire) => columns.findLast((each) => each < wire) ?? column));
  return (row) => {
    if (more.some((each) => row.text(each) !== row.text(own))) {
      const mend = 'Export with one time column for all channels.';
      throw new InputError('there is more than one time column, and they differ', mend, row.place);
    }
    const t = row.number(own) * ms;
    // A numeric column is more precise than a time of day in whole seconds. But it may hold something else, such as a
    // scan time, so the two are compared.
    if (byDay && chosen === undefined && Math.abs(t - first.number(own) * ms - byDay(row)) > 2000) {
      throw new InputError(
        `the column ${quoted(names[own])} and the time of day disagree`,
        'Choose one with --time-column.',
        row.place,
      );
    }
    return t;
  };
}

function chosenColumn(header: Header, name: string): number {
  const column = header.indexOf(name);
  if (column >= 0) return column;
  throw new InputError(
    `there is no column ${quoted(name)}`,
    `Name one of: ${header.names.slice(0, 12).map(quoted).join(', ')}.`,
    header.place,
  );
}

/**
 * Makes a clock from the sample rate. A rate must never replace real times, so if any column might hold times, this
 * throws and asks the user about it.
 */
function sampleClock(rows: readonly [Row, ...Row[]], others: number[], rateHz: number | undefined): RowClock {
  const { names, place } = rows[0].header;
  const counter = others.find((column) => COUNTER.test(columnKey(names[column] ?? '')));
  const mightBeTime = (column: number) => {
    const [name, cells] = [columnKey(names[column] ?? ''), rows.map((row) => row.text(column))];
    if (
      new Set(cells).size < 2 ||
      !cells.every((cell) => /\d/.test(cell)) ||
      cells.every((cell) => /^[01]$/.test(cell))
    )
      return false;
    const values = cells.map((cell) => Number(cell.replace(',', '.')));
    const steps = values.slice(1).map((value, index) => value - (values[index] ?? 0));
    const counts = /^(no|nr|n|index|idx|row|record|seqno|count|)$/.test(name) && steps.every((step) => step === 1);
    return !counts && !steps.some((step) => step < 0);
  };
  const suspect = others.find((column) => column !== counter && mightBeTime(column));
  if (suspect !== undefined) {
    const name = quoted(names[suspect]);
    const mend = `If so, write them as plain numbers, and give --time-column ${name} and its --time-unit. If not, remove it and give --sample-rate.`;
    throw new InputError(`the column ${name} may hold the times`, mend, place);
  }
  if (!rateHz)
    throw new InputError(
      'the rows have no times',
      'Give the rate at which they were sampled, as in --sample-rate 1kHz.',
      place,
    );
  let sample = 0;
  return (row) => ((counter === undefined ? sample++ : row.number(counter)) * 1000) / rateHz;
}
