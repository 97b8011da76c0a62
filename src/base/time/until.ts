import type { Clock } from './clock.js';

export interface Patience {
  clock: Clock;
  /** Cuts any wait short. */
  abort?: AbortSignal | undefined;
}

const LOOK_EVERY_MS = 5;

/** Says whether `condition` came within `ms`. */
export async function until({ clock, abort }: Patience, condition: () => boolean, ms: number): Promise<boolean> {
  const end = clock.now() + ms;
  while (!condition()) {
    if (abort?.aborted || clock.now() >= end) return false;
    await new Promise<void>((resolve) => clock.after(LOOK_EVERY_MS, resolve));
  }
  return true;
}
