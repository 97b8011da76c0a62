import { type Cancel, Pending } from '../../base/time/clock.js';
import { type Berth, REFUSALS, refusalOf } from '../../devices/door-link/acceptance.js';
import type { PlantContext } from './context.js';

const RETRY_MS = 1000;

/**
 * The simulated train-to-wayside link. It delivers TB, ADC and the train's number after a delay. While it is cut, TB
 * and ADC read 0 and there is no number.
 */
export class Twc {
  up = true;
  #cancelAdcRetry: Cancel | undefined;
  #sent = { berthed: false, doorsShut: false };

  constructor(
    private readonly world: PlantContext,
    private readonly delayMs: number,
    private readonly announce: (berthed: boolean) => void,
    /** While this returns true, the rise of ADC is held back. */
    private readonly adcIsLate: () => boolean,
  ) {}

  send(state: { berthed: boolean; doorsShut: boolean }): void {
    const berthed = this.up && state.berthed;
    const doorsShut = this.up && state.doorsShut;
    const before = this.#sent;
    if (berthed === before.berthed && doorsShut === before.doorsShut) return;
    this.#sent = { berthed, doorsShut };
    this.world.clock.after(this.delayMs, () => {
      if (berthed !== before.berthed) this.announce(berthed);
      this.world.give('TB', berthed);
      this.#deliverAdc(doorsShut);
    });
  }

  #deliverAdc(doorsShut: boolean): void {
    this.#cancelAdcRetry?.();
    const late = doorsShut && this.adcIsLate();
    this.#cancelAdcRetry = late ? this.world.clock.after(RETRY_MS, () => this.#deliverAdc(true)) : undefined;
    if (!late) this.world.give('ADC', doorsShut);
  }
}

type Button = 'close' | 'reopen';

/** A request's pulse is long enough for a slow poll to see it. */
const PULSE_MS = 500;
/** The pause between two pulses of one signal, so that each request gives a rising edge. */
const PAUSE_MS = 50;
const THIS_PLATFORM = 1;
const OPPOSITE = { platform: 2, train: 'OPPOSITE' };

/** The IR or RF link from the driver's buttons. It obeys a request only if the real door link would. */
export class Radio {
  up = true;
  readonly #pulse: Pending;
  #showing: Button | undefined;
  #sent = 0;
  #accepted = 0;

  constructor(
    private readonly world: PlantContext,
    readonly delayMs: number,
    private readonly train: string,
  ) {
    this.#pulse = new Pending(world.clock);
  }

  send(button: Button, from: 'here' | 'opposite' = 'here'): void {
    if (!this.up) return;
    const { clock, emit } = this.world;
    const sender = from === 'here' ? { platform: THIS_PLATFORM, train: this.train } : OPPOSITE;
    const request = { kind: button, ...sender, stampMs: clock.now(), sequence: ++this.#sent };
    clock.after(this.delayMs, () => {
      if (!this.up) return;
      // The request counts as authentic, because every train of a line holds the key. Only its address shows that it is
      // from the opposite train.
      const refusal = refusalOf(request, true, this.#berth());
      if (refusal) return emit({ kind: 'note', text: `Ignored a ${button} request: ${REFUSALS[refusal]}.` });
      this.#accepted = request.sequence;
      this.#raise(button);
    });
  }

  #berth(): Berth | undefined {
    const { level, clock } = this.world;
    if (!level('TB') || !level('OCC')) return undefined;
    return { platform: THIS_PLATFORM, train: this.train, ageMs: clock.now(), sequence: this.#accepted };
  }

  #raise(button: Button): void {
    if (this.#showing === button) {
      this.#show(undefined);
      this.#pulse.set(PAUSE_MS, () => this.#raise(button));
      return;
    }
    this.#show(button);
    this.#pulse.set(PULSE_MS, () => this.#show(undefined));
  }

  #show(button: Button | undefined): void {
    this.#showing = button;
    this.world.give('CLOSE_REQ', button === 'close');
    this.world.give('REOPEN_REQ', button === 'reopen');
  }
}
