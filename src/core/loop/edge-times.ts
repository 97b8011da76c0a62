import type { Levels } from '../../base/signals/names.js';
import { roundToMicrosecond } from '../../base/time/duration.js';
import type { EdgeWindow } from '../../base/trace/records.js';

/**
 * Remembers when each input last changed at its terminal. The time is kept until the loop takes the change, which may
 * be later because of debouncing.
 */
export class EdgeTimes {
  readonly #windows = new Map<string, EdgeWindow>();

  /** Records that these inputs changed between `since` and `now`. `exact` has the times that the device knows. */
  saw(changes: Levels<string>, since: number, now: number, exact?: Record<string, number>): void {
    for (const signal in changes) this.#windows.set(signal, [exact?.[signal] ?? since, exact?.[signal] ?? now]);
  }

  forget(signal: string): void {
    this.#windows.delete(signal);
  }

  take(changes: Levels<string>): { edges?: Record<string, EdgeWindow> } {
    let edges: Record<string, EdgeWindow> | undefined;
    for (const signal in changes) {
      // ATC_UP is the inverse of ATC's back contact, so it changes when that contact does.
      const terminal = signal === 'ATC_UP' ? 'ATC_BACK' : signal;
      const window = this.#windows.get(terminal);
      if (!window) continue;
      edges ??= {};
      edges[signal] = [roundToMicrosecond(window[0]), roundToMicrosecond(window[1])];
      this.#windows.delete(terminal);
    }
    return edges ? { edges } : {};
  }
}
