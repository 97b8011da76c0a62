import { isPermissive } from '../../base/signals/names.js';
import { LiveLevels } from '../../base/trace/levels.js';
import type { TraceHeader, TraceRecord } from '../../base/trace/records.js';
import { type StopMeasure, StopMeter } from '../../judges/latency/measure.js';
import { InvariantWatch, type Violation, type WatchOptions } from '../../judges/verdicts/invariant-watch.js';
import type { Train } from '../../world/plant/train.js';
import { type Condition, holds, type View, whatDiffers } from './condition.js';
import { History } from './history.js';

/** Watches one run: its trace, the invariants, and when each of its conditions held. */
export class Observer implements View {
  readonly levels = new LiveLevels();
  readonly alarms = new Map<string, string>();
  readonly notes = new Set<string>();
  readonly records: TraceRecord[] = [];
  readonly stops: StopMeasure[] = [];
  readonly positions = { stoppedAt: [] as number[], openedAt: [] as number[] };
  readonly invariants: InvariantWatch;
  withheld = '';
  violation: Violation | undefined;
  /** The first alarm that says that the gate had to act, or that the controller failed. Either one fails the run. */
  fatalAlarm: { t: number; text: string } | undefined;
  readonly #meter: StopMeter;
  readonly #histories: Map<Condition, History>;
  readonly #lastPositions: Partial<Record<keyof Observer['positions'], number | undefined>> = {};
  /** The time is -1 until the controller is ready, so that a condition that already holds does not count as a rise. */
  #t = -1;
  #begun = false;
  /**
   * When each of the controller's reactions began, and when the next input came. One reaction may take several
   * writes.
   */
  readonly #reactions: { at: number; endsAt: number }[] = [];

  constructor(
    header: TraceHeader,
    readonly train: Train | undefined,
    conditions: readonly Condition[],
    private readonly watching: Pick<WatchOptions, 'graceMs' | 'hazards' | 'published'>,
  ) {
    this.#histories = new Map(conditions.map((condition) => [condition, new History()]));
    this.#meter = new StopMeter(header, (stop) => this.stops.push(stop));
    this.invariants = new InvariantWatch({
      ...watching,
      onViolation: (violation) => (this.violation ??= violation),
    });
  }

  readonly listener = (record: TraceRecord): void => {
    this.records.push(record);
    this.invariants.listener(record);
    this.#meter.listener(record);
    this.#countReaction(record);
    if (record.kind === 'inputs' || record.kind === 'outputs') this.levels.apply(record.set);
    else if (record.kind === 'note') this.notes.add(record.text);
    else if (record.kind === 'withheld') this.withheld = [...record.reasons, ...record.advice].join('; ');
    else if (record.kind !== 'alarm') return;
    else if (record.text === null) this.alarms.delete(record.id);
    else {
      this.alarms.set(record.id, record.text);
      if (/^(gate:|failure$)/.test(record.id)) this.fatalAlarm ??= { t: record.t, text: record.text };
    }
    this.look(record.t);
  };

  /** How many reactions came after `from`, and were over by `to`. */
  reactionsBetween(from: number, to: number): number {
    return this.#reactions.filter(({ at, endsAt }) => at > from && endsAt <= to).length;
  }

  #countReaction(record: TraceRecord): void {
    const last = this.#reactions.at(-1);
    if (record.kind === 'inputs' && last) last.endsAt = Math.min(last.endsAt, Math.max(record.t, last.at + 0.001));
    if (record.kind !== 'outputs' || !Object.keys(record.set).some(isPermissive) || (last && record.t < last.endsAt))
      return;
    this.#reactions.push({ at: record.t, endsAt: record.t + (this.watching.graceMs ?? 0) });
  }

  begin(): void {
    this.look(this.#t);
    this.#begun = true;
  }

  look(t: number): void {
    if (this.#begun) this.#t = Math.max(this.#t, t);
    for (const [condition, history] of this.#histories) history.note(this.#t, holds(condition, this));
    for (const key of ['stoppedAt', 'openedAt'] as const) {
      const metres = this.train?.[key];
      if (metres !== undefined && metres !== this.#lastPositions[key]) this.positions[key].push(metres);
      this.#lastPositions[key] = metres;
    }
  }

  history(condition: Condition): History {
    const history = this.#histories.get(condition);
    if (!history) throw new Error(`"${condition.text}" is not being watched`);
    return history;
  }

  /** Returns the end of a failure message, such as "; found ATC=0". It is empty if the condition now holds again. */
  instead(condition: Condition): string {
    const found = whatDiffers(condition, this);
    return found && `; found ${found}`;
  }
}
