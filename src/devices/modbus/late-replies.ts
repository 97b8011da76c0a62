import { isRead } from './protocol.js';

/** How long after a missed read its reply may still turn up. */
const LATE_REPLY_WINDOW_MS = 5000;
/** If a reading keeps changing, it is accepted after this many repeats. */
const MOST_REPEATS = 2;

/**
 * Guards against late replies to reads. Behind a radio or a gateway, a late reply can arrive after newer ones, and
 * looks just like them.
 */
export class LateReplies {
  readonly #recentMisses = new Map<number, { until: number; lastReplies: Map<string, Buffer> }>();

  missed(request: Buffer, now: number): void {
    if (!isRead(request.readUInt8(1))) return;
    this.#recentMisses.set(request.readUInt8(0), { until: now + LATE_REPLY_WINDOW_MS, lastReplies: new Map() });
  }

  /** For a while after a unit misses a read, its readings count only if they are the same twice in a row. */
  mustRepeat(request: Buffer, reply: Buffer, repeats: number, now: number): boolean {
    const miss = this.#recentMisses.get(request.readUInt8(0));
    if (!miss || now > miss.until || !isRead(request.readUInt8(1))) return false;
    const key = request.toString('hex');
    const last = miss.lastReplies.get(key);
    miss.lastReplies.set(key, reply);
    return !last?.equals(reply) && repeats < MOST_REPEATS;
  }
}
