import { type Platform, timingFor } from '../../base/platform/settings.js';
import { VirtualClock } from '../../base/time/clock.js';
import type { TraceHeader, TraceRecord } from '../../base/trace/records.js';
import { CASES, OLD_SIGNAL_ROOM_MS } from '../../world/commands.js';
import { defineRig } from '../rig/rig.js';
import { Bench } from './bench.js';

/** All times are in milliseconds. */
export interface CaseOptions {
  line?: Platform['line'] | undefined;
  psdStroke?: number | undefined;
  trainStroke?: number | undefined;
  /** Only the `legacy` and `radio` cases use this delay. */
  signalRoomDelay?: number | undefined;
  twcDelay?: number | undefined;
  radioDelay?: number | undefined;
  stops?: number | undefined;
}

const BOARDING_MS = 8000;

/** `automatic` is the study's baseline: both sets of doors close as the dwell ends, and no driver presses anything. */
export const SIMULATED_CASES = { ...CASES, automatic: { close: 'sequential', slowSignalRoom: false } } as const;
export type SimulatedCase = keyof typeof SIMULATED_CASES;

/** Runs whole stops in virtual time, with the driver closing by hand well before the dwell ends. */
export async function simulateCase(
  name: SimulatedCase,
  options: CaseOptions = {},
): Promise<{ header: TraceHeader; records: TraceRecord[] }> {
  const { close, slowSignalRoom } = SIMULATED_CASES[name];
  const rig = defineRig({ name, line: options.line ?? 5, close });
  const { plant, timing } = rig;
  plant.psd.stroke = options.psdStroke ?? plant.psd.stroke;
  plant.train.stroke = options.trainStroke ?? plant.train.stroke;
  plant.twcDelay = options.twcDelay ?? plant.twcDelay;
  plant.radioDelay = options.radioDelay ?? plant.radioDelay;
  // However slow the doors are, both sets must open fully before the driver closes them, and the dwell must last until
  // they have closed.
  plant.driver.closesAfter = BOARDING_MS + Math.max(0, plant.psd.stroke - plant.train.stroke);
  timing.dwell =
    plant.driver.closesAfter +
    2 * (plant.train.stroke + plant.twcDelay) +
    2 * BOARDING_MS +
    (close === 'matched' ? plant.psd.stroke : 0);
  timing.signalRoomDelay = slowSignalRoom ? (options.signalRoomDelay ?? OLD_SIGNAL_ROOM_MS) : 0;
  Object.assign(timing, timingFor(close, { ...timing, psdStroke: plant.psd.stroke, trainStroke: plant.train.stroke }));
  if (name === 'automatic') {
    plant.train.close = 'auto';
    plant.driver.closesAfter = 'dwell';
  }

  const clock = new VirtualClock();
  const bench = await Bench.create(rig, { clock });
  const records: TraceRecord[] = [];
  const stops = options.stops ?? 1;
  let departures = 0;
  bench.subscribe((record) => {
    records.push(record);
    if (record.kind === 'motion' && record.phase === 'away') departures++;
  });
  bench.start();
  const longestStop = timing.dwell + timing.signalRoomDelay + 2 * plant.psd.stroke + 600_000;
  clock.advanceUntil(() => departures === stops, stops * longestStop);
  clock.advance(0);
  const trace = { header: bench.header, records: [...records] };
  await bench.stop();
  return trace;
}
