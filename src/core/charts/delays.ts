// Every timer of the statecharts, by the name that its arrow has.

import type { Timing } from '../../base/platform/settings.js';

/** No rig can change these. They are in milliseconds. */
const FIXED_DELAYS = {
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

/**
 * In a matched close the PSDs are timed to lock this long after the train, so that a late order does not put
 * them first.
 */
const MATCHING_MARGIN_MS = 100;
const psdsLagBy = ({ psdStroke, trainStroke }: Timing) => trainStroke + MATCHING_MARGIN_MS - psdStroke;

/** These delays are worked out from the rig's timing. `sum` says how, for a reader. */
export const DERIVED_DELAYS = {
  steadyLamp: { sum: 'dwell - lampWarning', of: (timing: Timing) => timing.dwell - timing.lampWarning },
  trainsHeadStart: { sum: `trainStroke + ${MATCHING_MARGIN_MS} ms - psdStroke`, of: psdsLagBy },
  psdsHeadStart: {
    sum: `psdStroke - trainStroke - ${MATCHING_MARGIN_MS} ms`,
    of: (timing: Timing) => -psdsLagBy(timing),
  },
};

/** These delays are keys of the rig's timing. */
const RIG_DELAYS = ['dwell', 'signalRoomDelay', 'followTimeout', 'reopenConfirm', 'retryWait', 'psdStroke'] as const;

export type DelayName = keyof typeof FIXED_DELAYS | keyof typeof DERIVED_DELAYS | (typeof RIG_DELAYS)[number];
export const DELAY_NAMES = [...Object.keys({ ...FIXED_DELAYS, ...DERIVED_DELAYS }), ...RIG_DELAYS] as DelayName[];

const isFixed = (delay: DelayName): delay is keyof typeof FIXED_DELAYS => delay in FIXED_DELAYS;
const isDerived = (delay: DelayName): delay is keyof typeof DERIVED_DELAYS => delay in DERIVED_DELAYS;

/** A timer's length under a rig's timing, in milliseconds. */
export function lengthOf(delay: DelayName, timing: Timing): number {
  if (isFixed(delay)) return FIXED_DELAYS[delay];
  return isDerived(delay) ? Math.max(0, DERIVED_DELAYS[delay].of(timing)) : timing[delay];
}

/** A fixed delay's length, such as "2 s". It is undefined for a delay that the rig sets. */
export const fixedLengthOf = (delay: DelayName): string | undefined =>
  isFixed(delay) ? `${FIXED_DELAYS[delay] / 1000} s` : undefined;
