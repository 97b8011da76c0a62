import type { TraceHeader, TraceRecord } from '../../base/trace/records.js';
import { Scope, type Waves, zoom } from '../../base/waves/scope.js';
import { type StopMeasure, StopMeter } from '../../judges/latency/measure.js';
import { type DoorStroke, Strokes } from '../../judges/latency/strokes.js';
import { type LatencySummary, LatencyTally } from '../../judges/latency/summary.js';
import { type StrokeTiming, TrainStroke } from '../../judges/latency/train-stroke.js';
import { closingInWords } from './words.js';

const AFTER_CODE_MS = 10_000;
const MOST_SLOWEST = 5;
const MOST_SAMPLES = 64;
const MOST_SERIES = 6;

/** A stop, with its signals from before the dwell to after the code. */
export interface PicturedStop {
  stop: StopMeasure;
  waves: Waves;
}

/** The stops of one run that closed in one way. */
class Series {
  readonly tally = new LatencyTally();
  /** Slowest first. */
  readonly slowest: PicturedStop[] = [];
  /** A sample of the stops, spread evenly over the run. */
  #samples: PicturedStop[] = [];
  #stride = 1;

  /** `name` says how they closed. */
  constructor(readonly name: string) {}

  add(stop: StopMeasure, picture: () => Waves): void {
    const isSample = this.tally.count % this.#stride === 0;
    this.tally.add(stop);
    const rank = this.slowest.findLastIndex((other) => other.stop.closeToAtcMs >= stop.closeToAtcMs) + 1;
    if (!isSample && rank >= MOST_SLOWEST) return;
    const pictured = { stop, waves: picture() };
    this.slowest.splice(rank, 0, pictured);
    this.slowest.splice(MOST_SLOWEST);
    if (isSample && this.#samples.push(pictured) >= MOST_SAMPLES) {
      this.#samples = this.#samples.filter((_, index) => index % 2 === 0);
      this.#stride *= 2;
    }
  }

  /** Returns the sampled stop whose close-to-ATC is nearest to the given one. */
  nearest(closeToAtcMs: number): PicturedStop | undefined {
    const distance = ({ stop }: PicturedStop) => Math.abs(stop.closeToAtcMs - closeToAtcMs);
    return this.#samples.toSorted((a, b) => distance(a) - distance(b))[0];
  }
}

/** The stop from just before its dwell to just after its code. */
export function wholeStop({ stop, waves }: PicturedStop): Waves {
  return zoom(waves, waves.from, stop.atcAt + (stop.beganAt - waves.from));
}

/** Measures a run's stops, and keeps pictures of a few, in bounded memory. */
export class RunLatency {
  readonly meter: StopMeter;
  readonly #series: Series[] = [];
  readonly #scope = new Scope(100);
  readonly #strokes = new Strokes();
  readonly #trainStroke: TrainStroke;
  /** The latest measured stop. It waits here until the signals that follow its speed code have been seen. */
  #newest: StopMeasure | undefined;
  #t = 0;
  /** How many stops have been measured. */
  count = 0;

  constructor(header: TraceHeader) {
    this.#trainStroke = new TrainStroke(header.rig?.close === 'matched');
    this.meter = new StopMeter(header, (stop) => {
      this.#storeNewest();
      this.#newest = stop;
      this.count++;
      this.#strokes.countLast(stop.lastDoors);
    });
  }

  readonly listener = (record: TraceRecord): void => {
    this.#t = record.t;
    if (this.#newest && record.t > this.#newest.atcAt + AFTER_CODE_MS) this.#storeNewest();
    this.#scope.listener(record);
    this.#strokes.listener(record);
    this.#trainStroke.listener(record);
    this.meter.listener(record);
  };

  get series(): readonly Series[] {
    this.#storeNewest();
    return this.#series;
  }

  /** Slowest first. */
  get slowest(): PicturedStop[] {
    return this.series.flatMap(({ slowest }) => slowest).sort((a, b) => b.stop.closeToAtcMs - a.stop.closeToAtcMs);
  }

  /** Summarises all the run's stops together. `unmeasured` counts the stops that began but gave no figure. */
  summary(): LatencySummary & { unmeasured: number; doors: DoorStroke[]; strokesMs: StrokeTiming | null } {
    const summary = LatencyTally.together(this.series.map(({ tally }) => tally));
    const doors = this.#strokes.summary();
    return {
      ...summary,
      unmeasured: this.meter.stops - summary.count,
      doors,
      strokesMs: this.#trainStroke.timing(doors),
    };
  }

  #storeNewest(): void {
    const stop = this.#newest;
    if (!stop) return;
    this.#newest = undefined;
    const name = stop.closing ? closingInWords(stop.closing) : '';
    let series = this.#series.find((each) => each.name === name) ?? this.#series[MOST_SERIES - 1];
    if (!series) {
      series = new Series(this.#series.length < MOST_SERIES - 1 ? name : 'other settings');
      this.#series.push(series);
    }
    const from = stop.beganAt - (stop.atcAt - stop.beganAt) / 20;
    series.add(stop, () => this.#scope.window(from, Math.min(this.#t, stop.atcAt + AFTER_CODE_MS)));
  }
}
