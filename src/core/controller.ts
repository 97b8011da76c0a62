import { CLOSES, type ControlSettings, DELAYS, orderedDoors } from '../base/platform/settings.js';
import { type InputName, inputNames, type Levels, type SignalName } from '../base/signals/names.js';
import { invariantsFor } from './invariants.js';
import { restored } from './latches.js';
import { type Logic, logicFor } from './scan/logic.js';
import { type Reaction, type Situation, Situations } from './scan/situation.js';
import type { StageTimer } from './scan/stage.js';

interface RunningTimer {
  of: StageTimer;
  since: number;
  at: number;
}

/** The door logic: inputs and the time go in, outputs come out. It does no I/O and reads no clock. */
export class Controller {
  readonly logic: Logic;
  readonly #situations: Situations;
  /** Where each input is in `#levels`. */
  readonly #places: ReadonlyMap<string, number>;
  readonly #levels: Buffer;
  #situation = Situations.nothing();
  /** `#levels`, and the way of closing, as the charts last saw them. */
  #inputs = '';
  /** Soonest first. */
  #timers: RunningTimer[] = [];

  /** `settings.close` and `settings.timing` may be changed between updates. `latched` are from before a restart. */
  constructor(
    private readonly settings: ControlSettings,
    latched: readonly string[] = [],
  ) {
    this.logic = logicFor(settings);
    this.#situations = new Situations(
      this.logic,
      invariantsFor(settings.doors, orderedDoors(settings)),
      this.input,
      restored(this.logic, latched),
    );
    this.#places = new Map(inputNames(settings.doors).map((signal, index) => [signal, index + 1]));
    this.#levels = Buffer.alloc(this.#places.size + 1);
    // Rule 20: stale until told otherwise.
    this.#set({ STALE: 1 });
  }

  readonly input = (signal: SignalName): boolean => this.#levels[this.#places.get(signal) ?? -1] === 1;

  get situation(): Situation {
    return this.#situation;
  }

  /** When `update` must next be called even if no input changes. */
  get deadline(): number {
    return this.#timers[0]?.at ?? Number.POSITIVE_INFINITY;
  }

  /** The timer may be that of another controller of the same platform. */
  dueAt({ stage, timer }: StageTimer): number | undefined {
    return this.#timers.find(({ of }) => of.stage.index === stage.index && of.timer === timer)?.at;
  }

  /** When the dwell's count began, while it runs. */
  get dwellBeganAt(): number | undefined {
    return this.#timers.find(({ of }) => of.timer.delay === 'dwell')?.since;
  }

  /** Gives the running count the dwell that the settings now have. */
  retimeDwell(): void {
    for (const timer of this.#timers) {
      const { delay } = timer.of.timer;
      if (delay === 'dwell' || delay === 'steadyLamp') timer.at = timer.since + DELAYS[delay](this.settings.timing);
    }
    this.#timers.sort((a, b) => a.at - b.at);
  }

  /** An input that changes at the very moment a timer runs out comes first. */
  update(now: number, changes: Levels<InputName> = {}): Reaction {
    const before = this.#situation;
    while (this.deadline < now) this.#move(this.deadline);
    this.#set(changes);
    do this.#move(now);
    while (this.deadline <= now);
    return this.#situations.reaction(before, this.#situation);
  }

  #set(changes: Levels<InputName>): void {
    for (const signal in changes) {
      const place = this.#places.get(signal);
      if (place) this.#levels[place] = changes[signal as InputName] ? 1 : 0;
    }
    this.#levels[0] = CLOSES.indexOf(this.settings.close);
    this.#inputs = this.#levels.toString('latin1');
  }

  /** A timer that follows another counts from that one's deadline, so a late wake-up does not stretch the dwell. */
  #move(now: number): void {
    const due = this.#timers.filter(({ at }) => at <= now).map(({ of }) => of);
    const { to, started } = this.#situations.move(this.#situation, this.#inputs, due);
    this.#situation = to;
    const timers = this.#timers.filter(
      ({ of }) => to.state[of.stage.index]?.timers.includes(of.timer) && !started.includes(of),
    );
    for (const of of started) timers.push({ of, since: now, at: now + DELAYS[of.timer.delay](this.settings.timing) });
    this.#timers = timers.length > 1 ? timers.sort((a, b) => a.at - b.at) : timers;
  }
}
