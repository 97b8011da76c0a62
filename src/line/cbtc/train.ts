import { drive } from '../driving.js';
import type { Lie } from '../interlocking/notation.js';
import { type Direction, endOf, nextSection, type Points, type Section } from '../interlocking/plan.js';
import { reversed, type Span, type Track } from '../track.js';
import { type Layout, stationIn } from './layout.js';

/** What a train tells the wayside by radio. */
export interface Report {
  direction: Direction;
  head: number;
  tail: number;
  speed: number;
  /** The one or two sections that the train is in, from tail to head. */
  sections: readonly Section[];
  /** Seconds left of its station stop. */
  dwell: number;
  /** The train stands at a stopping mark, and will stay there until it is told to depart. */
  berthed: boolean;
}

/** What the wayside tells a train. */
export interface Grant {
  authority: number;
  topSpeed: number | undefined;
  /** Tells the train to depart for the next station in this direction, changing ends if need be. */
  depart: Direction | undefined;
}

export const bodyOf = ({ head, tail }: Pick<Report, 'head' | 'tail'>): Span => ({
  from: Math.min(head, tail),
  to: Math.max(head, tail),
});

export const headSectionOf = ({ sections }: Report): Section => sections.at(-1) as Section;

const reversals = new WeakMap<Track, Track>();

/** The shared model drives towards growing positions, so a train running left sees the track, and itself, mirrored. */
export function trackFacing(track: Track, direction: Direction): Track {
  if (direction === 1) return track;
  const mirrored = reversals.get(track) ?? reversed(track);
  reversals.set(track, mirrored);
  return mirrored;
}

/** The train itself: where it really is, and how it drives on what it has been told. */
export class Train {
  readonly name: string;
  radio = true;
  #direction: Direction = 1;
  #head: number;
  #speed = 0;
  #sections: readonly Section[];
  #dwell = 0;
  #stopAt: number | undefined;
  #authority: number;

  constructor(
    readonly layout: Layout,
    { name, section, head }: Layout['trains'][number],
  ) {
    this.name = name;
    this.#sections = [section];
    this.#head = head;
    this.#stopAt = head;
    this.#authority = head;
  }

  get report(): Report {
    return {
      direction: this.#direction,
      head: this.#head,
      tail: this.#tail,
      speed: this.#speed,
      sections: this.#sections,
      dwell: this.#dwell,
      berthed: this.#isBerthed,
    };
  }

  /** Drives the train for one step. If there is no grant because the radio is down, the train brakes at once. */
  run(grant: Grant | undefined, seconds: number, lieOf: (points: Points) => Lie): void {
    if (grant?.depart) this.#depart(grant.depart);
    this.#authority = grant?.authority ?? this.#authority;
    this.#dwell = Math.max(0, this.#dwell - seconds);
    if (this.#isBerthed) return;

    const { line } = this.layout;
    const way = this.#direction;
    const orders = {
      authority: way * this.#authority,
      stopAt: this.#stopAt && way * this.#stopAt,
      code: grant ? grant.topSpeed : 0,
    };
    const motion = { head: way * this.#head, speed: this.#speed };
    const { head, speed } = drive(trackFacing(line.track, way), line.vehicle, motion, orders, seconds);
    this.#head = way * head;
    this.#speed = speed;

    const front = headSectionOf(this.report);
    const entered = head > way * endOf(front, way) && nextSection(this.layout, front, way, lieOf);
    const covered = entered ? [...this.#sections, entered] : this.#sections;
    this.#sections = covered.filter((each) => each === covered.at(-1) || way * this.#tail < way * endOf(each, way));
    if (this.#isBerthed) this.#dwell = stationIn(line, front)?.dwell ?? 0;
  }

  get #tail(): number {
    return this.#head - this.#direction * this.layout.line.vehicle.length;
  }

  get #isBerthed(): boolean {
    return this.#speed === 0 && this.#head === this.#stopAt;
  }

  #depart(direction: Direction): void {
    if (direction !== this.#direction) this.#head = this.#tail;
    this.#direction = direction;
    const beyond = direction * endOf(headSectionOf(this.report), direction);
    const next = trackFacing(this.layout.line.track, direction).stations.find(({ to }) => to > beyond);
    this.#stopAt = next && direction * next.to;
  }
}
