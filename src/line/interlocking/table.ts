import { InputError, type Place, placed, quoted } from '../../base/errors.js';
import { type Row, readTable } from '../../base/files/table.js';
import {
  hasCircles,
  holdIn,
  type Lie,
  NOTHING,
  nameOf,
  pointsIn,
  routesIn,
  SEPARATORS,
  sectionsIn,
} from './notation.js';

/** One row of an interlocking table. Names are as `nameOf` gives them. */
export interface Route {
  name: string;
  from: string;
  to: string;
  shunt: boolean;
  points: { name: string; lie: Lie }[];
  locks: string[];
  /** The sections that must be clear for its signal to show proceed. */
  signalControl: string[];
  /** The route stays locked while its train is in any of these sections. */
  routeLocking: string[];
  holdSeconds: number;
  place: Place;
}

const COLUMNS = ['route', 'from', 'to', 'points', 'locks', 'signal_control', 'route_locking', 'hold_s'];
const MOST_ROUTES = 2000;
const LONGEST_HOLD_S = 3600;
/** In the signal control column, BD is not a section. It means that braking distance protects the rest of the route. */
const BRAKING_DISTANCE = 'BD';

export function readRoutes(file: string): Route[] {
  const mend = 'Start it with: route,station,kind,from,to,code,points,locks,signal_control,route_locking,hold_s';
  const { header, rows } = readTable(file, { columns: COLUMNS, mend });
  if (!rows.length) throw new InputError('the table has no routes', 'Add a row for each route.', header.place);
  if (rows.length > MOST_ROUTES) {
    throw new InputError(`the table has over ${MOST_ROUTES} routes`, 'Split it by interlocking.', { file });
  }
  const names = new Set(rows.map((row) => nameOf(row.text('route'))));
  const circles = rows.some((row) => hasCircles(row.text('points')));
  return rows.map((row) => placed(row.place, () => routeOf(row, names, circles)));
}

function routeOf(row: Row, routes: ReadonlySet<string>, circles: boolean): Route {
  const { place } = row;
  const cell = (column: string) => {
    const text = nameOf(row.text(column));
    if (!/(?!\s)\p{Cc}/u.test(text)) return text;
    throw new InputError(`${column} holds a control character: ${quoted(text)}`, 'Type it again.', place);
  };
  COLUMNS.forEach(cell);
  const sections = (column: string) => sectionsIn(row.text(column), column).filter((each) => each !== BRAKING_DISTANCE);

  const name = cell('route');
  if (NOTHING.test(name)) throw new InputError('this row names no route', 'Name it, or remove the row.', place);
  if (SEPARATORS.test(name)) {
    throw new InputError(`the route ${quoted(name)} is not one word`, 'Join it up, so that others can list it.', place);
  }
  if (!cell('from') && !cell('to')) {
    throw new InputError(
      `${quoted(name)} has no "from" or "to"`,
      'Give its ends, or remove the row if it is no route.',
      place,
    );
  }
  const timeLock = holdIn(row.text('route_locking'), false);
  const holdSeconds =
    holdIn(row.text('hold_s'), true) ?? (NOTHING.test(cell('hold_s')) ? timeLock : undefined) ?? row.number('hold_s');
  if (timeLock !== undefined && timeLock !== holdSeconds) {
    throw new InputError(`route_locking holds for ${timeLock} s, and hold_s for ${holdSeconds} s`, 'Keep one.', place);
  }
  if (holdSeconds < 0 || holdSeconds > LONGEST_HOLD_S) {
    throw new InputError(`hold_s cannot be ${holdSeconds}`, `Give 0 to ${LONGEST_HOLD_S} seconds.`, place);
  }

  return {
    name,
    from: cell('from').replace(/\s+/g, ' '),
    to: cell('to').replace(/\s+/g, ' '),
    shunt: cell('code') === 'SG' || cell('kind') === 'SHUNT',
    points: pointsIn(row.text('points'), circles),
    locks: routesIn(row.text('locks'), routes),
    signalControl: sections('signal_control'),
    routeLocking: sections('route_locking'),
    holdSeconds,
    place,
  };
}

/** The points that two routes want in opposite positions. Points locking keeps such routes apart. */
export function opposedPoints(a: Route, b: Route): string | undefined {
  return a.points.find(({ name, lie }) => b.points.some((other) => other.name === name && other.lie !== lie))?.name;
}
