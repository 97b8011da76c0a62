import { Pending } from '../../base/time/clock.js';
import { type DoorsState, doorsState } from '../../devices/door-link/doors-state.js';
import type { PlantContext } from './context.js';
import type { Train } from './train.js';

const ORDER_WITHIN_MS = 2000;
/**
 * The longest wait for a close order while the PSDs are closing. If the PSDs are much slower than the train's doors,
 * they start first and the train's order comes later.
 */
const MOST_WAIT_MS = 10_000;
/**
 * The train's doors reopen with the PSDs only for this long after the close order ends. After that, the train may be
 * leaving.
 */
const FOLLOWS_FOR_MS = 1000;
/** For this long after the driver presses reopen, a close order is ignored, because it was already on its way. */
const OVERRULES_FOR_MS = 1500;

/** The train's side of a matched close. It behaves as the train_transmitter sketch does. */
export class CloseOrder {
  #sent: DoorsState = 'moving';
  #heard: DoorsState = 'moving';
  #followsUntil = Number.NEGATIVE_INFINITY;
  #overrulesUntil = Number.NEGATIVE_INFINITY;
  #askedAt: number | undefined;
  readonly #orderTimeout: Pending;

  constructor(
    private readonly world: PlantContext,
    private readonly train: Train,
    private readonly link: { up: boolean; delayMs: number },
  ) {
    this.#orderTimeout = new Pending(world.clock);
  }

  /** Asks to close the doors. They wait for the platform's close order, and close by themselves if none comes. */
  ask(): void {
    this.#overrulesUntil = Number.NEGATIVE_INFINITY;
    if (this.#askedAt !== undefined) return;
    this.#askedAt = this.world.clock.now();
    this.#orderTimeout.set(ORDER_WITHIN_MS, () => this.#closeWithoutOrder());
  }

  overrule(): void {
    this.#overrulesUntil = this.world.clock.now() + OVERRULES_FOR_MS;
    this.withdraw();
  }

  withdraw(): void {
    this.#askedAt = undefined;
    this.#orderTimeout.cancel();
  }

  /** Call when the platform's outputs or the link may have changed. */
  listen(): void {
    const state = this.link.up ? doorsState(this.world.level, true) : 'moving';
    if (state === this.#sent) return;
    this.#sent = state;
    this.world.clock.after(this.link.delayMs, () => this.#hear(state));
  }

  #hear(state: DoorsState): void {
    const now = this.world.clock.now();
    if (this.#heard === 'close-now') this.#followsUntil = now + FOLLOWS_FOR_MS;
    this.#heard = state;
    if (state === 'close-now' && now >= this.#overrulesUntil) {
      this.withdraw();
      this.train.doors.close();
    }
    if (state === 'open' && now < this.#followsUntil) this.train.openDoors();
    if (state === 'open' || state === 'closed') this.#followsUntil = Number.NEGATIVE_INFINITY;
    if (this.#askedAt !== undefined && this.#waitedMs >= ORDER_WITHIN_MS) this.#closeWithoutOrder();
  }

  get #waitedMs(): number {
    return this.world.clock.now() - (this.#askedAt ?? 0);
  }

  #closeWithoutOrder(): void {
    if (this.#heard === 'closing' && this.#waitedMs < MOST_WAIT_MS - 1) {
      this.#orderTimeout.set(MOST_WAIT_MS - this.#waitedMs, () => this.#closeWithoutOrder());
      return;
    }
    this.withdraw();
    if (this.train.doors.shut) return;
    this.world.emit({ kind: 'note', text: 'The train has had no close order, so its doors close by themselves' });
    this.train.doors.close();
  }
}
