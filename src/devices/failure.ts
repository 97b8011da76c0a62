import type { Advice, Failure } from '../core/loop/device.js';

/** Makes the failures of one driver, from its causes and what `doctor` should add to each. */
export const failuresOf =
  <Cause extends string>(advice: Record<Cause, Advice>) =>
  (cause: Cause, reason: string): Failure => ({ cause, reason, advice: advice[cause] });

export const otherFailure = (reason: string): Failure => ({ cause: 'other', reason });
