import { type Clock, Pending } from '../../base/time/clock.js';

/** A stretch of constant acceleration. `x` is in metres past the stopping point, `v` in m/s and `a` in m/s². */
export interface Leg {
  x: number;
  v: number;
  a: number;
  seconds: number;
}

const standingAt = (x: number): Leg => ({ x, v: 0, a: 0, seconds: Number.POSITIVE_INFINITY });

export function stateAfter({ x, v, a }: Leg, seconds: number): { x: number; v: number } {
  return { x: x + v * seconds + (a * seconds ** 2) / 2, v: v + a * seconds };
}

/** Returns the times, in seconds from now, at which a body at `x` reaches `target`. The soonest comes first. */
export function timesToReach({ x, v, a }: Omit<Leg, 'seconds'>, target: number): number[] {
  const root = Math.sqrt(v ** 2 + 2 * a * (target - x));
  const times = a === 0 ? [(target - x) / v] : [(-v + root) / a, (-v - root) / a];
  return times.filter((time) => time >= 0 && Number.isFinite(time)).sort((p, q) => p - q);
}

export function brakeToStand(x: number, v: number, rate: number): Leg {
  return { x, v, a: -Math.sign(v) * rate, seconds: Math.abs(v) / rate };
}

/** Plans a move from rest to rest, which accelerates for half of the way and brakes for the other half. */
export function hop(from: number, to: number, rate: number): Leg[] {
  const seconds = Math.sqrt(Math.abs(to - from) / rate);
  const first = { x: from, v: 0, a: Math.sign(to - from) * rate, seconds };
  return [first, { ...stateAfter(first, seconds), a: -first.a, seconds }];
}

export interface MotionEvents {
  legBegan(leg: Leg): void;
  /** The train has just passed a watched position or speed. */
  passed(): void;
}

/** Each wake-up is this much after a threshold, so that rounding cannot leave the train just short of it. */
const NUDGE_S = 1e-7;

/** Moves a train through a list of `Leg`s. It wakes only when something happens, so a day of stops costs little. */
export class Motion {
  #leg = standingAt(0);
  #since = 0;
  /** How far into the leg the last wake-up was due. A real timer may fire a little early. */
  #reached = 0;
  readonly #wake: Pending;

  constructor(
    private readonly clock: Clock,
    private readonly watched: { positions: number[]; speeds: number[] },
    private readonly events: MotionEvents,
  ) {
    this.#wake = new Pending(clock);
  }

  get moving(): boolean {
    return Number.isFinite(this.#leg.seconds);
  }

  get now(): { x: number; v: number; a: number } {
    const elapsed = Math.max(this.#reached, (this.clock.now() - this.#since) / 1000);
    return { ...stateAfter(this.#leg, Math.min(elapsed, this.#leg.seconds)), a: this.#leg.a };
  }

  stand(x: number): void {
    this.#wake.cancel();
    this.#begin(standingAt(x));
  }

  /** Replaces the current movement. `done` is called after the last leg, and must call `stand` to stop the train. */
  run([leg, ...rest]: readonly Leg[], done: (x: number) => void): void {
    if (!leg) {
      done(this.now.x);
      return;
    }
    const wakes = [
      ...this.watched.positions.flatMap((position) => timesToReach(leg, position)),
      ...this.watched.speeds.flatMap((speed) => [(speed - leg.v) / leg.a, (-speed - leg.v) / leg.a]),
    ]
      .map((time) => time + NUDGE_S)
      .filter((time) => time > 0 && time < leg.seconds)
      .sort((p, q) => p - q);
    const sleep = () => {
      const time = wakes.shift() ?? leg.seconds;
      this.#wake.set(this.#since + time * 1000 - this.clock.now(), () => {
        this.#reached = time;
        if (time === leg.seconds) return this.run(rest, done);
        sleep();
        this.events.passed();
      });
    };
    this.#begin(leg);
    sleep();
    this.events.passed();
  }

  #begin(leg: Leg): void {
    this.#leg = leg;
    this.#since = this.clock.now();
    this.#reached = 0;
    this.events.legBegan(leg);
  }
}
