import type { Levels } from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import type { TraceRecord } from '../../base/trace/records.js';

/** The switches that a screen can work, and the input that each is in parallel with. */
export const SWITCHES = { hold: 'HDO', override: 'OVERRIDE', gapBypass: 'GAP_BYPASS', evacuate: 'EVACUATE' } as const;
export type Switch = keyof typeof SWITCHES;
export const isSwitch = (action: string): action is Switch => Object.hasOwn(SWITCHES, action);

const RESET_PULSE_MS = 250;

const OPERATOR_INPUTS = [...Object.values(SWITCHES), 'RESET'] as const;
type OperatorInput = (typeof OPERATOR_INPUTS)[number];

/** Switches on a screen, wired in parallel with the real ones: either turns the input on, and neither masks the other. */
export class OperatorSwitches {
  readonly #wired: Levels<OperatorInput> = {};
  readonly #onScreen: Levels<OperatorInput> = {};
  readonly #release: Pending;

  constructor(
    clock: Clock,
    private readonly changed: (inputs: Levels<OperatorInput>) => void,
  ) {
    this.#release = new Pending(clock);
  }

  /** What the controller should see, given what a device now reads. */
  merge(inputs: Levels<string>): Levels<string> {
    let merged = inputs;
    for (const signal of OPERATOR_INPUTS) {
      const value = inputs[signal];
      if (value === undefined) continue;
      this.#wired[signal] = value;
      if (this.#onScreen[signal]) merged = { ...merged, [signal]: 1 };
    }
    return merged;
  }

  isHeldByWire(signal: OperatorInput): boolean {
    return this.#wired[signal] === 1;
  }

  set(signal: OperatorInput, on: boolean): void {
    this.#onScreen[signal] = on ? 1 : 0;
    this.changed({ [signal]: on || this.isHeldByWire(signal) ? 1 : 0 });
  }

  pulseReset(): void {
    this.set('RESET', true);
    this.#release.set(RESET_PULSE_MS, () => this.set('RESET', false));
  }
}

/** Who last turned on each of the switches that screens share. One that is off, or on only by wire, has no owner. */
export class SwitchOwners extends Map<Switch, string> {
  see(record: TraceRecord): void {
    if (record.kind !== 'control' || !isSwitch(record.control)) return;
    // A release is refused while the wired switch is on, yet the screen's switch has let go.
    if (record.value === false) this.delete(record.control);
    else if (!record.refused) this.set(record.control, record.by);
  }
}
