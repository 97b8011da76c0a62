import type { CsvCell } from '../../base/files/csv.js';
import { tenths } from '../present.js';
import { bySystem, SYSTEMS } from './course.js';
import { closedForm, publishedFor } from './references.js';
import { isDelay, limitOf } from './search.js';
import { latenessOf, type Run } from './simulate.js';
import type { Fleet, Study } from './study.js';
import { scheduleSpeedKmh, sweepOf } from './sweep.js';
import { type DepartureDelay, sensitivityOf, serviceOf, withDepartureDelay } from './what-if.js';

/** The study's clock starts when an undelayed first train reaches the first station. */
export const originOf = (alone: Run): number => alone.arrivals[0] ?? 0;

function arrivalsOf({ interval, runs }: Fleet, alone: Run) {
  const last = alone.arrivals.length - 1;
  const delays = runs.map((run) => latenessOf(run, alone)[last] ?? 0);
  return {
    intervalS: interval,
    arrivalsS: runs.map((run) => tenths((run.arrivals[last] ?? 0) - originOf(alone))),
    delaysS: delays.map(tenths),
    trainsDelayed: delays.filter(isDelay).length,
  };
}

export type Figures = ReturnType<typeof figuresOf>;

/** Builds the study's JSON document. All the printed tables are made from it. */
export function figuresOf(
  study: Study,
  extras: { delays?: DepartureDelay[] | undefined; sensitivity?: boolean; sweep?: boolean },
) {
  const { line, hold } = study;
  const published = publishedFor(line);
  const { safeDistanceM, openLineFixedS, openLineMovingS, stationMovingS } = closedForm(line);
  const systems = bySystem((system) => {
    const { course, headway, timetable, held } = study[system];
    const { station, checkedAt, tailAhead } = limitOf(course, headway);
    const occupied = line.blocks.find(({ from, to }) => from < tailAhead && tailAhead <= to);
    return {
      ...serviceOf(line, headway),
      scheduleSpeedKmh: scheduleSpeedKmh(line, headway.journey),
      limit: {
        station: station.name,
        block: (system === 'fixed' && occupied?.name) || null,
        checkedAtM: Math.round(checkedAt),
        tailAheadM: Math.round(tailAhead),
      },
      ...arrivalsOf(timetable, headway.alone),
      held: arrivalsOf(held, headway.alone),
      published: published?.[system],
    };
  });
  return {
    version: 1,
    line: line.name,
    ...systems,
    hold: { train: hold.train + 1, station: line.track.stations[hold.station]?.name, seconds: hold.seconds },
    closedForm: {
      safeDistanceM: tenths(safeDistanceM),
      openLineFixedS: tenths(openLineFixedS),
      openLineMovingS: tenths(openLineMovingS),
      stationMovingS: tenths(stationMovingS),
    },
    doors: extras.delays?.map((delay) => withDepartureDelay(line, delay)),
    sweep: extras.sweep ? sweepOf(study) : undefined,
    sensitivity: extras.sensitivity ? sensitivityOf(line) : undefined,
  };
}

/** Makes a CSV row for each train's stop at each station. */
export function callsOf(study: Study): CsvCell[][] {
  const rows: CsvCell[][] = [
    ['run', 'system', 'interval_s', 'train', 'station', 'arrival_s', 'departure_s', 'delay_s'],
  ];
  for (const name of ['timetable', 'held'] as const) {
    for (const system of SYSTEMS) {
      const { interval, runs } = study[system][name];
      const { alone } = study[system].headway;
      const clock = (time = 0) => tenths(time - originOf(alone));
      runs.forEach((run, train) => {
        const lateness = latenessOf(run, alone);
        study.line.track.stations.forEach((station, n) => {
          const times = [clock(run.arrivals[n]), clock(run.departures[n]), tenths(lateness[n] ?? 0)];
          rows.push([name, system, interval, train + 1, station.name, ...times]);
        });
      });
    }
  }
  return rows;
}
