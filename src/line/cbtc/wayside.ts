import { safeDistance } from '../braking.js';
import type { Interlocking } from '../interlocking/interlocking.js';
import type { Lie } from '../interlocking/notation.js';
import {
  type Direction,
  endOf,
  type LaidRoute,
  nextSection,
  opposite,
  routesLeaving,
  type Section,
  startOf,
} from '../interlocking/plan.js';
import type { Span } from '../track.js';
import type { Layout } from './layout.js';
import { bodyOf, type Grant, headSectionOf, type Report, trackFacing } from './train.js';

/** A train is granted the distance that it would need a little later and a little faster, so that it can speed up. */
const SPARE_SPEED = 1.5;
const SPARE_SECONDS = 1;

/** The part of a protected run that lies in one section. */
export interface Piece extends Span {
  section: Section;
  /** The road taken through the section's points, if it has any. */
  lie: Lie | undefined;
}

/** All that the wayside knows of a train. */
export interface Tracked {
  name: string;
  report: Report;
  silent: boolean;
  /** The last route that the train took. It is forgotten when the train changes ends. */
  route: LaidRoute | undefined;
  /** The routes into which its authority reaches. */
  ahead: LaidRoute[];
  authority: number;
  /** What ends its authority, if it was given less than it could use. */
  obstacle: string | undefined;
  /** The track from the train's tail to its authority. Trains are kept apart because no two runs ever overlap. */
  run: Piece[];
}

interface Reach extends Pick<Tracked, 'authority' | 'obstacle' | 'ahead'> {
  sections: Section[];
}

/** The wayside grants each train its authority under moving block. It knows only what the trains report by radio. */
export class Wayside {
  readonly trains: Tracked[] = [];

  constructor(
    readonly layout: Layout,
    readonly interlocking: Interlocking,
  ) {}

  register(name: string, report: Report): Tracked {
    const run = this.#runOf(report.sections, report.tail, report.head);
    const unmoved = { route: undefined, ahead: [], authority: report.head, obstacle: undefined };
    const train = { name, report, silent: false, run, ...unmoved };
    this.trains.push(train);
    this.#reportSections();
    return train;
  }

  /** Takes a train's report, or notes its silence. Returns the routes that it has entered since its last report. */
  receiveReport(train: Tracked, report: Report | undefined): LaidRoute[] {
    train.silent = !report;
    // A silent train may be anywhere up to its last authority, so the whole of that run stays reserved for it.
    if (!report) return [];
    if (report.direction !== train.report.direction) train.route = undefined;
    train.report = report;
    const taken = train.ahead.filter((route) => toSignal(report.head, route) < 0);
    train.ahead = train.ahead.filter((route) => !taken.includes(route));
    train.route = taken.at(-1) ?? train.route;
    for (const route of taken) this.interlocking.take(route);
    this.#reportSections();
    return taken;
  }

