import { entriesOf, type SignalName } from '../signals/names.js';
import type { RigSummary, TraceRecord, TrainPhase } from './records.js';

type Of<Kind extends TraceRecord['kind']> = Extract<TraceRecord, { kind: Kind }>;

/** The platform's state after the trace records so far. The terminal, the panel and the control centre all read it. */
export class PlatformView {
  /** The rig, with any settings changed since the start. */
  rig: RigSummary;
  readonly charts = new Map<string, string[]>();
  readonly alarms = new Map<string, { text: string; since: number }>();
  readonly links = new Map<string, Of<'link'>>();
  train: string | null = null;
  withheld: Pick<Of<'withheld'>, 'reasons' | 'advice'> = { reasons: [], advice: [] };
  readonly #on = new Set<string>();
  readonly #leaves = new Map<number | 'train', Of<'leaves'>>();
  #dwell: Of<'dwell'> | undefined;
  #motion: Of<'motion'> | undefined;

  constructor(rig: RigSummary) {
    this.rig = rig;
  }

  add(record: TraceRecord): void {
    switch (record.kind) {
      case 'inputs':
      case 'outputs':
        for (const [signal, value] of entriesOf<string>(record.set)) {
          if (value) this.#on.add(signal);
          else this.#on.delete(signal);
        }
        break;
      case 'states':
        for (const [chart, paths] of Object.entries(record.charts)) this.charts.set(chart, paths);
        break;
      case 'alarm':
        if (record.text === null) this.alarms.delete(record.id);
        else this.alarms.set(record.id, { text: record.text, since: this.alarms.get(record.id)?.since ?? record.t });
        break;
      case 'withheld':
        this.withheld = record;
        break;
      case 'link':
        this.links.set(record.name, record);
        break;
      case 'settings':
        this.rig = { ...this.rig, close: record.close, timing: record.timing };
        break;
      case 'dwell':
        this.#dwell = record;
        break;
      case 'train':
        this.train = record.number;
        break;
      case 'motion':
        this.#motion = record;
        break;
      case 'leaves':
        for (const door of record.doors === 'train' ? (['train'] as const) : record.doors)
          this.#leaves.set(door, record);
        break;
    }
  }

  readonly on = (signal: SignalName): boolean => this.#on.has(signal);

  /** The dwell time that is left, or undefined outside a dwell. */
  dwellLeftMs(now: number): number | undefined {
    return this.#dwell && this.on('ODR') ? Math.max(0, this.#dwell.t + this.#dwell.ms - now) : undefined;
  }

  /** The simulated train's head, in metres past the stopping point. */
  trainAt(now: number): { phase: TrainPhase; x: number; v: number } | undefined {
    if (!this.#motion) return undefined;
    const { phase, x, v, a, t } = this.#motion;
    const untilStand = a * v < 0 ? -v / a : Number.POSITIVE_INFINITY;
    const seconds = Math.min(Math.max(0, now - t) / 1000, untilStand);
    return { phase, x: x + v * seconds + (a * seconds ** 2) / 2, v: v + a * seconds };
  }

  /** How far open a door is, from 0 (shut) to 1. A wired door reports only its switch, so it is either 0 or 1. */
  opening(door: number | 'train', now: number): number {
    const leaf = this.#leaves.get(door);
    const sensor = door === 'train' ? 'ADC' : (`DOOR_CLOSED_${door}` as const);
    if (!this.rig.simulated.includes(sensor)) return this.on(sensor) || (door === 'train' && !this.on('TB')) ? 0 : 1;
    if (!leaf) return 0;
    const done = leaf.ms > 0 ? Math.min(1, Math.max(0, now - leaf.t) / leaf.ms) : 1;
    return leaf.from + (leaf.to - leaf.from) * done;
  }
}
