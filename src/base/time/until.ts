import type { Clock } from './clock.js';

export interface WaitContext {
  clock: Clock;
  /** Aborting this signal ends any wait early. */
  abort?: AbortSignal | undefined;
}

const LOOK_EVERY_MS = 5;

/** Waits until `condition` is true. Returns false if `ms` passes first, or if the wait is aborted. */
export async function until({ clock, abort }: WaitContext, condition: () => boolean, ms: number): Promise<boolean> {
  const end = clock.now() + ms;
  while (!condition()) {
    if (abort?.aborted || clock.now() >= end) return false;
    await new Promise<void>((resolve) => clock.after(LOOK_EVERY_MS, resolve));
  }
  return true;
}