  grant(train: Tracked): Grant {
    const { report } = train;
    const depart = this.#departure(train);
    const turning = depart !== undefined && depart !== report.direction;
    const facing = turning ? { ...report, direction: depart, head: report.tail, tail: report.head } : report;
    const route = turning ? undefined : train.route;
    const { head, speed } = facing;
    const wanted =
      report.berthed && !depart
        ? this.layout.line.vehicle.margin
        : speed * SPARE_SECONDS + this.#safeDistance({ ...facing, speed: speed + SPARE_SPEED });
    const { sections, ...reach } = this.#reach(train, facing, route, head + facing.direction * wanted);
    Object.assign(train, reach, { run: this.#runOf(sections, facing.tail, reach.authority) });
    const shunting = route?.shunt || reach.ahead.some(({ shunt }) => shunt);
    return { authority: reach.authority, topSpeed: shunting ? this.layout.shuntSpeed : undefined, depart };
  }

  /** A route may not be cancelled if a train might then be unable to stop before its signal. */
  whyNotCancel(route: LaidRoute): string | undefined {
    const train = this.trains.find(({ ahead }) => ahead.includes(route));
    if (!train) return undefined;
    if (train.silent) return `${train.name} is silent, and its authority runs past signal ${route.signal}`;
    const { report } = train;
    const canStop = report.speed === 0 || this.#safeDistance(report) <= toSignal(report.head, route);
    return canStop ? undefined : `${train.name} is too near signal ${route.signal} to stop short of it`;
  }

  /** Whether no other train lies between this one and the end of its section. */
  isFirstOut(train: Tracked, direction: Direction): boolean {
    const section = headSectionOf(train.report);
    return !this.#nextTrain(train, section, endOf(bodyOf(train.report), direction), direction);
  }

  /** The train that stands between this one and the end of its section. */
  trainAhead(train: Tracked): string | undefined {
    const { report } = train;
    return this.#nextTrain(train, headSectionOf(report), endOf(bodyOf(report), report.direction), report.direction)
      ?.obstacle;
  }

  /** A standing train departs in the direction that has a clear signal. If both have, it keeps its direction. */
  #departure(train: Tracked): Direction | undefined {
    const { report } = train;
    if (report.speed > 0 || report.dwell > 0 || report.sections.length > 1) return undefined;
    const isClear = (direction: Direction) =>
      this.#clearRoute(headSectionOf(report), direction) !== undefined && this.isFirstOut(train, direction);
    if (isClear(report.direction)) return report.berthed ? report.direction : undefined;
    // A train that is held up part way along a running route has not finished that route, so it may not turn back.
    const mayTurn = !train.route || train.route.shunt || headSectionOf(report).platform !== undefined;
    return mayTurn && isClear(opposite(report.direction)) ? opposite(report.direction) : undefined;
  }

  /** Extends the authority from the train's head, a section at a time, until it reaches `wanted` or an obstacle. */
  #reach(train: Tracked, report: Report, taken: LaidRoute | undefined, wanted: number): Reach {
    const { direction } = report;
    const { length, margin } = this.layout.line.vehicle;
    const sections = [...report.sections];
    const ahead: LaidRoute[] = [];
    for (let section = headSectionOf(report); ; ) {
      const route = ahead.at(-1) ?? taken;
      const limits: { at: number; obstacle?: string }[] = [{ at: wanted }];
      const other = this.#nextTrain(train, section, endOf(bodyOf(report), direction), direction);
      if (other) limits.push(other);
      if (route?.shunt && !section.platform && section === route.path.at(-1)) {
        limits.push({
          at: startOf(section, direction) + direction * (length + 2 * margin),
          obstacle: 'the shunt limit',
        });
      }
      const nearest = limits.reduce((a, b) => (direction * b.at < direction * a.at ? b : a));
      const end = endOf(section, direction);
      if (direction * nearest.at <= direction * end) {
        return { authority: nearest.at, obstacle: nearest.obstacle, ahead, sections };
      }

      const [signalled] = routesLeaving(this.layout, section, direction);
      const clear = this.#clearRoute(section, direction);
      const next = nextSection(this.layout, section, direction, this.interlocking.lieOf);
      if (!next || !(signalled ? clear : route)?.path.includes(next)) {
        const obstacle = signalled ? `signal ${signalled.signal}` : `the end of ${section.name}`;
        return { authority: end, obstacle, ahead, sections };
      }
      if (clear) ahead.push(clear);
      sections.push(next);
      section = next;
    }
  }

  /** Where the nearest run of another train begins, in `section` and beyond `position`. */
  #nextTrain(train: Tracked, section: Section, position: number, direction: Direction) {
    let nearest: { at: number; obstacle: string } | undefined;
    for (const other of this.trains) {
      const piece = other !== train && other.run.find((each) => each.section === section);
      if (!piece || direction * endOf(piece, direction) <= direction * position) continue;
      const at = startOf(piece, direction);
      if (!nearest || direction * at < direction * nearest.at) nearest = { at, obstacle: other.name };
    }
    return nearest;
  }

  #clearRoute(section: Section, direction: Direction): LaidRoute | undefined {
    return routesLeaving(this.layout, section, direction).find((route) => this.interlocking.showsProceed(route));
  }

  #runOf(sections: readonly Section[], tail: number, head: number): Piece[] {
    const { from, to } = bodyOf({ head, tail });
    return sections.map((section) => ({
      section,
      from: Math.max(from, section.from),
      to: Math.min(to, section.to),
      lie: section.points && this.interlocking.lieOf(section.points),
    }));
  }

  #safeDistance({ direction, head, speed }: Report): number {
    const { track, vehicle } = this.layout.line;
    return safeDistance(trackFacing(track, direction), vehicle, direction * head, speed);
  }

  #reportSections(): void {
    this.interlocking.report(this.trains.flatMap(({ report }) => report.sections.map(({ name }) => name)));
  }
}

/** The metres from the train's head to the route's signal. This is negative once the head has passed it. */
const toSignal = (head: number, { leaving, direction }: LaidRoute): number =>
  direction * (endOf(leaving, direction) - head);
