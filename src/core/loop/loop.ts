import { type ControlSettings, orderedDoors, outputsInUse } from '../../base/platform/settings.js';
import {
  type Bit,
  type InputName,
  inputNames,
  isCode,
  isEmpty,
  isInput,
  isOutput,
  type Levels,
  type OutputName,
} from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import type { TraceEvent } from '../../base/trace/records.js';
import { STOPPED } from '../../base/trace/withheld.js';
import { Announcer } from '../advice/announcer.js';
import { Controller } from '../controller.js';
import { latchReader } from '../latches.js';
import type { Situation } from '../scan/situation.js';
import type { EdgeTimes } from './edge-times.js';
import type { Journal } from './journal.js';
import type { OutputWriter } from './output-writer.js';
import { RelayProving } from './relay-proving.js';

/** Where latches outlast the process. */
export interface LatchStore {
  /** The latches that an earlier run left. */
  readonly found: readonly string[];
  keep(latched: readonly string[]): void;
}

/** The name under which a relay fault is stored. */
export const RELAY_LATCH = 'relay';

export interface LoopParts {
  clock: Clock;
  journal: Journal;
  writer: OutputWriter;
  edges: EdgeTimes;
  feedback: ReadonlyMap<OutputName, number>;
  latches: LatchStore | undefined;
  /** Whether every vital device has a fresh sample. */
  isFresh(now: number): boolean;
  /** Told of the inputs that changed, once the outputs are on their way. */
  scanned(inputs: Levels<InputName>): void;
}

/** One turn: inputs → statecharts → gate → outputs → trace. */
export class Loop {
  readonly #controller: Controller;
  readonly #relays: RelayProving;
  readonly #latched: (situation: Situation) => string[];
  readonly #announcer: Announcer;
  readonly #timer: Pending;
  #offered: Levels<string>[] = [];
  #timerAt = Number.POSITIVE_INFINITY;

  constructor(
    private readonly settings: ControlSettings,
    private readonly parts: LoopParts,
  ) {
    const { clock, journal } = parts;
    this.#controller = new Controller(settings, parts.latches?.found);
    this.#latched = latchReader(this.#controller.logic);
    this.#timer = new Pending(clock);
    this.#announcer = new Announcer(this.#controller, clock, journal);
    this.#relays = new RelayProving(clock, parts.feedback, (relay, fault) => {
      journal.alarm(`relay:${relay}`, fault);
      this.offer({});
    });
  }

  /** Whether `turn` has anything to do. */
  get due(): boolean {
    return this.#offered.length > 0;
  }

  level(signal: string): boolean {
    return isInput(signal) ? this.#controller.input(signal) : this.parts.writer.wanted.has(signal as OutputName);
  }

  /** Opens the trace with every signal's value before anything has been read. */
  begin(): void {
    const zeros = (names: string[]) => Object.fromEntries(names.map((name) => [name, 0 as Bit]));
    const now = this.parts.clock.now();
    this.parts.journal.add({ kind: 'inputs', set: { ...zeros(inputNames(this.settings.doors)), STALE: 1 } }, now);
    this.parts.journal.add(
      { kind: 'outputs', set: zeros(outputsInUse(this.settings.close, orderedDoors(this.settings))) },
      now,
    );
    if (this.parts.latches?.found.includes(RELAY_LATCH)) this.#relays.failedEarlier();
    this.offer({});
  }

  /** An output still reads at this level after being written again. Null says that it now reads as it should. */
  stuck(output: OutputName, level: Bit | null): void {
    this.#relays.stuck(output, level);
    this.offer({});
  }

  /** How long the dwell's count has run, while it runs. */
  get dwellCountedMs(): number | undefined {
    const since = this.#controller.dwellBeganAt;
    return since === undefined ? undefined : this.parts.clock.now() - since;
  }

  /** Call when the dwell has been changed under a berthed train. */
  retimeDwell(): void {
    const counted = this.dwellCountedMs;
    this.#controller.retimeDwell();
    if (counted !== undefined) this.parts.journal.add({ kind: 'dwell', ms: this.settings.timing.dwell - counted });
    this.offer({});
  }

  /** Hands over inputs and back contacts for the next turn. */
  offer(changes: Levels<string>): void {
    this.#offered.push(changes);
  }

  turn(): void {
    const { clock, journal } = this.parts;
    const now = clock.now();
    const inputs = this.#takeInputs(now);
    const { outputs, vetoes } = this.#controller.update(now, inputs);
    const read: TraceEvent = { kind: 'inputs', set: inputs };
    if (!isEmpty(inputs)) journal.add(read, now);
    const { situation } = this.#controller;
    // A latch is kept before the outputs show it, so that no kill can come between. Nothing else may delay them.
    if (outputs.ATC !== 1) this.#keepLatches(situation);
    this.#setOutputs(now, outputs);
    this.#keepLatches(situation);
    Object.assign(read, this.parts.edges.take(inputs));

    this.#announcer.update(now, vetoes, this.settings.timing.dwell);
    this.#relays.see(outputs);
    this.#wakeAt(this.#controller.deadline);
    this.parts.scanned(inputs);
  }

  /** Turns every output off without asking the statecharts, which may be what has failed. */
  dropEverything(): void {
    const codesFirst = [...this.parts.writer.wanted]
      .filter(isOutput)
      .sort((a, b) => Number(isCode(b)) - Number(isCode(a)));
    const { clock, journal } = this.parts;
    const now = clock.now();
    // No input is read from here on, which tells a judge of the trace why a dwell was cut short.
    if (!this.level('STALE')) journal.add({ kind: 'inputs', set: { STALE: 1 } }, now);
    this.#setOutputs(now, Object.fromEntries(codesFirst.map((output) => [output, 0])));
    journal.add({ kind: 'withheld', reasons: [STOPPED], advice: [] }, now);
  }

  /** The inputs that differ from the controller's. */
  #takeInputs(now: number): Levels<InputName> {
    const offered: Levels<string> = this.#offered.length === 1 ? this.#offered[0] : Object.assign({}, ...this.#offered);
    const fresh = this.parts.isFresh(now);
    const relays = this.#relays;
    this.#offered = [];
    relays.see(offered);
    relays.setFresh(fresh);
    if (fresh && offered.RESET && !this.level('RESET')) relays.reset();

    const inputs: Levels<InputName> = {};
    const take = (signal: InputName, on: boolean) => {
      if (this.#controller.input(signal) !== on) inputs[signal] = on ? 1 : 0;
    };
    for (const signal in offered) if (isInput(signal)) take(signal, offered[signal] === 1);
    take('STALE', !fresh);
    take('RELAY_FAULT', relays.fault);
    take('ODR_UP', relays.doorCodeUp);
    take('ATC_UP', relays.speedCodeUp);
    return inputs;
  }

  #setOutputs(now: number, outputs: Levels<OutputName>): void {
    if (!isEmpty(outputs)) this.parts.journal.add({ kind: 'outputs', set: outputs }, now);
    this.parts.writer.want(outputs);
  }

  #keepLatches(situation: Situation): void {
    const { latches } = this.parts;
    if (!latches) return;
    const latched = this.#latched(situation);
    latches.keep(this.#relays.fault ? [...latched, RELAY_LATCH] : latched);
  }

  #wakeAt(deadline: number): void {
    if (deadline === this.#timerAt && this.#timer.waiting) return;
    this.#timerAt = deadline;
    if (Number.isFinite(deadline)) this.#timer.set(deadline - this.parts.clock.now(), () => this.offer({}));
    else this.#timer.cancel();
  }
}
