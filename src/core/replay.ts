import { type ControlSettings, orderedDoors, outputsInUse } from '../base/platform/settings.js';
import type { InputName, Levels, OutputName } from '../base/signals/names.js';
import { Controller } from './controller.js';

/** Feeds inputs to a bare controller in virtual time. */
export class Replay {
  readonly #controller: Controller;
  #initial: Levels<OutputName> | undefined;

  /** `onOutputs` gets every output at time 0, then changes: those going off before those going on. */
  constructor(
    settings: ControlSettings,
    private readonly onOutputs: (t: number, outputs: Levels<OutputName>) => void,
    private readonly onVeto: (t: number, text: string) => void,
    latched: readonly string[] = [],
  ) {
    this.#controller = new Controller(settings, latched);
    this.#initial = Object.fromEntries(
      outputsInUse(settings.close, orderedDoors(settings)).map((output) => [output, 0]),
    );
  }

  /** Times must not go backwards. */
  feed(t: number, inputs: Levels<InputName> = {}): void {
    // A recording begins a moment after time 0, and knew nothing before that either.
    if (this.#initial && t > 0) this.feed(0, { STALE: inputs.STALE ?? 0 });
    while (this.#controller.deadline < t) this.#update(this.#controller.deadline, {});
    this.#update(t, this.#initial ? { STALE: 0, ...inputs } : inputs);
  }

  #update(t: number, inputs: Levels<InputName>): void {
    const { outputs, vetoes } = this.#controller.update(t, inputs);
    for (const { invariant } of vetoes) this.onVeto(t, `${invariant.id}: ${invariant.text}`);
    this.onOutputs(t, { ...this.#initial, ...outputs });
    this.#initial = undefined;
  }
}
