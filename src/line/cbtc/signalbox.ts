import { Interlocking } from '../interlocking/interlocking.js';
import type { LaidRoute, Plan, Points } from '../interlocking/plan.js';

/** Gives the interlocking its timers. It counts down the holds on cancelled routes, and the movement of points. */
export class Signalbox {
  readonly interlocking: Interlocking;
  /** The seconds that are left of each hold, and of each movement of points. */
  readonly #holds = new Map<LaidRoute, number>();
  readonly #throws = new Map<Points, number>();

  constructor(
    readonly plan: Plan,
    private readonly log: (text: string) => void,
  ) {
    this.interlocking = new Interlocking(plan);
  }

  holdLeft(route: LaidRoute): number | undefined {
    return this.#holds.get(route);
  }

  set(route: LaidRoute): string | undefined {
    const { interlocking, plan } = this;
    const before = plan.points.map((points) => interlocking.calledLieOf(points));
    const refusal = interlocking.set(route);
    if (refusal) return refusal;
    this.#holds.delete(route);
    plan.points.forEach((points, index) => {
      if (interlocking.calledLieOf(points) !== before[index]) this.#throws.set(points, points.throwSeconds);
    });
    return undefined;
  }

  cancel(route: LaidRoute): string | undefined {
    const refusal = this.interlocking.cancel(route);
    if (!refusal) this.#holds.set(route, route.holdSeconds);
    return refusal;
  }

  advance(seconds: number): void {
    for (const route of countDown(this.#holds, seconds)) {
      this.interlocking.endHold(route);
      this.log(`The hold on ${route.name} has run out`);
    }
    for (const points of countDown(this.#throws, seconds)) {
      this.interlocking.detect(points);
      this.log(`Points ${points.name} are detected ${this.interlocking.calledLieOf(points)}`);
    }
  }
}

/** Counts the timers down, then removes and returns those that have run out. */
function countDown<Key>(timers: Map<Key, number>, seconds: number): Key[] {
  const ended: Key[] = [];
  for (const [key, left] of timers) {
    if (left > seconds) timers.set(key, left - seconds);
    else if (timers.delete(key)) ended.push(key);
  }
  return ended;
}
