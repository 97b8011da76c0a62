// The interlocking sets and locks routes and points as an interlocking table says. The other files in this folder read
// a table, check it, and explore every state that it allows.

import type { Lie } from './notation.js';
import type { LaidRoute, Plan, Points, Section } from './plan.js';

/**
 * The interlocking has no clock. Its caller says when points have arrived and when holds have run out. That lets the
 * test line and the state explorer run the same code.
 */
export class Interlocking {
  /** A route is set until a train takes it, and held for a time if it is cancelled first. */
  #requests = new Map<LaidRoute, 'set' | 'held'>();
  /** Routes whose train has not yet cleared their route locking. Such a route may be set again for the next train. */
  #inUse = new Set<LaidRoute>();
  #reversed = new Set<Points>();
  #moving = new Set<Points>();
  /** The sections that the trains last reported that they were in. */
  #reported: readonly string[] = [];
  /** An entry for each train that the transponders have counted into points and not yet out. */
  #countedIn: readonly Points[] = [];

  constructor(readonly plan: Plan) {}

  requestOf(route: LaidRoute): 'set' | 'held' | undefined {
    return this.#requests.get(route);
  }

  isInUse(route: LaidRoute): boolean {
    return this.#inUse.has(route);
  }

  /** The routes that are set, held or in use. They lock out the routes that conflict with them. */
  get locked(): LaidRoute[] {
    return this.plan.routes.filter((route) => this.#requests.has(route) || this.#inUse.has(route));
  }

  /** The routes that lock these points. A train releases the points when it clears their section. */
  locking(points: string): LaidRoute[] {
    return this.locked.filter((route) => {
      const isBehind = route.path.some(
        (section) => section.points?.name === points && !this.unreleased(route).includes(section),
      );
      return !isBehind && route.points.some(({ name }) => name === points);
    });
  }

  /** The sections of a locked route's path that its last train has not yet cleared. */
  unreleased(route: LaidRoute): Section[] {
    if (this.#requests.has(route)) return route.path;
    const last = route.path.findIndex(({ name }) => route.routeLocking.includes(name) && this.isOccupied(name));
    return route.path.slice(Math.max(0, last));
  }

  /** Where the points lie or are going. */
  calledLieOf(points: Points): Lie {
    return this.#reversed.has(points) ? 'reverse' : 'normal';
  }

  /** Where the points lie. Returns undefined while they are moving. */
  readonly lieOf = (points: Points): Lie | undefined =>
    this.#moving.has(points) ? undefined : this.calledLieOf(points);

  isOccupied(section: string): boolean {
    return this.#reported.includes(section) || this.#countedIn.some((points) => points.section.name === section);
  }

  arePointsDetected(route: LaidRoute): boolean {
    return this.#calls(route).every(([points, lie]) => this.lieOf(points) === lie);
  }

  showsProceed(route: LaidRoute): boolean {
    return (
      this.#requests.get(route) === 'set' &&
      this.arePointsDetected(route) &&
      !route.signalControl.some((section) => this.isOccupied(section))
    );
  }

  whyNotSet(route: LaidRoute): string | undefined {
    if (this.#requests.get(route) === 'set') return 'it is set already';
    for (const other of this.locked) {
      if (other === route) continue;
      // Both routes' rows are read, so that a lock that is missing from one row is no danger.
      if (route.locks.includes(other.name) || other.locks.includes(route.name)) {
        return `it is locked by ${this.#describe(other)}`;
      }
      const opposed = route.points.filter(({ name, lie }) =>
        other.points.some((each) => each.name === name && each.lie !== lie),
      );
      const held = opposed.find(({ name }) => this.locking(name).includes(other));
      if (held) return `points ${held.name} are locked the other way by ${this.#describe(other)}`;
      // A table may rely on opposed points alone to keep two routes apart. The other route's train has now released
      // those points, so the paths are checked for a head-on conflict.
      const headOn =
        opposed.length &&
        route.direction !== other.direction &&
        this.unreleased(other).find((each) => route.path.includes(each));
      if (headOn) return `it runs head on over ${headOn.name} against ${this.#describe(other)}`;
    }
    for (const [points, lie] of this.#calls(route)) {
      if (this.calledLieOf(points) !== lie && this.isOccupied(points.section.name)) {
        return `points ${points.name} cannot move while ${points.section.name} is occupied`;
      }
    }
    return undefined;
  }

  /** Sets the route and calls its points, or returns why not. */
  set(route: LaidRoute): string | undefined {
    const refusal = this.whyNotSet(route);
    if (refusal) return refusal;
    this.#requests.set(route, 'set');
    for (const [points, lie] of this.#calls(route)) {
      if (this.calledLieOf(points) === lie) continue;
      this.#moving.add(points);
      if (lie === 'reverse') this.#reversed.add(points);
      else this.#reversed.delete(points);
    }
    return undefined;
  }

  /** Puts the signal to stop and starts the hold, or returns why not. */
  cancel(route: LaidRoute): string | undefined {
    const request = this.#requests.get(route);
    if (request === 'held') return 'it is cancelled already';
    if (!request) return this.#inUse.has(route) ? 'a train is on it, and will release it' : 'it is not set';
    this.#requests.set(route, 'held');
    return undefined;
  }

  endHold(route: LaidRoute): void {
    if (this.#requests.get(route) === 'held') this.#requests.delete(route);
  }

  detect(points: Points): void {
    this.#moving.delete(points);
  }

  /** Call this when a train's head has passed the route's signal. Then call `report` with the train's new sections. */
  take(route: LaidRoute): void {
    this.#requests.delete(route);
    this.#inUse.add(route);
  }

  report(sections: readonly string[]): void {
    this.#reported = sections;
    this.#release();
  }

  /**
   * Counts a train into or out of the points. Transponders work without the radio. Points that a train has been counted
   * into stay occupied, even if the reports say that they are clear.
   */
  transponder(points: Points, passing: 'entry' | 'exit'): void {
    const index = this.#countedIn.indexOf(points);
    this.#countedIn =
      passing === 'entry' ? [...this.#countedIn, points] : this.#countedIn.filter((_, each) => each !== index);
    this.#release();
  }

  copy(): Interlocking {
    const copy = new Interlocking(this.plan);
    copy.#requests = new Map(this.#requests);
    copy.#inUse = new Set(this.#inUse);
    copy.#reversed = new Set(this.#reversed);
    copy.#moving = new Set(this.#moving);
    copy.#reported = this.#reported;
    copy.#countedIn = this.#countedIn;
    return copy;
  }

  /** Two interlockings of the same plan have the same key when they are in the same state. */
  key(): string {
    const { routes, points, sections } = this.plan;
    return [
      ...routes.map((route) => (this.#requests.get(route)?.[0] ?? '-') + (this.#inUse.has(route) ? '*' : '')),
      ...points.map((each) => this.calledLieOf(each)[0] + (this.#moving.has(each) ? '~' : '')),
      ...points.map((each) => this.#countedIn.filter((counted) => counted === each).length),
      ...sections.map(({ name }) => (this.#reported.includes(name) ? 'x' : '-')),
    ].join('');
  }

  #release(): void {
    for (const route of this.#inUse) {
      if (!route.routeLocking.some((section) => this.isOccupied(section))) this.#inUse.delete(route);
    }
  }

  #calls(route: LaidRoute): [Points, Lie][] {
    const calls: [Points, Lie][] = [];
    for (const { name, lie } of route.points) {
      for (const points of this.plan.points) if (points.name === name) calls.push([points, lie]);
    }
    return calls;
  }

  #describe(route: LaidRoute): string {
    const request = this.#requests.get(route);
    const state = request === 'held' ? 'is held after being cancelled' : request ? 'is set' : 'has a train on it';
    return `${route.name}, which ${state}`;
  }
}
