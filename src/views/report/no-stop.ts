import type { Levels } from '../../base/signals/names.js';
import type { TraceHeader, TraceRecord } from '../../base/trace/records.js';
import { StopMeter } from '../../judges/latency/measure.js';
import { type Diagnosis, Evidence, looksInverted } from '../../judges/verdicts/evidence.js';

const SUSPECTS = ['ATC', 'ADC', 'TB', 'OCC'] as const;

/** Works out why a trace gives no figure, or one that cannot be trusted. */
export class NoStop {
  readonly #evidence = new Evidence();
  /**
   * Each trial measures the same trace with one signal inverted. psdctl's own recordings need no trials, because their
   * polarity is known.
   */
  readonly #trials: { signal: (typeof SUSPECTS)[number]; meter: StopMeter; stops: number }[];

  constructor(
    private readonly header: TraceHeader,
    private readonly measured: () => number,
  ) {
    this.#trials = (header.rig ? [] : SUSPECTS).map((signal) => {
      const trial = { signal, stops: 0, meter: new StopMeter(header, () => trial.stops++) };
      return trial;
    });
  }

  readonly listener = (record: TraceRecord): void => {
    this.#evidence.listener(record);
    if (this.measured()) return;
    for (const { signal, meter } of this.#trials) {
      const set: Levels = record.kind === 'inputs' || record.kind === 'outputs' ? record.set : {};
      const level = set[signal];
      meter.listener(
        level === undefined ? record : ({ ...record, set: { ...set, [signal]: 1 - level } } as TraceRecord),
      );
    }
  };

  get diagnosis(): Diagnosis | undefined {
    const evidence = this.#evidence;
    if (this.measured()) return this.header.rig ? undefined : evidence.inversion(['ATC']);
    const suspects = this.#trials.filter(({ stops }) => stops).map(({ signal }) => signal);
    // A channel that never changes is more likely to be loose than inverted.
    const moving = suspects.filter((signal) => !evidence.unchangedSignals.includes(signal));
    return moving.length ? looksInverted(moving) : evidence.diagnosis;
  }
}
