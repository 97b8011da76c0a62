import { brakingOn } from '../braking.js';
import { type Line, lengthOf, overlaps, reversed } from '../track.js';
import { type Finding, finding } from './check.js';
import type { LaidRoute, Plan } from './plan.js';
import { opposedPoints } from './table.js';

/** Checks the table against the track plan. Each route's path is taken from the rails, and not from the table. */
export function checkOnPlan({ routes, line }: Plan & { line: Line }): Finding[] {
  return routes.flatMap((route, index) => [
    ...routes.slice(index + 1).flatMap((other) => conflict(route, other)),
    ...endsOnPoints(route),
    ...unprotected(route),
    ...shortHold(route, line),
  ]);
}

function conflict(route: LaidRoute, other: LaidRoute): Finding[] {
  const headOn = route.direction !== other.direction;
  const shared = route.path.find((section) => other.path.includes(section) && (headOn || section.points));
  if (!shared || opposedPoints(route, other) || route.locks.includes(other.name) || other.locks.includes(route.name))
    return [];
  const problem = `can be set together with ${other.name} ${headOn ? 'head on ' : ''}over ${shared.name}`;
  return [finding('conflicting-routes', route, [other.name], problem, 'Lock them both ways.')];
}

function endsOnPoints(route: LaidRoute): Finding[] {
  const points = route.path.at(-1)?.points;
  return points
    ? [finding('off-the-plan', route, [], `ends on points ${points.name}`, 'Make its "to" a place beyond them.')]
    : [];
}

function unprotected(route: LaidRoute): Finding[] {
  const { path, shunt, signalControl, routeLocking } = route;
  // A train that is wholly at its destination no longer needs the route, so that section need not keep it locked.
  const passed = path.filter(
    (section, index) => !index || section.points || index < path.length - 1 || !(shunt || section.platform),
  );
  return [
    ...path.flatMap(({ name, points }) =>
      points && !signalControl.includes(name)
        ? finding(
            'uncontrolled-points',
            route,
            [],
            `shows proceed with a train on points ${points.name}`,
            `Add ${name} to its signal_control.`,
          )
        : [],
    ),
    ...passed.flatMap(({ name }) =>
      routeLocking.includes(name)
        ? []
        : finding(
            'early-release',
            route,
            [],
            `is released with its train in ${name}`,
            `Add ${name} to its route_locking.`,
          ),
    ),
  ];
}

/** The hold must outlast the fastest train's reaction and braking, on the worst gradient before the signal. */
function shortHold(route: LaidRoute, { track, vehicle }: Line): Finding[] {
  const { leaving, direction, holdSeconds } = route;
  const [way, span] = direction === 1 ? [track, leaving] : [reversed(track), { from: -leaving.to, to: -leaving.from }];
  const steepestFall = Math.min(
    0,
    ...way.gradients.filter((each) => overlaps(each, span)).map(({ permille }) => permille),
  );
  // Every train stops at a platform, so a train that leaves one has only that section in which to gain speed.
  const speed = Math.min(
    vehicle.maxSpeed,
    leaving.platform ? Math.sqrt(2 * vehicle.acceleration * lengthOf(leaving)) : vehicle.maxSpeed,
  );
  const needed = Math.ceil((vehicle.reaction + speed / brakingOn(vehicle, steepestFall)) * (1 + vehicle.allowance));
  if (holdSeconds >= needed) return [];
  const problem = `is held for ${holdSeconds} s when cancelled, and a train may need ${needed} s to stop`;
  return [finding('short-hold', route, [], problem, `Make its hold_s at least ${needed}.`)];
}
