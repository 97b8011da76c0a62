// The headway study finds how closely trains can follow each other on a line, under fixed block and under moving block.
// It also shows how each system recovers when one train is held at a station.

import { didYouMean, InputError, quoted } from '../../base/errors.js';
import { sameWord } from '../../base/files/tidy.js';
import type { Line } from '../track.js';
import { bySystem, type Course, courseOf, type System } from './course.js';
import { type Headway, searchHeadway, TRAINS } from './search.js';
import { type Hold, type Run, runTrains, TICKS_A_SECOND } from './simulate.js';

export interface Fleet {
  /** In seconds. */
  interval: number;
  runs: Run[];
}

export interface SystemStudy {
  course: Course;
  headway: Headway;
  timetable: Fleet;
  held: Fleet;
}

export interface Study extends Record<System, SystemStudy> {
  line: Line;
  hold: Hold;
}

/** Finds each system's headway, then runs the trains twice: undisturbed, and with one held. */
export function studyLine(line: Line, hold: Hold, intervalSeconds?: number): Study {
  const courses = bySystem((system) => courseOf(line, system));
  const headways = bySystem((system) => searchHeadway(courses[system]));
  const asked = intervalSeconds && Math.round(intervalSeconds * TICKS_A_SECOND);
  // Recovery can be compared only on one timetable, so the held runs share an interval that both systems can keep.
  const shared = Math.max(headways.fixed.interval, headways.moving.interval);
  const systems = bySystem((system) => {
    const [course, headway] = [courses[system], headways[system]];
    const fleet = (interval: number, held?: Hold) => ({
      interval: interval / TICKS_A_SECOND,
      runs: [...runTrains(course, TRAINS, interval, held)],
    });
    return { course, headway, timetable: fleet(asked ?? headway.interval), held: fleet(asked ?? shared, hold) };
  });
  return { line, hold, ...systems };
}

/** The second train is the one held, so that the first shows an undisturbed run. */
export function holdOn({ track: { stations } }: Line, seconds = 60, stationName?: string): Hold {
  if (stationName === undefined) return { train: 1, station: Math.floor((stations.length - 1) / 2), seconds };
  const isAsked = (name?: string) => name !== undefined && sameWord(name.normalize(), stationName.normalize());
  const station = stations.findIndex(({ name, localName }) => isAsked(name) || isAsked(localName));
  if (station >= 0) return { train: 1, station, seconds };
  const names = stations.map(({ name }) => name);
  throw new InputError(`the line has no station ${quoted(stationName)}`, didYouMean(stationName, names));
}
