import type { Timing } from '../../base/platform/settings.js';
import type { TraceRecord } from '../../base/trace/records.js';
import { type DoorStroke, isWholeStroke } from './strokes.js';

export type StrokeTiming = Pick<Timing, 'psdStroke' | 'trainStroke'>;

const STEP_MS = 10;

/**
 * Times the train's doors, from their close order or the driver's press until ADC rises. A stroke that was disturbed is
 * left out.
 */
export class TrainStroke {
  /**
   * How many strokes took each length, in steps of 10 ms. The median of these is used, because an obstruction that no
   * signal shows would distort a mean.
   */
  readonly #counts = new Map<number, number>();
  #since: number | undefined;
  #open = false;
  #openedAt = 0;

  constructor(private matched: boolean) {}

  readonly listener = (record: TraceRecord): void => {
    const { t } = record;
    if (record.kind === 'settings') this.matched = record.close === 'matched';
    else if (record.kind === 'button') this.#pressed(t, record.button === 'close');
    else if (record.kind === 'outputs' && record.set.TRAIN_CLOSE !== undefined) {
      this.#since = record.set.TRAIN_CLOSE && this.#open ? t : undefined;
      this.matched ||= record.set.TRAIN_CLOSE === 1;
    } else if (record.kind === 'inputs') {
      const { ADC, CLOSE_REQ, REOPEN_REQ, STALE, TB } = record.set;
      if (REOPEN_REQ || STALE || TB !== undefined) this.#since = undefined;
      if (CLOSE_REQ) this.#pressed(t, true);
      if (ADC === undefined) return;
      const since = this.#since ?? t;
      const steps =
        ADC && isWholeStroke(since - this.#openedAt, t - since) ? Math.ceil((t - since) / STEP_MS - 1e-6) : 0;
      if (!ADC) this.#openedAt = t;
      if (steps) this.#counts.set(steps, (this.#counts.get(steps) ?? 0) + 1);
      this.#open = !ADC;
      this.#since = undefined;
    }
  };

  /**
   * The values to set in `timing` for a matched close: the quickest PSD's stroke, and the train's median stroke.
   * Returns null if either was never timed.
   */
  timing(doors: readonly DoorStroke[]): StrokeTiming | null {
    const counts = [...this.#counts].sort(([a], [b]) => a - b);
    let left = counts.reduce((sum, [, count]) => sum + count, 0) / 2;
    const median = counts.find(([, count]) => {
      left -= count;
      return left < 0;
    });
    if (!median || !doors.length) return null;
    const quickest = Math.min(...doors.map(({ meanMs }) => meanMs));
    return { psdStroke: Math.floor(quickest / STEP_MS) * STEP_MS, trainStroke: median[0] * STEP_MS };
  }

  #pressed(t: number, closes: boolean): void {
    if (!closes) this.#since = undefined;
    else if (!this.matched && this.#open) this.#since ??= t;
  }
}
