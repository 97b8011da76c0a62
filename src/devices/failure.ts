import type { Advice, Failure } from '../core/loop/device.js';

/** Returns a function that makes one driver's failures. `advice` holds what `doctor` should add for each cause. */
export const failuresOf =
  <Cause extends string>(advice: Record<Cause, Advice>) =>
  (cause: Cause, reason: string): Failure => ({ cause, reason, advice: advice[cause] });

export const otherFailure = (reason: string): Failure => ({ cause: 'other', reason });
