import { hazardSettings, InvariantWatch } from '../../dist/judges/verdicts/invariant-watch.js';

/** Late code compilation and the statecharts' remembered steps add a little. A leak adds it at every stop. */
const MOST_GROWTH_MB = 3;

/** Park and Miller's generator: the same seed gives the same faults. */
export function seeded(seed) {
  let state = (Math.abs(seed) % 2_147_483_646) + 1;
  const between = (least, most) => {
    state = (state * 48_271) % 2_147_483_647;
    return least + Math.floor((state / 2_147_483_647) * (most - least + 1));
  };
  return { between, pick: (list) => list[between(0, list.length - 1)] };
}

/** Counts a bench's stops, and gathers whatever must never happen. */
export class Watch {
  stops = 0;
  faults = 0;
  problems = [];
  #samples = [];

  constructor(run, bench) {
    this.run = run;
    const onViolation = ({ id, t, text }) => this.problems.push(`${id} broken at ${t} ms: ${text}`);
    bench.subscribe(new InvariantWatch({ onViolation, hazards: hazardSettings(bench.header) }).listener);
    bench.subscribe((record) => {
      if (record.kind === 'motion' && record.phase === 'away') this.stops++;
      if (record.kind === 'alarm' && /^(gate|failure)/.test(record.id)) this.problems.push(record.text);
    });
  }

  sample() {
    globalThis.gc();
    // Timers come and go with each poll, so the heap is what would show them leaking.
    const handles = process.getActiveResourcesInfo().filter((kind) => !/Timeout|Immediate|Req/.test(kind)).length;
    this.#samples.push({ heap: process.memoryUsage().heapUsed / 2 ** 20, handles });
  }

  /** The controller's cache fills and empties, so this compares the least heap of each half, once everything has been loaded. */
  result() {
    const loaded = this.#samples.slice(Math.floor(this.#samples.length / 5));
    const half = Math.floor(loaded.length / 2);
    const least = (samples) => samples.reduce((a, b) => (b.heap < a.heap ? b : a));
    const early = least(loaded.slice(0, half || 1));
    const last = { ...loaded.at(-1), heap: least(loaded.slice(half)).heap };
    if (last.heap > early.heap + MOST_GROWTH_MB) this.problems.push('the heap grew');
    if (last.handles > early.handles) this.problems.push('open handles grew');
    const { run, stops, faults, problems } = this;
    const heapMB = `${early.heap.toFixed(1)} → ${last.heap.toFixed(1)}`;
    return { run, stops, faults, heapMB, handles: `${early.handles} → ${last.handles}`, problems };
  }
}
