import { existsSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { didYouMean, InputError, type Place, quoted } from '../../base/errors.js';
import type { Locate } from '../../base/files/check.js';
import { readYaml } from '../../base/files/yaml.js';
import { readLine } from '../file.js';
import type { Finding } from '../interlocking/check.js';
import { nameOf } from '../interlocking/notation.js';
import {
  DIRECTIONS,
  type Direction,
  endOf,
  type LaidRoute,
  nextSection,
  type Plan,
  type Points,
  type Section,
  startOf,
} from '../interlocking/plan.js';
import { type Route, readRoutes } from '../interlocking/table.js';
import { fromKmh, type Line, overlaps, type Station } from '../track.js';
import { type LayoutFile, layoutSchema } from './schema.js';

export const BUNDLED_LAYOUT = fileURLToPath(new URL('../../../examples/interlocking/agt-layout.yaml', import.meta.url));

export interface Layout extends Plan {
  line: Line;
  /** Every row of the table, duplicates too. */
  rows: Route[];
  antennas: number[];
  shuntSpeed: number;
  /** Where the trains start. Every train starts facing right. */
  trains: { name: string; section: Section; head: number }[];
}

/**
 * Reads a layout. `given` is a file, or `agt` for the bundled layout. A row of the table that does not fit the track is
 * an error. If `misfits` is passed, the row is added to that list instead.
 */
export function readLayout(given: string, tableInstead?: string, misfits?: Finding[]): Layout {
  const path = nameOf(given) === 'AGT' && !existsSync(given) ? BUNDLED_LAYOUT : given;
  const { value: file, at } = readYaml(path, layoutSchema);
  for (const key of ['sections', 'points', 'signals', 'trains'] as const) {
    file[key].forEach(({ name }, index, all) => {
      if (all.findIndex((other) => other.name === name) === index) return;
      throw new InputError(`two ${key} are named ${quoted(name)}`, 'Rename one.', at(key, index));
    });
  }
  const beside = (name: string) => resolve(dirname(path), name);
  const line = readLine(extname(file.line) ? beside(file.line) : nameOf(file.line).toLowerCase());
  const rows = readRoutes(tableInstead ?? beside(file.table));
  const sections: Section[] = file.sections;
  checkSections(sections, line, at);
  const points = file.points.map((written, index) => layPoints(written, sections, at('points', index)));
  const routes = layRoutes(file, rows, { sections, points }, at, misfits);
  file.antennas.forEach((position, index) => {
    if (sections.some(({ from, to }) => from <= position && position <= to)) return;
    throw new InputError(`the antenna at ${position} m is beside no section`, 'Move it.', at('antennas', index));
  });
  const trains = placeTrains(file, line, at);
  return {
    line,
    rows,
    sections,
    points,
    routes,
    trains,
    antennas: file.antennas,
    shuntSpeed: fromKmh(file.shuntSpeed),
  };
}

export const stationIn = ({ track }: Line, section: Section): Station | undefined =>
  track.stations.find((station) => overlaps(station, section));

/** The positions at which trains' heads stop in a platform's section, one for each train that it can hold. */
export function berthsIn(line: Line, section: Section, direction: Direction): number[] {
  const station = stationIn(line, section);
  if (!station) return [];
  const { length, margin } = line.vehicle;
  const mark = endOf(station, direction);
  // A train creeps to rest a little short of its margin.
  const pitch = length + margin + 1;
  const count = Math.floor((Math.abs(mark - startOf(section, direction)) - length) / pitch) + 1;
  return Array.from({ length: count }, (_, place) => mark - direction * place * pitch);
}

function named<Item extends { name: string }>(items: readonly Item[], kind: string, name: string, place: Place): Item {
  const item = items.find((each) => each.name === name);
  if (item) return item;
  const known = items.map((each) => each.name);
  throw new InputError(`${kind} named ${quoted(name)}`, didYouMean(name, known), place);
}

const sectionNamed = (sections: readonly Section[], name: string, place: Place) =>
  named(sections, 'the layout has no section', name, place);

function checkSections(sections: readonly Section[], line: Line, at: Locate): void {
  const { track, vehicle } = line;
  // A section must be long enough to shunt a train into it, clear of the section before.
  const shortest = vehicle.length + 2 * vehicle.margin + 1;
  sections.forEach((section, index) => {
    const fault = (problem: string, mend: string) =>
      new InputError(`section ${quoted(section.name)} ${problem}`, mend, at('sections', index));
    if (section.to - section.from < shortest) {
      throw fault(`runs from ${section.from} m to ${section.to} m`, `Make "to" at least ${shortest} m beyond "from".`);
    }
    if (section.from < track.from || section.to > track.to) {
      throw fault(`is off the line, which runs from ${track.from} m to ${track.to} m`, 'Move it.');
    }
    const other = sections.slice(0, index).find((each) => each.road === section.road && overlaps(each, section));
    if (other) throw fault(`overlaps ${quoted(other.name)}`, 'Move it, or put it on another "road".');
    const [station, second] = track.stations.filter((each) => overlaps(each, section));
    if (second) throw fault('covers two stations', 'Give each platform its own section.');
    if (!station && section.platform) throw fault('is at no station', 'Move it, or remove "platform".');
    if (!station) return;
    if (!section.platform) throw fault(`is at station ${quoted(station.name)}`, 'Name its "platform".');
    const clear = vehicle.margin + 1 + Math.max(0, vehicle.length - (station.to - station.from));
    if (section.from > station.from - clear || section.to < station.to + clear) {
      const mend = `Let it cover ${station.from - clear} m to ${station.to + clear} m at least.`;
      throw fault(`leaves no room to stop at ${quoted(station.name)}`, mend);
    }
  });
}

function layPoints(written: LayoutFile['points'][number], sections: readonly Section[], place: Place): Points {
  const fault = (problem: string, mend: string) =>
    new InputError(`points ${quoted(written.name)} ${problem}`, mend, place);
  const section = sectionNamed(sections, written.section, place);
  const reverse = sectionNamed(sections, written.reverse, place);
  if (section.points || section.platform) throw fault('share their section', 'Give them a section of their own.');
  const facing = DIRECTIONS.find((each) => startOf(reverse, each) === endOf(section, each));
  if (!facing || reverse.road === section.road) {
    throw fault(
      `cannot lead to ${quoted(reverse.name)}`,
      'Name a section on another road that starts where theirs ends.',
    );
  }
  const transponders = { from: Math.min(...written.transponders), to: Math.max(...written.transponders) };
  const { from, to } = transponders;
  if (!(section.from <= from && from < written.at && written.at < to && to <= section.to)) {
    const mend = `Put them at "at", with a transponder each side, all from ${section.from} m to ${section.to} m.`;
    throw fault('are not between their transponders, inside their section', mend);
  }
  const { name, at: toe } = written;
  section.points = { name, section, at: toe, facing, reverse, throwSeconds: written.throw / 1000, transponders };
  return section.points;
}

function layRoutes(
  file: LayoutFile,
  rows: Route[],
  plan: Omit<Plan, 'routes'>,
  at: Locate,
  misfits?: Finding[],
): LaidRoute[] {
  const fitted = <Result>(route: string, line: number | undefined, lay: () => Result): Result[] => {
    try {
      return [lay()];
    } catch (error) {
      if (!misfits || !(error instanceof InputError)) throw error;
      misfits.push({ kind: 'off-the-plan', route, others: [], line, problem: error.problem, mend: error.mend });
      return [];
    }
  };
  file.signals.forEach(({ routes, leaving }, index) => {
    sectionNamed(plan.sections, leaving, at('signals', index));
    for (const name of routes)
      fitted(name, undefined, () => named(rows, 'the table has no route', name, at('signals', index)));
  });
  const lay = (row: Route): LaidRoute => {
    const [signal, second] = file.signals.filter(({ routes }) => routes.includes(row.name));
    if (!signal || second) {
      const problem = `route ${quoted(row.name)} starts at ${signal ? 'two signals' : 'no signal'}`;
      throw new InputError(problem, 'List it in the "routes" of one signal.', at('signals'));
    }
    for (const { name } of row.points) named(plan.points, 'the layout has no points', name, row.place);
    for (const name of [...row.signalControl, ...row.routeLocking]) sectionNamed(plan.sections, name, row.place);
    const leaving = sectionNamed(plan.sections, signal.leaving, at('signals', file.signals.indexOf(signal)));
    const direction = signal.facing === 'right' ? 1 : -1;
    return { ...row, signal: signal.name, leaving, direction, path: pathOf(row, leaving, direction, plan) };
  };
  return rows.flatMap((row) => fitted(row.name, row.place.line, () => lay(row)));
}

function pathOf(route: Route, leaving: Section, direction: Direction, plan: Omit<Plan, 'routes'>): Section[] {
  const lieOf = (points: Points) => route.points.find(({ name }) => name === points.name)?.lie;
  const path: Section[] = [];
  for (let section = leaving; ; ) {
    const next = nextSection(plan, section, direction, lieOf);
    if (!next) {
      const problem = `route ${quoted(route.name)} gets no further than ${quoted(section.name)}, short of ${quoted(route.to)}`;
      throw new InputError(problem, 'Check its "to" and its points, and the way its signal faces.', route.place);
    }
    path.push(next);
    if (next.name === route.to || next.platform === route.to) return path;
    section = next;
  }
}

function placeTrains(file: LayoutFile, line: Line, at: Locate): Layout['trains'] {
  return file.trains.map(({ name, section: sectionName }, index) => {
    const section = sectionNamed(file.sections, sectionName, at('trains', index));
    const ahead = file.trains.slice(0, index).filter((other) => other.section === sectionName).length;
    const head = berthsIn(line, section, 1)[ahead];
    if (head !== undefined) return { name, section, head };
    const problem = `section ${quoted(sectionName)} has no place for ${quoted(name)}`;
    throw new InputError(problem, 'Start it at a platform that has room.', at('trains', index));
  });
}
