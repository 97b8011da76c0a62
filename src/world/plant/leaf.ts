import { type Clock, Pending } from '../../base/time/clock.js';

/** How far open a closing leaf is when it meets a person. */
const OBSTACLE_AT = 0.3;

export interface LeafEvents {
  setOff(from: number, to: number, ms: number): void;
  /** Called when the leaf reaches an end of its travel or an obstacle, or has just unlocked. */
  changed(): void;
}

/** A sliding door, between 0 (shut and locked) and 1 (open). */
export class Leaf {
  /** How many more closings the obstacle will stop. */
  obstacle = 0;
  /** True while the leaf presses on the obstacle, which it does until it gets another order. */
  obstructed = false;
  #order: 'open' | 'close' | 'stop' = 'stop';
  /**
   * Only a close order locks the leaf. If it is unlocked and then stopped, it stays unlocked even if it has not moved.
   */
  #latching = true;
  #from = 0;
  #to = 0;
  #since = 0;
  readonly #arrival: Pending;

  constructor(
    private readonly clock: Clock,
    private readonly strokeMs: number,
    private readonly events: LeafEvents,
  ) {
    this.#arrival = new Pending(clock);
  }

  get shut(): boolean {
    return this.#latching && this.#to === 0 && !this.#arrival.waiting;
  }

  get fullyOpen(): boolean {
    return this.#to === 1 && !this.#arrival.waiting;
  }

  get order(): 'open' | 'close' | 'stop' {
    return this.#order;
  }

  drive(order: 'open' | 'close' | 'stop'): void {
    if (order === this.#order) return;
    this.#order = order;
    if (order !== 'stop') this.#latching = order === 'close';
    this.#move();
  }

  obstruct(times: number): void {
    this.obstacle = times;
    if (this.#order === 'close' && !this.shut) this.#move();
  }

  #opening(): number {
    if (!this.#arrival.waiting) return this.#to;
    const travelled = Math.min((this.clock.now() - this.#since) / this.strokeMs, Math.abs(this.#to - this.#from));
    return this.#from + Math.sign(this.#to - this.#from) * travelled;
  }

  #move(): void {
    const from = this.#opening();
    const wasMoving = this.#arrival.waiting;
    const blocked = this.#order === 'close' && this.obstacle > 0 && from > 0;
    const to = { open: 1, stop: from, close: blocked ? Math.min(from, OBSTACLE_AT) : 0 }[this.#order];
    const ms = Math.abs(to - from) * this.strokeMs;
    this.#from = from;
    this.#to = to;
    this.#since = this.clock.now();
    this.obstructed = false;
    this.#arrival.cancel();
    if (ms > 0 || blocked) {
      this.#arrival.set(ms, () => {
        this.obstructed = blocked;
        if (blocked) this.obstacle--;
        this.events.changed();
      });
    }
    if (ms > 0 || wasMoving) this.events.setOff(from, to, ms);
    this.events.changed();
  }
}
