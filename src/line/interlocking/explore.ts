import { InputError } from '../../base/errors.js';
import { Interlocking } from './interlocking.js';
import { type LaidRoute, nextSection, type Plan, type Section } from './plan.js';

const MOST_STATES = 2_000_000;

/** A train that is reduced to the sections it occupies. It may make any move that a real train could, at any time. */
interface AbstractTrain {
  head: Section;
  /** This is set only while the train is in two sections. */
  tail?: Section | undefined;
  /** This is undefined once the train stands at its destination. It may then leave in either direction. */
  route?: LaidRoute | undefined;
}

interface State {
  interlocking: Interlocking;
  trains: readonly AbstractTrain[];
}

/** How a state was first reached. */
interface Trail {
  event: string;
  before: Trail | undefined;
}

export interface Violation {
  kind: 'conflicting-routes' | 'points-under-train';
  problem: string;
  /** A shortest list of events that leads to it. */
  path: string[];
}

export interface Exploration {
  states: number;
  transitions: number;
  /** The routes that some train took. One that is missing was not really put to the test. */
  routesTaken: string[];
  violations: Violation[];
}

/**
 * Visits every state that requests, timers, points and trains can bring the interlocking to, breadth first. What is
 * dangerous is judged from the track plan alone, never from the table under test.
 */
export function explore(plan: Plan, starts: readonly Section[]): Exploration {
  const first: State = { interlocking: new Interlocking(plan), trains: starts.map((head) => ({ head })) };
  first.interlocking.report(starts.map(({ name }) => name));
  const seen = new Set([keyOf(first)]);
  const violations = new Map<string, Violation>();
  const taken = new Set<LaidRoute | undefined>();
  let transitions = 0;
  let frontier: [State, Trail | undefined][] = [[first, undefined]];
  while (frontier.length) {
    const reached: typeof frontier = [];
    for (const [state, before] of frontier) {
      for (const [event, next] of successors(state)) {
        transitions++;
        const key = keyOf(next);
        if (seen.has(key)) continue;
        if (seen.add(key).size > MOST_STATES) {
          throw new InputError(`the layout has over ${MOST_STATES} states`, 'Explore it with fewer --trains.');
        }
        for (const { route } of next.trains) taken.add(route);
        const trail = { event, before };
        const danger = dangerIn(next);
        // The search does not continue from a dangerous state.
        if (!danger) reached.push([next, trail]);
        else if (!violations.has(danger.problem)) violations.set(danger.problem, { ...danger, path: eventsOf(trail) });
      }
    }
    frontier = reached;
  }
  const routesTaken = plan.routes.filter((route) => taken.has(route)).map(({ name }) => name);
  return { states: seen.size, transitions, routesTaken, violations: [...violations.values()] };
}

const eventsOf = (trail: Trail | undefined): string[] => (trail ? [...eventsOf(trail.before), trail.event] : []);

/** All trains are alike, so they are sorted, and their order does not make a new state. */
function keyOf({ interlocking, trains }: State): string {
  const places = trains.map(({ head, tail, route }) => `${head.name} ${tail?.name ?? ''} ${route?.name ?? ''}`);
  return [interlocking.key(), ...places.sort()].join();
}

/**
 * Whether a train could pass the route's signal. It can pass a cancelled signal during the hold, because it may be too
 * near to stop. The hold is assumed to last longer than its braking.
 */
function mayPass(interlocking: Interlocking, route: LaidRoute): boolean {
  if (interlocking.requestOf(route) === 'held') return interlocking.arePointsDetected(route);
  return interlocking.showsProceed(route);
}

function* successors({ interlocking, trains }: State): Generator<[event: string, next: State]> {
  const { plan } = interlocking;
  const after = (act: (copy: Interlocking) => void, moved = trains): State => {
    const copy = interlocking.copy();
    act(copy);
    return { interlocking: copy, trains: moved };
  };
  for (const route of plan.routes) {
    const request = interlocking.requestOf(route);
    if (!interlocking.whyNotSet(route)) yield [`set ${route.name}`, after((copy) => copy.set(route))];
    if (request === 'set') yield [`cancel ${route.name}`, after((copy) => copy.cancel(route))];
    if (request === 'held') yield [`the hold on ${route.name} ends`, after((copy) => copy.endHold(route))];
  }
  for (const points of plan.points) {
    if (!interlocking.lieOf(points)) yield [`points ${points.name} arrive`, after((copy) => copy.detect(points))];
  }
  for (const [index, train] of trains.entries()) {
    for (const [event, moved] of movesOf(interlocking, train)) {
      const all = trains.with(index, moved);
      const sense = (copy: Interlocking) => {
        if (moved.route && moved.route !== train.route) copy.take(moved.route);
        copy.report(all.flatMap(({ head, tail }) => (tail ? [head.name, tail.name] : [head.name])));
        if (moved.tail && moved.head.points) copy.transponder(moved.head.points, 'entry');
        if (train.tail?.points) copy.transponder(train.tail.points, 'exit');
      };
      yield [event, after(sense, all)];
    }
  }
}

function* movesOf(
  interlocking: Interlocking,
  { head, tail, route }: AbstractTrain,
): Generator<[event: string, moved: AbstractTrain]> {
  if (tail) {
    const arrived = head === route?.path.at(-1) && (route.shunt || head.platform !== undefined);
    yield [`a train clears ${tail.name}`, { head, route: arrived ? undefined : route }];
    return;
  }
  const { plan } = interlocking;
  const signalled = plan.routes.filter(
    (each) => each.leaving === head && (!route || each.direction === route.direction),
  );
  for (const each of signalled) {
    const [into] = each.path;
    if (into && mayPass(interlocking, each)) {
      yield [`a train takes ${each.name} into ${into.name}`, { head: into, tail: head, route: each }];
    }
  }
  const into = signalled.length ? undefined : route?.path[route.path.indexOf(head) + 1];
  if (into) yield [`a train enters ${into.name}`, { head: into, tail: head, route }];
}

function dangerIn({ interlocking, trains }: State): Omit<Violation, 'path'> | undefined {
  const { plan, lieOf } = interlocking;
  for (const { head, tail, route } of trains) {
    for (const points of [head.points, tail?.points]) {
      if (!points) continue;
      if (!lieOf(points)) return { kind: 'points-under-train', problem: `points ${points.name} move under a train` };
      if (tail && route && nextSection(plan, tail, route.direction, lieOf) !== head) {
        return { kind: 'points-under-train', problem: `points ${points.name} lie wrong for a train on ${route.name}` };
      }
    }
  }
  // The part of a route that is behind its train no longer counts as open.
  const open = [
    ...plan.routes.flatMap((route) => (mayPass(interlocking, route) ? { route, path: route.path } : [])),
    ...trains.flatMap(({ head, tail = head, route }) =>
      route ? { route, path: route.path.slice(Math.max(0, route.path.indexOf(tail))) } : [],
    ),
  ].sort((a, b) => plan.routes.indexOf(a.route) - plan.routes.indexOf(b.route));
  for (const [index, { route: a, path }] of open.entries()) {
    for (const { route: b, path: other } of open.slice(index + 1)) {
      const shared =
        a !== b && path.find((each) => other.includes(each) && (each.points || a.direction !== b.direction));
      if (!shared) continue;
      return { kind: 'conflicting-routes', problem: `${a.name} and ${b.name} are open together over ${shared.name}` };
    }
  }
  return undefined;
}
