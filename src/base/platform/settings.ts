// The settings of one platform's door logic, as a rig file, a scenario or a recording gives them.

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
  lampWarning: 10_000,
};
export type Timing = typeof DEFAULT_TIMING;

export const DWELL_MS = { least: 100, most: HOUR };
/** Rule 16. Each try is a state of the drive's chart, so the number has a limit. */
export const CLOSE_TRIES = { least: 1, usual: 3, most: 10 };

export const CLOSES = ['sequential', 'simultaneous', 'matched'] as const;
export const DOOR_ORDERS = ['common', 'per-door'] as const;
export const SUPERVISIONS = ['basic', 'strict'] as const;

/** The settings that shape the logic. The timing only says when its timers run out. */
export interface Platform {
  line: LineNumber;
  close: (typeof CLOSES)[number];
  doors: number;
  doorOrders: (typeof DOOR_ORDERS)[number];
  supervision: (typeof SUPERVISIONS)[number];
  closeTries: number;
}

export interface ControlSettings extends Platform {
  timing: Timing;
}

/** Copies the platform's settings out of something larger, such as a rig. */
export function platformOf({ line, close, doors, doorOrders, supervision, closeTries }: Platform): Platform {
  return { line, close, doors, doorOrders, supervision, closeTries };
}

export const settingsOf = (rig: ControlSettings): ControlSettings => ({
  ...platformOf(rig),
  timing: { ...rig.timing },
});

/** How many doors have orders of their own. */
export const orderedDoors = (platform: Pick<Platform, 'doors' | 'doorOrders'>): number =>
  platform.doorOrders === 'per-door' ? platform.doors : 0;

/** In a matched close the train's doors lock only as the PSDs do, so rule 14 must wait for longer than that takes. */
export const timingFor = (close: Platform['close'], timing: Timing): Timing =>
  close === 'matched' ? { ...timing, followTimeout: Math.max(timing.followTimeout, timing.psdStroke + 1000) } : timing;

/** The outputs that a trace or a display starts with. Only a matched close has TRAIN_CLOSE. */
export const outputsInUse = (close: Platform['close'], ordered = 0): OutputName[] =>
  outputNames(ordered).filter((output) => output !== 'TRAIN_CLOSE' || close === 'matched');
