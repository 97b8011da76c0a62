import { type Table, tenths } from '../present.js';
import { fullName, type Line, toKmh } from '../track.js';
import { SYSTEMS, type System, TITLES } from './course.js';
import type { Figures } from './figures.js';
import { ratioOf } from './sweep.js';

const fixed1 = (value: number | undefined) => value?.toFixed(1) ?? '';
const seconds = (value: number | undefined) => `${fixed1(value)} s`;
const both = <Cell>(cell: (system: System) => Cell | Cell[]) => SYSTEMS.flatMap(cell);

/** Describes the line and its trains in one sentence, so that a saved result shows what was simulated. */
export function settingOf({ track, vehicle, steps }: Line): string {
  const dwells = track.stations.map((station) => station.dwell);
  const dwell = [...new Set([Math.min(...dwells), Math.max(...dwells)])].join(' to ');
  const stepped = steps.map((step) => step.aspect).concat('clear');
  const train = `${vehicle.length} m trains at up to ${tenths(toKmh(vehicle.maxSpeed))} km/h`;
  return `${track.stations.length} stations, ${train}, dwell ${dwell} s, speed steps ${stepped.join(', ')}`;
}

export function summaryTable(figures: Figures, line: Line): Table {
  const row = (name: string, cell: (of: Figures[System]) => string) => [
    name,
    ...both((system) => cell(figures[system])),
  ];
  const { published } = figures.fixed;
  const saving = Math.round(100 * (1 - figures.moving.minHeadwayS / figures.fixed.minHeadwayS));
  return {
    title: 'The least interval that delays none of 20 trains',
    rows: [
      ['', ...both((system) => TITLES[system])],
      row('Headway', (of) => seconds(of.minHeadwayS)),
      ...(published ? [row('  published', (of) => seconds(of.published?.minHeadwayS))] : []),
      row('Journey', (of) => seconds(of.journeyS)),
      ...(published ? [row('  published', (of) => seconds(of.published?.arrivalsS[0]))] : []),
      row('Schedule speed', (of) => `${fixed1(of.scheduleSpeedKmh)} km/h`),
      row('Trains an hour', (of) => fixed1(of.trainsPerHour)),
    ],
    notes: [
      `Moving block's headway is ${Math.abs(saving)}% ${saving < 0 ? 'longer' : 'shorter'}.`,
      ...both((system) => `${TITLES[system]} is limited ${limitInWords(figures[system].limit, line)}.`),
      ...(published
        ? [
            'The number of speed steps and the lengths of the blocks decide the fixed-block figure. Both are assumed, and the steps were chosen to fit.',
          ]
        : []),
    ],
  };
}

function limitInWords({ station: name, block, checkedAtM, tailAheadM }: Figures[System]['limit'], line: Line): string {
  const station = line.track.stations.find((each) => each.name === name);
  if (!station) return `at ${name}`;
  const place = (at: number) => `${Math.abs(Math.round(at - station.to))} m ${at > station.to ? 'past' : 'before'}`;
  const ahead = block ? `in block ${block}` : `${place(tailAheadM)} it`;
  return `at ${fullName(station)}: any closer, a train is checked ${place(checkedAtM)} the mark by a tail ${ahead}`;
}

function fleetTable(title: string, figures: Figures, fleetOf: (system: System) => Figures[System]['held']): Table {
  const cells = (system: System, train: number) => {
    const { arrivalsS, delaysS } = fleetOf(system);
    return [fixed1(arrivalsS[train]), delaysS[train] ? `+${fixed1(delaysS[train])}` : '-'];
  };
  return {
    title,
    rows: [
      ['Train', ...both((system) => [`${TITLES[system]}, ${fleetOf(system).intervalS} s`, 'Late'])],
      ...figures.fixed.arrivalsS.map((_, train) => [`${train + 1}`, ...both((system) => cells(system, train))]),
    ],
    notes: [],
  };
}

const lastStation = ({ track }: Line) => track.stations.slice(-1).map(fullName).join('');

