import { InputError } from '../../base/errors.js';
import { drive, isUnderCurves, type Motion, type Orders } from '../driving.js';
import type { Course } from './course.js';

export const TICKS_A_SECOND = 10;
const TICK = 1 / TICKS_A_SECOND;
const LONGEST_HOURS = 8;

/** One train's passage. Ticks count from when the first train enters the course. */
export interface Run {
  /** `due` is the tick at which the train should have entered the course. `entered` is the tick at which it did. */
  due: number;
  entered: number;
  /** `heads` and `speeds` have one value for each tick from `entered` on. */
  heads: Float64Array;
  speeds: Float64Array;
  /** The times at each station, in seconds. A departure is the moment at which the train starts to move. */
  arrivals: number[];
  departures: number[];
  /** When it left the course, in seconds. */
  exit: number;
}

/** An extra wait for one train at one station. `train` and `station` count from 0. */
export interface Hold {
  train: number;
  station: number;
  seconds: number;
}

interface Passage {
  due: number;
  ahead?: Run | undefined;
  hold?: Hold | undefined;
  /** Called each time that the signalling holds the train back on its way to station `leg`. */
  onCheck?: (leg: number, head: number, tailAhead: number) => void;
}

/** Nothing behind a train affects it, so trains are run one at a time, each against the record of the one ahead. */
export function runTrain(course: Course, { due, ahead, hold, onCheck }: Passage): Run {
  const { track } = course;
  const { vehicle } = course.line;
  const tailAt = (tick: number) => {
    const head = ahead?.heads[tick - ahead.entered];
    return head === undefined ? undefined : head - vehicle.length;
  };
  let motion: Motion = { head: course.from, speed: vehicle.maxSpeed };

  let tick = Math.max(due, ahead?.entered ?? due);
  for (let tail = tailAt(tick); tail !== undefined; tail = tailAt(++tick)) {
    const orders = course.ordersBehind(motion.head, tail);
    if (isUnderCurves(track, vehicle, motion, orders) && (orders.code ?? motion.speed) >= motion.speed) break;
    onCheck?.(0, motion.head, tail);
  }

  const [heads, speeds] = [[motion.head], [motion.speed]];
  const run = { due, entered: tick, arrivals: [] as number[], departures: [] as number[] };
  // The time up to which the train's motion is known. A dwell moves it on, by a fraction of a tick if need be. It
  // counts from the train's entry, so that identical runs give exactly the same floating-point results.
  let known = 0;
  const start = tick * TICK;
  /** The orders that kept the train standing at the last tick. While they are unchanged, it need not be driven. */
  let standingUnder: Orders | undefined;
  while (motion.head < course.to) {
    const now = (++tick - run.entered) * TICK;
    if (now > known) {
      const leg = run.arrivals.length;
      const station = track.stations[leg];
      const stopAt = station?.to;
      const tail = tailAt(tick);
      const signalled = tail === undefined ? undefined : course.ordersBehind(motion.head, tail);
      const orders = { stopAt, authority: signalled?.authority, code: signalled?.code };
      const stands =
        standingUnder && standingUnder.authority === orders.authority && standingUnder.code === orders.code;
      const next = stands ? motion : drive(track, vehicle, motion, orders, now - known);
      standingUnder = !motion.speed && !next.speed && now - known > TICK * 0.99 ? orders : undefined;
      if (onCheck && tail !== undefined) {
        if (next.speed < drive(track, vehicle, motion, { stopAt }, now - known).speed - 1e-6)
          onCheck(leg, next.head, tail);
      }
      if (next.speed > 0 && run.departures.length < leg) run.departures.push(start + known);
      if (station && next.speed === 0 && next.head === stopAt) {
        const arrival = known + (motion.speed && Math.min(TICK, (2 * (next.head - motion.head)) / motion.speed));
        run.arrivals.push(start + arrival);
        standingUnder = undefined;
        known = arrival + station.dwell + (hold?.station === leg ? hold.seconds : 0);
      } else {
        known = now;
      }
      motion = next;
    }
    heads.push(motion.head);
    speeds.push(motion.speed);
    if (heads.length > LONGEST_HOURS * 3600 * TICKS_A_SECOND) {
      const problem = `one train ${ahead ? 'behind another' : 'alone'} would take over ${LONGEST_HOURS} hours, too long to simulate`;
      throw new InputError(
        problem,
        'Check the units: metres, km/h and a dwell such as 30s. Or shorten the dwell or the hold.',
      );
    }
  }
  const exit = start + known - (motion.head - course.to) / motion.speed;
  return { ...run, exit, heads: Float64Array.from(heads), speeds: Float64Array.from(speeds) };
}

/** Dispatches trains `interval` ticks apart. The `first`, if it is given, has been run already and is left out. */
export function* runTrains(course: Course, count: number, interval: number, hold?: Hold, first?: Run): Generator<Run> {
  let ahead = first;
  // Once a train runs just as the one ahead did, so will every one behind it.
  let settled = false;
  for (let train = first ? 1 : 0; train < count; train++) {
    const run: Run =
      ahead && settled
        ? later(ahead, interval)
        : runTrain(course, { due: train * interval, ahead, hold: hold?.train === train ? hold : undefined });
    settled ||=
      train > (hold?.train ?? 0) &&
      run.entered - interval === ahead?.entered &&
      run.heads.length === ahead.heads.length &&
      run.heads.every((head, tick) => head === ahead?.heads[tick]);
    ahead = run;
    yield run;
  }
}

function later(run: Run, ticks: number): Run {
  const shift = (time: number) => time + ticks * TICK;
  return {
    ...run,
    due: run.due + ticks,
    entered: run.entered + ticks,
    arrivals: run.arrivals.map(shift),
    departures: run.departures.map(shift),
    exit: shift(run.exit),
  };
}

/** Seconds behind a train that has the line to itself: at each station, then on leaving the course. */
export function latenessOf(run: Run, alone: Run): number[] {
  const planned = [...alone.arrivals, alone.exit];
  return [...run.arrivals, run.exit].map((time, index) => time - run.due * TICK - (planned[index] ?? 0));
}
