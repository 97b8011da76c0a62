import { InputError, type Place, printable } from '../../base/errors.js';
import { type Bit, isInput, type Levels } from '../../base/signals/names.js';
import { formatMs, roundToMicrosecond } from '../../base/time/duration.js';
import type { TraceRecord } from '../../base/trace/records.js';
import type { Probe } from './probes.js';

/** A voltage must pass its threshold by this share of it, so that noise on an edge makes one change. */
const HYSTERESIS = 0.1;

export function backwards(from: number, to: number, place: Place): InputError {
  const problem = `time goes backwards, from ${roundToMicrosecond(from)} ms to ${roundToMicrosecond(to)} ms`;
  return new InputError(problem, 'Put the lines in time order.', place);
}

/** Turns the levels of a capture's probes into records of what changed. */
export class Capture {
  #records: TraceRecord[] = [];
  #t: number | undefined;
  #start = 0;
  #changes: { inputs?: Levels; outputs?: Levels } = {};

  readonly #dropped = new Set<Probe>();
  readonly #voltages = new Map<Probe, { least: number; most: number; crossed: boolean }>();

  constructor(
    readonly file: string,
    private readonly warn: (text: string) => void,
  ) {}

  get started(): boolean {
    return this.#t !== undefined;
  }

  moveTo(t: number, line?: number): void {
    if (t === this.#t) return;
    if (!Number.isFinite(t)) throw new InputError('the time is too large', 'Correct it.', { file: this.file, line });
    if (this.#t !== undefined && t < this.#t) throw backwards(this.#t, t, { file: this.file, line });
    this.#settle();
    if (this.#t === undefined) this.#start = t;
    this.#t = t;
  }

  /**
   * Sets a probe's level. Undefined means that the wire has no level. That is harmless at the start or end of a
   * capture. In the middle it is refused, because changes could be hidden in the gap.
   */
  set(probe: Probe, wire: Bit | undefined, line?: number): void {
    if (this.#dropped.has(probe)) return;
    if (wire === undefined) {
      if (probe.level !== undefined) probe.lostAt ??= { file: this.file, line };
      return;
    }
    if (probe.lostAt) {
      const problem = `${probe.signal} has no level here, so the capture has a gap`;
      this.refuse(probe, new InputError(problem, 'Export the parts before and after the gap apart.', probe.lostAt));
      return;
    }
    const level = probe.invert ? ((1 - wire) as Bit) : wire;
    if (level === probe.level) return;
    if (probe.level === undefined && probe.needed && (this.#t ?? 0) > this.#start) {
      this.warn(
        `${probe.signal} has no level for the first ${formatMs((this.#t ?? 0) - this.#start)}, so nothing is judged by it until then`,
      );
    }
    probe.level = level;
    const side = isInput(probe.signal) ? 'inputs' : 'outputs';
    const set = this.#changes[side] ?? {};
    set[probe.signal] = level;
    this.#changes[side] = set;
  }

  setVolts(probe: Probe, volts: number, line?: number): void {
    const { threshold, level, invert, signal, channel } = probe;
    if (threshold === undefined) {
      const problem = `${printable(channel.name, 60)} reads ${Number(volts.toPrecision(4))}, which is no logic level for ${signal}`;
      const mend =
        'Give 0 or 1. If these are volts, give --threshold half way between off and on, such as 12V for 24 V.';
      this.refuse(probe, new InputError(problem, mend, { file: this.file, line }));
      return;
    }
    const margin = level === undefined ? 0 : HYSTERESIS * Math.abs(threshold);
    const wasHigh = level === (invert ? 0 : 1);
    this.set(probe, volts > threshold + (wasHigh ? -margin : margin) ? 1 : 0, line);
    const seen = this.#voltages.get(probe) ?? { least: volts, most: volts, crossed: false };
    seen.least = Math.min(seen.least, volts);
    seen.most = Math.max(seen.most, volts);
    seen.crossed ||= level !== undefined && level !== probe.level;
    this.#voltages.set(probe, seen);
  }

  /** Throws the fault if the command needs this channel. Otherwise it warns, and the channel is read no further. */
  refuse(probe: Probe, fault: InputError): void {
    if (probe.needed) throw fault;
    if (!this.#dropped.has(probe))
      this.warn(`${probe.signal} was read only up to line ${fault.place?.line ?? 1}: ${fault.problem}`);
    this.#dropped.add(probe);
    probe.lostAt = undefined;
  }

  /** Removes and returns the records that are complete. */
  take(): TraceRecord[] {
    return this.#records.splice(0);
  }

  /** Returns the remaining records. A final note marks the end, to show how long the last levels lasted. */
  end(probes: readonly Probe[]): TraceRecord[] {
    this.#settle();
    for (const { signal, lostAt } of probes)
      if (lostAt) this.warn(`${signal} has no level from line ${lostAt.line} on`);
    for (const [{ signal, threshold }, { least, most, crossed }] of this.#voltages) {
      const [from, to] = [least, most].map((volts) => Number(volts.toPrecision(3)));
      if (!crossed)
        this.warn(`${signal} stays between ${from} V and ${to} V, so it never crosses the threshold of ${threshold} V`);
    }
    if (this.#t !== undefined) this.#records.push({ t: this.#t, kind: 'note', text: 'The capture ends' });
    return this.take();
  }

  #settle(): void {
    const t = this.#t ?? 0;
    const { inputs, outputs } = this.#changes;
    if (inputs) this.#records.push({ t, kind: 'inputs', set: inputs });
    if (outputs) this.#records.push({ t, kind: 'outputs', set: outputs });
    this.#changes = {};
  }
}
