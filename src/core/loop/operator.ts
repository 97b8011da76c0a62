import type { Levels } from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import type { TraceRecord } from '../../base/trace/records.js';

/** The switches that an operator can use from a screen, and the input that each one turns on. */
export const SWITCHES = { hold: 'HDO', override: 'OVERRIDE', gapBypass: 'GAP_BYPASS', evacuate: 'EVACUATE' } as const;
export type Switch = keyof typeof SWITCHES;
export const isSwitch = (action: string): action is Switch => Object.hasOwn(SWITCHES, action);

const RESET_PULSE_MS = 250;

const OPERATOR_INPUTS = [...Object.values(SWITCHES), 'RESET'] as const;
type OperatorInput = (typeof OPERATOR_INPUTS)[number];

/**
 * Combines the switches on a screen with the real ones, as if they were wired in parallel. An input is on if either
 * switch is on, so neither can turn the other off.
 */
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

  /** Takes the inputs that a device has read, and returns them as the controller should see them. */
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

/** Records who last turned on each on-screen switch. A switch that is off, or is on only by wire, has no owner. */
export class SwitchOwners extends Map<Switch, string> {
  see(record: TraceRecord): void {
    if (record.kind !== 'control' || !isSwitch(record.control)) return;
    // Turning a switch off is reported as refused while the wired switch is on, but the on-screen switch does go off.
    if (record.value === false) this.delete(record.control);
    else if (!record.refused) this.set(record.control, record.by);
  }
}
