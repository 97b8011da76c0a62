// Waits for a fraction of a millisecond. Timers count whole milliseconds, and would stretch a 1.75 ms frame gap by
// half. A busy loop would use a whole core. So a timer gets near the moment, and the thread sleeps for the rest.
import type { Cancel, Clock } from '../../base/time/clock.js';

/** About how late a timer fires, and how late a sleep ends. */
const TIMER_SLACK_MS = 0.2;
const SLEEP_SLACK_MS = 0.2;
const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

/** Calls `action` when the time `due()` is at most 1.2 ms away. `due()` may move later during the wait. */
export function whenNearly(clock: Clock, due: () => number, action: () => void): Cancel {
  let cancel: Cancel | undefined;
  const approach = () => {
    const left = due() - clock.now();
    const waitMs = clock.exact ? left : Math.floor(left - TIMER_SLACK_MS);
    if (waitMs > 1e-6) cancel = clock.after(waitMs, approach);
    else action();
  };
  approach();
  return () => cancel?.();
}

/** Blocks the thread until `due`. Use it only for the short time that `whenNearly` leaves. */
export function sleepUntil(clock: Clock, due: number): void {
  const left = due - clock.now();
  if (clock.exact) return;
  const end = performance.now() + left;
  if (left > SLEEP_SLACK_MS) Atomics.wait(neverSignalled, 0, 0, left - SLEEP_SLACK_MS);
  while (performance.now() < end);
}

export function atExactly(clock: Clock, due: number, action: () => void): Cancel {
  const arrive = () => {
    sleepUntil(clock, due);
    action();
  };
  return whenNearly(clock, () => due, arrive);
}
