// Every statechart, by its id.

import { CLOSE_TRIES } from '../../base/platform/settings.js';
import { awaited, departure, trainDoors } from './departure.js';
import { doorDrive, jam } from './door-drive.js';
import { lamp } from './lamp.js';
import { evacuation, gapLatch } from './latches.js';
import { psdUnit } from './psd-unit.js';
import { SIGNAL_ROOMS } from './signal-room.js';
import { speedCode } from './speed-code.js';
import { stop } from './stop.js';
import { bypass, contact, doorLock, lastOrder } from './supervision.js';
import { berth, track } from './track.js';
import { trainOrder } from './train-order.js';

/** The XState machines that the controller runs. `drive` is the one with three tries. */
export const machines = {
  stop,
  ...SIGNAL_ROOMS,
  psd: psdUnit,
  drive: doorDrive(CLOSE_TRIES.usual),
  train: trainOrder,
  code: speedCode,
  track,
  berth,
  lamp,
  jam,
  gap: gapLatch,
  evacuation,
  wait: awaited,
  proof: trainDoors,
  departure,
  bypass,
  order: lastOrder,
  lock: doorLock,
  contact,
} as const;
