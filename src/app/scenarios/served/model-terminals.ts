import { platformOf } from '../../../base/platform/settings.js';
import { type Bit, emptyPlatformInputs, entriesOf, type Levels, plantInputs } from '../../../base/signals/names.js';
import { type Clock, VirtualClock } from '../../../base/time/clock.js';
import { formatDuration } from '../../../base/time/duration.js';
import { MockDevice } from '../../../devices/mock/kind.js';
import { Bench } from '../../bench/bench.js';
import { defineRig } from '../../rig/rig.js';
import type { TheirController } from './controller.js';
import { Terminals } from './terminals.js';

/** How slow a model controller is. It reads its inputs every `pollMs`, and its outputs take `writeMs` to change. */
export interface Lag {
  pollMs: number;
  writeMs: number;
  /** An input that permits something is seen this much later than one that does not. */
  debounceMs?: number;
  /** An input that changes to this level is seen `ms` late, as if a poll had just missed it. */
  late?: { level: Bit; ms: number };
}

/** Our own controller stands in for the user's. It runs in virtual time, and is slowed down to behave like a PLC. */
export class ModelTerminals extends Terminals {
  whyNoOutputs = undefined;
  readonly whyUnavailable = undefined;
  readonly #clock = new VirtualClock();
  #mock: MockDevice | undefined;
  /** For each input that is at the late level, the inputs that changed to that level together with it. */
  readonly #lateGroups = new Map<string, string[]>();
  #unread: Levels<string> | undefined;

  static async start(controller: TheirController, lag: Lag): Promise<ModelTerminals> {
    const terminals = new ModelTerminals(controller, lag);
    const clock = terminals.#clock;
    const { doors, timing } = controller;
    const signals = Object.fromEntries(
      plantInputs(doors).map((input) => [input, { device: 'mock', debounce: formatDuration(lag.debounceMs ?? 0) }]),
    );
    const rig = defineRig({ ...platformOf(controller), devices: { mock: { type: 'mock' } }, signals });
    const bench = await Bench.create({ ...rig, timing }, { clock });
    terminals.#mock = bench.devices.find((device) => device instanceof MockDevice);
    terminals.#mock?.set(Object.fromEntries(emptyPlatformInputs(doors).map((input) => [input, 1])));
    bench.subscribe(
      (record) => record.kind === 'outputs' && clock.after(lag.writeMs, () => terminals.take(record.set)),
    );
    bench.start();
    return terminals;
  }

  private constructor(
    controller: TheirController,
    private readonly lag: Lag,
  ) {
    super(controller);
  }

  override stopwatch(): Clock {
    const clock = this.#clock;
    const start = clock.now();
    const advanceUntil = clock.advanceUntil.bind(clock);
    return { now: () => clock.now() - start, after: clock.after.bind(clock), advanceUntil } as Clock;
  }

  protected put(inputs: Levels<string>): void {
    const { late } = this.lag;
    const [delayed, prompt] = [true, false].map((isLate) =>
      entriesOf(inputs).filter(([, level]) => (level === late?.level) === isLate),
    );
    for (const [signal] of prompt ?? []) this.#lateGroups.delete(signal);
    this.#poll(Object.fromEntries(prompt ?? []));
    if (!late || !delayed?.length) return;
    const signals = delayed.flatMap(([signal]) => (this.#lateGroups.has(signal) ? [] : signal));
    for (const signal of signals) this.#lateGroups.set(signal, signals);
    this.#clock.after(late.ms, () => {
      const unchanged = signals.filter((signal) => this.#lateGroups.get(signal) === signals);
      this.#poll(Object.fromEntries(unchanged.map((signal) => [signal, late.level])));
    });
  }

  #poll(inputs: Levels<string>): void {
    const { pollMs } = this.lag;
    if (!this.#unread) {
      this.#clock.after(pollMs && pollMs - (this.#clock.now() % pollMs), () => {
        const unread = this.#unread ?? {};
        this.#unread = undefined;
        this.#mock?.set(unread);
      });
    }
    this.#unread = { ...this.#unread, ...inputs };
  }
}