export function arrivalTable(figures: Figures, line: Line): Table {
  const title = `Arrival at ${lastStation(line)}, in seconds from the first arrival on the line`;
  const fleet = fleetTable(title, figures, (system) => figures[system]);
  const ratio = (row: number) =>
    row ? `${fixed1(ratioOf(...both((system) => figures[system].arrivalsS[row - 1] ?? 0)))}%` : 'Ratio';
  const withRatio = (rows: string[][]) => ({ ...fleet, rows: rows.map((cells, row) => [...cells, ratio(row)]) });
  if (!figures.fixed.published) return withRatio(fleet.rows);
  const published = (system: System, row: number) => {
    const { minHeadwayS, arrivalsS = [] } = figures[system].published ?? {};
    return row ? fixed1(arrivalsS[row - 1]) : `Published, ${minHeadwayS} s`;
  };
  const rows = fleet.rows.map((cells, row) =>
    cells.toSpliced(3, 0, published('fixed', row)).concat(published('moving', row)),
  );
  return withRatio(rows);
}

export function holdTable(figures: Figures, line: Line): Table {
  const { train, station, seconds: wait } = figures.hold;
  const title = `Train ${train} held for ${wait} s at ${station}: arrival at ${lastStation(line)}`;
  const notes = both((system) => {
    const { trainsDelayed, delaysS } = figures[system].held;
    const total = seconds(delaysS.reduce((sum, delay) => sum + delay, 0));
    return `${TITLES[system]}: ${trainsDelayed} of ${delaysS.length} trains arrive late, by ${total} in all.`;
  });
  return { ...fleetTable(title, figures, (system) => figures[system].held), notes };
}

export function closedFormTable({ closedForm }: Figures): Table {
  return {
    title: 'Closed form, on the level at top speed',
    rows: [
      ['', 'Value', 'From'],
      ['Safe distance LX', `${fixed1(closedForm.safeDistanceM)} m`, 'reaction + braking + margin'],
      ['Open line, fixed block', seconds(closedForm.openLineFixedS), '(stepped blocks + one block + train) / speed'],
      ['Open line, moving block', seconds(closedForm.openLineMovingS), '(LX + train) / speed'],
      ['At a station, moving block', seconds(closedForm.stationMovingS), 'braking + dwell + clearing the platform'],
    ],
    notes: [],
  };
}

/** The tables of whichever extra studies were asked for. */
export function extraTables({ doors, sensitivity, sweep }: Figures): Table[] {
  const tables: Table[] = [];
  if (sweep) {
    const rows = sweep.map((each) => [
      `${each.intervalS} s`,
      ...both((system) => [
        seconds(each[system].lastArrivalS),
        String(each[system].trainsDelayed),
        fixed1(each[system].scheduleSpeedKmh),
      ]),
      `${fixed1(each.ratioPercent)}%`,
    ]);
    tables.push({
      title: 'Twenty trains at each interval: when the last arrives',
      rows: [['Interval', ...both((system) => [TITLES[system], 'Late', 'km/h']), 'Ratio'], ...rows],
      notes: [
        "The ratio is moving block's time over fixed block's. Late is how many trains arrive late.",
        'km/h is the mean schedule speed, with the stops and any wait to enter the line.',
      ],
    });
  }
  if (doors) {
    const rows = both((system) =>
      doors.map(({ name, delayS, [system]: service }) => [
        TITLES[system],
        name,
        `${delayS.toFixed(2)} s`,
        seconds(service.minHeadwayS),
        fixed1(service.trainsPerHour),
        seconds(service.journeyS),
        String(service.trainsets),
      ]),
    );
    tables.push({
      title: 'What the door delay costs',
      rows: [['System', 'Case', 'Close-to-ATC', 'Headway', 'Trains an hour', 'Journey', 'Trainsets'], ...rows],
      notes: [
        'Close-to-ATC is added to the dwell at every station.',
        'Trainsets are those in service out and back at that headway, with no time to turn and no spares.',
      ],
    });
  }
  if (sensitivity) {
    const rows = sensitivity.map((each) => [each.name, ...both((system) => seconds(each[system].minHeadwayS))]);
    tables.push({
      title: 'Headway with one assumption changed',
      rows: [['Assumption', ...both((system) => TITLES[system])], ...rows],
      notes: ['The first row is the setting as given.'],
    });
  }
  return tables;
}
