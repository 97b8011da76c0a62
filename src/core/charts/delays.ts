// Every timer of the statecharts, by the name that its arrow has.

import type { Timing } from '../../base/platform/settings.js';

/** No rig can change these. They are in milliseconds. */
export const FIXED_DELAYS = {
  /** Rule 3: the flashing lamp is lit for this long, and then dark for as long. */
  lampBlink: 500,
  /** H4: a train's ADC may arrive this long after its TB. */
  adcArrival: 1000,
  /** Rule 22: a close request expires, because by then the train may be closing by itself. */
  requestExpiry: 1000,
  /** H4: a shorter loss of TB, OCC or fresh inputs does not end a dwell. */
  lossLimit: 2000,
  /** H3: the track must read vacant for this long before the train is taken to have gone. */
  vacantConfirm: 2000,
  /** H1: someone in the gap is given this long to step out of it. */
  escapeTime: 2000,
  /** H5: a door that is clear waits no longer than this with no train. */
  noTrainLimit: 2000,
  /** H7: a door may still unlock this long after its open order has ended. */
  unlockTime: 2000,
};

/** In a matched close the PSDs are timed to lock this long after the train, so that a late order does not put them first. */
const MATCHING_MARGIN_MS = 100;
const psdsLagBy = ({ psdStroke, trainStroke }: Timing) => trainStroke + MATCHING_MARGIN_MS - psdStroke;

/** The length of each timer under a rig's timing, in milliseconds. */
export function delaysFor(timing: Timing) {
  const { dwell, signalRoomDelay, followTimeout, reopenConfirm, retryWait, psdStroke } = timing;
  return {
    ...FIXED_DELAYS,
    dwell,
    signalRoomDelay,
    followTimeout,
    reopenConfirm,
    retryWait,
    psdStroke,
    steadyLamp: Math.max(0, dwell - timing.lampWarning),
    trainsHeadStart: Math.max(0, psdsLagBy(timing)),
    psdsHeadStart: Math.max(0, -psdsLagBy(timing)),
  };
}

export type Delays = ReturnType<typeof delaysFor>;
export type DelayName = keyof Delays;

/** How the delays that are neither fixed nor a key of the rig's `timing` are worked out. */
export const DERIVED_DELAYS = {
  steadyLamp: 'dwell - lampWarning',
  trainsHeadStart: `trainStroke + ${MATCHING_MARGIN_MS} ms - psdStroke`,
  psdsHeadStart: `psdStroke - trainStroke - ${MATCHING_MARGIN_MS} ms`,
} satisfies Record<Exclude<DelayName, keyof typeof FIXED_DELAYS | keyof Timing>, string>;

/** A fixed delay's length, such as "2 s". It is undefined for a delay that the rig sets. */
export function fixedLengthOf(delay: DelayName): string | undefined {
  return delay in FIXED_DELAYS ? `${FIXED_DELAYS[delay as keyof typeof FIXED_DELAYS] / 1000} s` : undefined;
}
