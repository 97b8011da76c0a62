import { type OutputName, outputNames } from '../signals/names.js';
import { HOUR } from '../time/duration.js';
import type { LineNumber } from './variants.js';

/** In milliseconds. */
export const DEFAULT_TIMING = {
  dwell: 20_000,
  signalRoomDelay: 0,
  followTimeout: 5000,
  reopenConfirm: 500,
  retryWait: 2000,
  psdStroke: 3000,
  trainStroke: 3000,
};
export type Timing = typeof DEFAULT_TIMING;

export const DWELL_MS = { least: 100, most: HOUR };

export const CLOSES = ['sequential', 'simultaneous', 'matched'] as const;
export const DOOR_ORDERS = ['common', 'per-door'] as const;

export const SUPERVISIONS = ['basic', 'strict'] as const;

/** What shapes the logic. Timing only says when its timers fire. */
export interface Platform {
  line: LineNumber;
  close: (typeof CLOSES)[number];
  doors: number;
  doorOrders: (typeof DOOR_ORDERS)[number];
  supervision: (typeof SUPERVISIONS)[number];
}

export interface ControlSettings extends Platform {
  timing: Timing;
}

/** How many doors have orders of their own. */
export const orderedDoors = (platform: Platform): number => (platform.doorOrders === 'per-door' ? platform.doors : 0);

const WARNING_MS = 10_000;
/** In a matched close the PSDs are timed to lock this long after the train, so that a late order does not put them first. */
const MATCHING_MARGIN_MS = 100;
const psdsLagBy = ({ psdStroke, trainStroke }: Timing) => trainStroke + MATCHING_MARGIN_MS - psdStroke;

/** A matched train locks only as the PSDs do, so rule 14 must outlast their stroke. */
export const timingFor = (close: Platform['close'], timing: Timing): Timing =>
  close === 'matched' ? { ...timing, followTimeout: Math.max(timing.followTimeout, timing.psdStroke + 1000) } : timing;

export const DELAYS = {
  steadyLamp: (timing: Timing) => Math.max(0, timing.dwell - WARNING_MS),
  dwell: (timing: Timing) => timing.dwell,
  '0.5 s': () => 500,
  '1 s': () => 1000,
  '2 s': () => 2000,
  signalRoomDelay: (timing: Timing) => timing.signalRoomDelay,
  followTimeout: (timing: Timing) => timing.followTimeout,
  reopenConfirm: (timing: Timing) => timing.reopenConfirm,
  retryWait: (timing: Timing) => timing.retryWait,
  psdStroke: (timing: Timing) => timing.psdStroke,
  trainsHeadStart: (timing: Timing) => Math.max(0, psdsLagBy(timing)),
  psdsHeadStart: (timing: Timing) => Math.max(0, -psdsLagBy(timing)),
};

export type DelayName = keyof typeof DELAYS;

/** The outputs that a trace or a display starts with. Only a matched close has TRAIN_CLOSE. */
export const outputsInUse = (close: Platform['close'], ordered = 0): OutputName[] =>
  outputNames(ordered).filter((output) => output !== 'TRAIN_CLOSE' || close === 'matched');
