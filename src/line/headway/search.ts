import type { Span, Station } from '../track.js';
import type { Course } from './course.js';
import { latenessOf, type Run, runTrain, runTrains } from './simulate.js';

export const TRAINS = 20;

/** Times are shown to a tenth of a second. A train counts as delayed if its delay shows at that precision. */
export const isDelay = (seconds: number): boolean => seconds >= 0.05;

export interface Headway {
  /** The least interval, in ticks, at which none of the trains is delayed. */
  interval: number;
  /** The run of a train that has the line to itself. */
  alone: Run;
  /** From arrival at the first station to arrival at the last, in seconds. */
  journey: number;
}

export function searchHeadway(course: Course): Headway {
  const alone = runTrain(course, { due: 0 });
  const interval = leastInterval(alone.heads.length, (trains, ticks) => !!firstDelayed(course, alone, trains, ticks));
  return { interval, alone, journey: (alone.arrivals.at(-1) ?? 0) - (alone.arrivals[0] ?? 0) };
}

/** Finds the least interval, in ticks, that delays no train. `ample` is an interval known to be long enough. */
export function leastInterval(ample: number, delays: (trains: number, interval: number) => boolean): number {
  // Bisecting with two trains is quick. The result may then need to grow, as small delays add up over twenty trains.
  let [tooShort, interval] = [0, ample];
  while (interval - tooShort > 1) {
    const middle = (tooShort + interval) >> 1;
    if (delays(2, middle)) tooShort = middle;
    else interval = middle;
  }
  while (delays(TRAINS, interval)) interval++;
  return interval;
}

function firstDelayed(course: Course, alone: Run, trains: number, interval: number) {
  let ahead = alone;
  for (const run of runTrains(course, trains, interval, undefined, alone)) {
    if (latenessOf(run, alone).some(isDelay)) return { run, ahead };
    ahead = run;
  }
  return undefined;
}

/** What sets the headway: the place where the signalling checks (slows) a train that follows any closer. */
export interface Limit {
  /** The station nearest to the train ahead. */
  station: Station;
  /** The head of the checked train, and the tail of the one ahead. */
  checkedAt: number;
  tailAhead: number;
}

export function limitOf(course: Course, { interval, alone }: Headway): Limit {
  const closer = firstDelayed(course, alone, TRAINS, interval - 1);
  if (!closer) throw new Error('a shorter interval than the least delays no train');
  const checks = new Map<number, Omit<Limit, 'station'>>();
  const run = runTrain(course, {
    due: closer.run.due,
    ahead: closer.ahead,
    onCheck: (leg, checkedAt, tailAhead) => checks.has(leg) || checks.set(leg, { checkedAt, tailAhead }),
  });
  const lateness = latenessOf(run, alone);
  const lostOn = (leg: number) => (lateness[leg] ?? 0) - (lateness[leg - 1] ?? 0);
  const [, check] = [...checks].reduce((worst, each) => (lostOn(each[0]) > lostOn(worst[0]) ? each : worst));
  const away = ({ from, to }: Span) => Math.max(from - check.tailAhead, check.tailAhead - to);
  const nearest = course.track.stations.reduce((best, each) => (away(each) < away(best) ? each : best));
  return { station: nearest, ...check };
}
