import type { Lie } from '../interlocking/notation.js';
import { endOf, type LaidRoute, type Plan, type Points, routesLeaving } from '../interlocking/plan.js';
import { overlaps } from '../track.js';
import { bodyOf, headSectionOf, type Report } from './train.js';

export interface Step {
  /** Where each train really was before the step, and is after it. */
  trains: { name: string; before: Report; after: Report }[];
  /** The routes whose signals showed proceed during the step. */
  clearRoutes: LaidRoute[];
  lieOf(points: Points): Lie | undefined;
}

/**
 * Lists the safety breaches in one step. It judges from the trains' true positions, independently of the wayside and
 * the interlocking that should prevent them.
 */
export function breachesIn(plan: Plan, { trains, clearRoutes, lieOf }: Step): string[] {
  const breaches: string[] = [];
  trains.forEach(({ name, before, after }, index) => {
    for (const other of trains.slice(index + 1)) {
      const sameTrack = after.sections.some((section) => other.after.sections.includes(section));
      if (sameTrack && overlaps(bodyOf(after), bodyOf(other.after))) breaches.push(`${name} overlaps ${other.name}`);
    }
    const { direction, head } = after;
    const left = headSectionOf(before);
    if (direction * head > direction * endOf(left, direction)) {
      const routes = routesLeaving(plan, left, direction);
      if (routes[0] && !routes.some((route) => clearRoutes.includes(route))) {
        breaches.push(`${name} passed signal ${routes[0].signal} at stop`);
      }
      if (headSectionOf(after) === left) breaches.push(`${name} ran off the rails at the end of ${left.name}`);
    }
    for (const { points } of after.sections) {
      if (points && !lieOf(points)) breaches.push(`points ${points.name} moved under ${name}`);
    }
  });
  return breaches;
}
