import { InputError, type Place } from '../../base/errors.js';
import type { Locate } from '../../base/files/check.js';
import { roundToMicrosecond } from '../../base/time/duration.js';
import { type Condition, conditionOf, type Need } from './condition.js';
import type { Observer } from './observer.js';
import type { WrittenMeasurement } from './schema.js';

export interface Limits {
  name: string;
  unit: WrittenMeasurement['unit'];
  min: number | null;
  max: number | null;
}

export interface Measurement extends Limits {
  place: Place;
  conditions: Condition[];
  needs: Need[];
  /** Returns a value in milliseconds or metres for each time that the measured event happened. */
  take(observer: Observer): number[];
}

export interface Measured extends Limits {
  values: number[];
  result: 'PASS' | 'FAIL';
}

const LATENCY: Need[] = [{ sees: 'ADC' }, { sees: 'ATC' }];
const BUILT_IN = {
  closeToAtc: { needs: LATENCY, take: ({ stops }) => stops.map((stop) => stop.closeToAtcMs) },
  buttonToAtc: { needs: LATENCY, take: ({ stops }) => stops.flatMap((stop) => stop.buttonToAtcMs ?? []) },
  stoppedAt: { needs: [{ simulates: 'TB' }], take: ({ positions }) => positions.stoppedAt },
  openedAt: { needs: [{ simulates: 'TB' }], take: ({ positions }) => positions.openedAt },
} satisfies Record<string, Pick<Measurement, 'needs' | 'take'>>;

export function measurementsOf(written: readonly WrittenMeasurement[], doors: number, at: Locate): Measurement[] {
  return written.map(({ name, of, from, to, unit, min = null, max = null }, index) => {
    const place = at('measurements', index);
    if (min === null && max === null) throw new InputError('the measurement has no limit', 'Add min or max.', place);
    if (min !== null && max !== null && min > max) throw new InputError('min is above max', 'Swap them.', place);
    const isDistance = of === 'stoppedAt' || of === 'openedAt';
    if (isDistance !== (unit === 'm')) {
      const [problem, mend] = isDistance ? ['a distance', 'Use m.'] : ['a time', 'Use ms or s.'];
      throw new InputError(`${problem} cannot be in ${unit}`, mend, place);
    }
    const limits = { unit, min, max, place };
    if (of && !from && !to) return { name: name ?? of, ...limits, conditions: [], ...BUILT_IN[of] };
    if (of || !from || !to)
      throw new InputError('it is unclear what to measure', 'Give "of", or "from" and "to".', place);
    const [start, end] = [conditionOf(from, doors, place), conditionOf(to, doors, place)];
    const take = (observer: Observer) => spans(observer.history(start).rises(0), observer.history(end).rises(0));
    return { name: name ?? `${start.text} to ${end.text}`, ...limits, conditions: [start, end], needs: [], take };
  });
}

/** Returns the time from each start to the first end before the next start. Both lists must be sorted. */
function spans(starts: readonly number[], ends: readonly number[]): number[] {
  let next = 0;
  return starts.flatMap((began, index) => {
    while ((ends[next] ?? began) < began) next++;
    const ended = ends[next];
    return ended !== undefined && ended <= (starts[index + 1] ?? ended) ? ended - began : [];
  });
}

/** A measurement that was never taken fails. */
export function measured({ name, unit, min, max }: Limits, taken: readonly number[]): Measured {
  const values = taken.map((value) => roundToMicrosecond(unit === 's' ? value / 1000 : value) || 0);
  const inside = (value: number) => value >= (min ?? value) && value <= (max ?? value);
  return { name, unit, min, max, values, result: values.length && values.every(inside) ? 'PASS' : 'FAIL' };
}

export function describeMeasured({ name, unit, min, max, values }: Measured): string {
  const limits = min === null ? `at most ${max}` : max === null ? `at least ${min}` : `${min} to ${max}`;
  const sorted = values.toSorted((a, b) => a - b);
  const found = values.length > 3 ? `${sorted[0]} to ${sorted.at(-1)}` : values.join(', ');
  return `${name} ${values.length ? `= ${found} ${unit}` : 'was never measured'} (limits: ${limits} ${unit})`;
}
