import { formatMs } from '../../base/time/duration.js';
import type { RigSummary } from '../../base/trace/records.js';
import { type Breakdown, SHARES, type StopMeasure } from '../../judges/latency/measure.js';
import { breakdownInWords } from '../../judges/latency/share-words.js';
import { LatencyTally } from '../../judges/latency/summary.js';
import { CASE_NAMES, CASES } from '../../world/commands.js';
import type { CasePicture, Latency, StopPicture } from './picture.js';

const MOST_STOPS = 50;

type Way = CasePicture['name'];

const DESCRIPTIONS: Record<Way, string> = {
  legacy: 'Sequential, old signal room',
  radio: 'Simultaneous, old signal room',
  simultaneous: 'Simultaneous close, no delay',
  matched: 'The platform closes both sets',
  sequential: 'Sequential close, no delay',
};

/** Close-to-ATC for each stop, and for each way of closing. */
export class StopBoard {
  stops: StopPicture[] = [];
  /** The case last asked for, which takes effect between stops. */
  chosen: string | undefined;
  readonly #results = new Map<Way, { tally: LatencyTally; count: number; mean: Latency }>();

  /** `rig` has the settings that the stop ran under. */
  add(measure: StopMeasure, rig: RigSummary): void {
    const { stop, train, closedAt, waitedFor, reopened } = measure;
    const way = wayOf(rig);
    const remark = [waitedFor.length && `waited for ${waitedFor.join(', ')}`, reopened && 'PSDs reopened']
      .filter(Boolean)
      .join('; ');
    const latency = latencyOf(measure.closeToAtcMs, measure.breakdownMs);
    this.stops = [{ stop, train, way, closedAt, remark, ...latency }, ...this.stops].slice(0, MOST_STOPS);
    // A stop that was held up says nothing about the way of closing, so it is left out of the mean. A wait for the door
    // relay to drop does not count, because it is a normal part of a stop.
    if (reopened || waitedFor.some((wait) => wait !== 'door relay')) return;
    const tally = this.#results.get(way)?.tally ?? new LatencyTally();
    tally.add(measure);
    const { count, closeToAtcMs, breakdownMs } = tally.summary();
    this.#results.set(way, { tally, count, mean: latencyOf(closeToAtcMs?.mean ?? 0, breakdownMs) });
  }

  cases(rig: RigSummary): CasePicture[] {
    const running = wayOf(rig);
    return [...new Set([...CASE_NAMES, ...this.#results.keys(), running])].map((name) => ({
      name,
      description: DESCRIPTIONS[name],
      state: name === running ? 'running' : name === this.chosen ? 'next' : 'idle',
      count: this.#results.get(name)?.count ?? 0,
      mean: this.#results.get(name)?.mean ?? null,
    }));
  }
}

function wayOf({ close, timing }: RigSummary): Way {
  if (close === 'matched') return close;
  const slow = timing.signalRoomDelay > 0;
  return CASE_NAMES.find((name) => CASES[name].close === close && CASES[name].slowSignalRoom === slow) ?? 'sequential';
}

function latencyOf(ms: number, breakdown: Breakdown): Latency {
  const shares = SHARES.filter((share) => breakdown[share]).map((share) => ({ share, ms: breakdown[share] }));
  return { ms, figure: formatMs(ms), shares, words: breakdownInWords(breakdown) };
}
