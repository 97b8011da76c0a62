import { type Direction, type LaidRoute, opposite, routesLeaving, type Section } from '../interlocking/plan.js';
import { berthsIn } from './layout.js';
import { headSectionOf } from './train.js';
import type { Tracked, Wayside } from './wayside.js';

/**
 * Automatic route setting for a single line: all trains run one way, as far as there is a berth for them, and then
 * all run back. It only asks for routes, as a signaller would, and the interlocking may refuse.
 */
export class AutomaticSetting {
  #flow: Direction = 1;

  constructor(readonly wayside: Wayside) {}

  /** The routes that trains are ready for. */
  wanted(): LaidRoute[] {
    const { trains } = this.wayside;
    const running = trains.filter((train) => !isAtRest(train));
    // The signaller may have sent trains the other way.
    if (running.length && running.every(({ report }) => report.direction !== this.#flow)) {
      this.#flow = opposite(this.#flow);
    }
    const routes = trains.flatMap((train) => this.#routeFor(train) ?? []);
    if (!routes.length && !running.length) this.#flow = opposite(this.#flow);
    return routes;
  }

  #routeFor(train: Tracked): LaidRoute | undefined {
    const { wayside } = this;
    const { report } = train;
    const section = headSectionOf(report);
    const resting = isAtRest(train);
    if (train.silent || (section.platform && !resting)) return undefined;
    const direction = resting ? this.#flow : report.direction;
    if (!wayside.isFirstOut(train, direction)) return undefined;
    const routes = this.#runningRoutes(section, direction);
    // If a route from here is already set, the train waits for it. If the signaller has just cancelled one, no other is
    // asked for until its hold runs out.
    const asked = routesLeaving(wayside.layout, section, direction).find((each) =>
      wayside.interlocking.requestOf(each),
    );
    if (asked) return asked;
    const [best] = routes.map((route) => ({ route, room: this.#roomBeyond(route) })).sort((a, b) => b.room - a.room);
    return best && best.room > 0 ? best.route : undefined;
  }

  #runningRoutes(section: Section, direction: Direction): LaidRoute[] {
    return routesLeaving(this.wayside.layout, section, direction).filter(({ shunt }) => !shunt);
  }

  /** The berths that can be reached by a route, less the trains that are in them or on their way. */
  #roomBeyond(route: LaidRoute): number {
    const { direction } = route;
    const sections = new Set(route.path);
    for (const section of sections) {
      for (const { path } of this.#runningRoutes(section, direction)) for (const next of path) sections.add(next);
    }
    const there = this.wayside.trains.filter(({ report }) => sections.has(headSectionOf(report)));
    const canMakeWay = (train: Tracked) =>
      isAtRest(train) && this.#runningRoutes(headSectionOf(train.report), direction).length > 0;
    if (there.some((train) => train.report.direction !== direction && !canMakeWay(train))) return 0;
    const berths = [...sections].flatMap((section) => berthsIn(this.wayside.layout.line, section, direction));
    const bound = this.wayside.trains.filter(
      (train) => !there.includes(train) && train.route?.path.some((each) => each.platform && sections.has(each)),
    );
    return berths.length - there.length - bound.length;
  }
}

/** Whether a train is standing at a platform or at the end of a shunt, and has finished its dwell. */
function isAtRest({ report, route }: Tracked): boolean {
  if (report.speed > 0 || report.dwell > 0 || report.sections.length > 1) return false;
  return headSectionOf(report).platform !== undefined || route?.shunt === true;
}
