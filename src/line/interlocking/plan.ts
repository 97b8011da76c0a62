import type { Span } from '../track.js';
import type { Lie } from './notation.js';
import type { Route } from './table.js';

/** 1 is to the right, towards increasing positions. -1 is to the left. */
export type Direction = 1 | -1;

export const DIRECTIONS: readonly Direction[] = [1, -1];

export const opposite = (direction: Direction): Direction => (direction === 1 ? -1 : 1);

/** A virtual section: a platform, a set of points, or the stretch between two stations. */
export interface Section extends Span {
  name: string;
  /** Which of the parallel tracks it is on. The main line is 1. */
  road: number;
  /** The platform's name in the interlocking table, if the section has a platform. */
  platform?: string | undefined;
  points?: Points | undefined;
}

export interface Points {
  name: string;
  section: Section;
  /** The position of the toe, where the two roads divide. */
  at: number;
  /** The direction of travel in which the roads divide. */
  facing: Direction;
  /** Where the reverse road leads. The normal road runs straight on. */
  reverse: Section;
  throwSeconds: number;
  /** The span between the transponders on the two sides of the points. */
  transponders: Span;
}

/** A row of the table, laid on the track. */
export interface LaidRoute extends Route {
  signal: string;
  /** The signal stands at the end of this section. */
  leaving: Section;
  direction: Direction;
  /** The sections beyond the signal, to the destination. */
  path: Section[];
}

export interface Plan {
  sections: Section[];
  points: Points[];
  routes: LaidRoute[];
}

/** Where a train running in `direction` leaves a span. */
export const endOf = (span: Span, direction: Direction): number => (direction === 1 ? span.to : span.from);

export const startOf = (span: Span, direction: Direction): number => endOf(span, opposite(direction));

/** The routes whose signals stand at one end of a section. */
export const routesLeaving = (plan: Plan, section: Section, direction: Direction): LaidRoute[] =>
  plan.routes.filter((route) => route.leaving === section && route.direction === direction);

/** The section that the rails lead to. There is none if the track ends, or if points lie against the train. */
export function nextSection(
  plan: Pick<Plan, 'sections' | 'points'>,
  section: Section,
  direction: Direction,
  lieOf: (points: Points) => Lie | undefined,
): Section | undefined {
  const { points } = section;
  if (points?.facing === direction && lieOf(points) !== 'normal') return lieOf(points) && points.reverse;
  const joined = plan.points.find((each) => each.reverse === section && each.facing !== direction);
  if (joined) return lieOf(joined) === 'reverse' ? joined.section : undefined;
  const next = plan.sections.find(
    (each) => each.road === section.road && startOf(each, direction) === endOf(section, direction),
  );
  const against = next?.points && next.points.facing !== direction && lieOf(next.points) !== 'normal';
  return against ? undefined : next;
}
