import type { Lie } from '../interlocking/notation.js';
import { endOf, type LaidRoute, type Section, startOf } from '../interlocking/plan.js';
import { type Span, toKmh } from '../track.js';
import { stationIn } from './layout.js';
import { type Segment, segmentsUnder } from './segments.js';
import { placeOf, type Simulation } from './simulation.js';
import { bodyOf } from './train.js';
import type { Piece, Tracked } from './wayside.js';

/** A place on the diagram: metres along the line, and a road. Between two roads, the road is a fraction. */
export type Spot = [position: number, road: number];

export type RouteState =
  'free' | 'locked out' | 'waiting for points' | 'waiting for track' | 'clear' | 'in use' | 'held';

const tenths = (value: number) => Math.round(value * 10) / 10 || 0;

function spotIn({ road, points }: Section, position: number, lie: Lie | undefined): Spot {
  if (!points || lie !== 'reverse') return [tenths(position), road];
  const across = (position - points.at) / (endOf(points.section, points.facing) - points.at);
  return [tenths(position), road + Math.max(0, across) * (points.reverse.road - road)];
}

/** The line that a run takes across the diagram, left to right, as far as it lies within a span. */
function shapeOf(run: readonly Piece[], within: Span): Spot[] {
  return run
    .toSorted((a, b) => a.from - b.from)
    .flatMap(({ section, from, to, lie }) => {
      const [first, last] = [Math.max(from, within.from), Math.min(to, within.to)];
      const toe = section.points?.at ?? first;
      const bends = first < toe && toe < last ? [first, toe, last] : [first, last];
      return first > last ? [] : bends.map((position) => spotIn(section, position, lie));
    });
}

function stateOf({ signalbox: { interlocking } }: Simulation, route: LaidRoute): RouteState {
  const request = interlocking.requestOf(route);
  if (request === 'held') return 'held';
  if (!request) return interlocking.isInUse(route) ? 'in use' : interlocking.whyNotSet(route) ? 'locked out' : 'free';
  if (interlocking.showsProceed(route)) return 'clear';
  return interlocking.arePointsDetected(route) ? 'waiting for track' : 'waiting for points';
}

function doingOf({ silent, report, obstacle }: Tracked, trainAhead: string | undefined): string {
  if (silent) return 'silent: last report';
  if (report.dwell > 0) return `station stop, ${Math.ceil(report.dwell)} s`;
  if (report.berthed) return trainAhead ? `waiting behind ${trainAhead}` : 'waiting for a route';
  if (report.speed > 0) return obstacle ? `nearing ${obstacle}` : 'running';
  return obstacle ? `short of ${obstacle}` : 'standing';
}

/** The line's state as supervision knows it. It comes from the trains' reports, and not from their true positions. */
export function stateOfLine(simulation: Simulation, segments: readonly Segment[]) {
  const { layout, signalbox, wayside } = simulation;
  const { interlocking } = signalbox;
  return {
    trains: wayside.trains.map((train) => ({
      name: train.name,
      place: placeOf(layout, train.report),
      facing: train.report.direction === 1 ? 'right' : 'left',
      headM: tenths(train.report.head),
      tailM: tenths(train.report.tail),
      authorityM: tenths(train.authority),
      speedKmh: tenths(toKmh(train.report.speed)),
      silent: train.silent,
      doing: doingOf(train, wayside.trainAhead(train)),
      segments: segmentsUnder(segments, train.run).map(({ number }) => number),
    })),
    routes: layout.routes.map((route) => ({ name: route.name, state: stateOf(simulation, route) })),
    points: layout.points.map((points) => ({
      name: points.name,
      lie: interlocking.lieOf(points) ?? ('moving' as const),
      lockedBy: interlocking.locking(points.name).map(({ name }) => name),
      occupied: interlocking.isOccupied(points.section.name),
    })),
  };
}

/** The line's state, with everything else that the page needs to draw it. */
export function viewOf(simulation: Simulation, segments: readonly Segment[]) {
  const { layout, signalbox, wayside } = simulation;
  const { interlocking } = signalbox;
  const { line } = layout;
  const state = stateOfLine(simulation, segments);
  const join = <A, B, Joined>(as: readonly A[], bs: readonly B[], both: (a: A, b: B) => Joined) =>
    as.map((a, index) => both(a, bs[index] as B));
  const { locked } = interlocking;
  const signals = new Map(layout.routes.map((route) => [route.signal, route]));
  return {
    now: simulation.now,
    automatic: simulation.automatic,
    waiting: [...simulation.waiting].map(([{ name }, why]) => `${name}: ${why}`),
    breaches: [...simulation.breaches],
    boxedIn: simulation.boxedIn,
    gradients: line.track.gradients,
    limits: line.track.limits.map(({ from, to, speed }) => ({ from, to, kmh: tenths(toKmh(speed)) })),
    antennas: layout.antennas,
    sections: layout.sections.map((section) => {
      const { name, from, to, road, platform } = section;
      const station = stationIn(line, section);
      const label = station?.name.toUpperCase() === platform ? platform : `${station?.name} ${platform}`;
      const stop = station && { label, from: station.from, to: station.to };
      return { name, from, to, road, stop };
    }),
    segments: segments.map(({ number, section, from, to, lie, cuts }) => {
      const isLaid = !lie || !section.points || interlocking.lieOf(section.points) === lie;
      const states = locked
        .filter((route) => isLaid && interlocking.unreleased(route).includes(section))
        .map((r) => stateOf(simulation, r));
      return {
        number,
        section: section.name,
        cuts,
        ends: [spotIn(section, from, lie), spotIn(section, to, lie)] as [Spot, Spot],
        isLaid,
        state: states.includes('clear') ? 'clear' : (states[0] ?? 'free'),
      };
    }),
    signals: [...signals.values()].map(({ signal, leaving, direction, shunt }) => ({
      name: signal,
      spot: [endOf(leaving, direction), leaving.road] as Spot,
      direction,
      shunt,
      proceed: layout.routes.some((route) => route.signal === signal && interlocking.showsProceed(route)),
    })),
    points: join(state.points, layout.points, (shown, { section, at, facing, transponders }) => ({
      ...shown,
      spot: spotIn(section, at, undefined),
      transponders: [
        spotIn(section, startOf(transponders, facing), undefined),
        spotIn(section, endOf(transponders, facing), 'normal'),
        spotIn(section, endOf(transponders, facing), 'reverse'),
      ],
    })),
    routes: join(state.routes, layout.routes, (shown, route) => ({
      ...shown,
      from: route.from,
      to: route.to,
      shunt: route.shunt,
      points: route.points.map(({ name, lie }) => `${name}${lie === 'normal' ? 'N' : 'R'}`),
      why: shown.state === 'locked out' ? interlocking.whyNotSet(route) : undefined,
      holdLeftS: Math.ceil(signalbox.holdLeft(route) ?? 0),
    })),
    trains: join(state.trains, wayside.trains, (shown, { run, report }) => ({
      ...shown,
      body: shapeOf(run, bodyOf(report)),
      run: shapeOf(run, line.track),
    })),
  };
}
