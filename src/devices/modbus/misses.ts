import type { Unanswered } from './link.js';
import type { Request } from './protocol.js';

/** The pause before a busy unit is asked again. */
export const BUSY_REST_MS = 10;
/** An alarm is raised when `count` replies are lost within `withinMs`. */
const OFTEN = { count: 3, withinMs: 10_000 };

/** All writes share one key, because each retry of a write is planned again and may be a different request. */
const keyOf = (request: Request) => ('values' in request ? 'write' : `${request.code} ${request.address}`);

/**
 * Counts a unit's lost and busy replies. Each request has its own count, so that successful scans cannot hide a write
 * that always fails.
 */
export class Misses {
  readonly #open = new Map<string, { since: number; silences: number }>();
  #lostAt: number[] = [];

  answered(request: Request): void {
    if (this.#open.size) this.#open.delete(keyOf(request));
  }

  forget(): void {
    this.#open.clear();
  }

  /** Allows one retry after a lost reply. After busy replies, allows retries for as long as a sample stays fresh. */
  allowsRetry(request: Request, { miss }: Unanswered, now: number, staleAfterMs: number): boolean {
    const open = this.#open.get(keyOf(request)) ?? { since: now, silences: 0 };
    this.#open.set(keyOf(request), open);
    if (miss === 'silent') {
      if (open.silences++) return false;
      this.#lostAt = [...this.#lostAt, now].slice(-OFTEN.count);
    }
    return now + BUSY_REST_MS < open.since + staleAfterMs;
  }

  /** Returns the alarm's text if replies are often lost, and null otherwise. */
  alarm(now: number): string | null {
    const [oldest = 0] = this.#lostAt;
    if (this.#lostAt.length < OFTEN.count || now - oldest > OFTEN.withinMs) return null;
    return 'Replies are often lost, and asked for again. Check the cable, and try "gap: 30ms" or a longer "timeout".';
  }
}
