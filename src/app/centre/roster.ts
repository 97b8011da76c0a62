import type { Clock } from '../../base/time/clock.js';
import { HEARTBEAT_MS, parsePayload, type Status, statusSchema, terminalSafe } from './protocol.js';

const SILENT_MS = 4 * HEARTBEAT_MS;
const MOST_PLATFORMS = 2000;

export type Listing = { platform: string } & (
  | Status
  /** `checking` means that the broker has retained an online status, but the platform has not yet repeated it. */
  | { state: 'checking' | 'silent' | 'unknown'; name: string }
  | { state: 'unreadable'; reason: string }
);

interface Entry {
  listing: Listing;
  heardAt: number;
  /** This is false while the only status that we have is the one that the broker retained. */
  confirmed: boolean;
}

/** Lists every platform on a broker. An online status is shown only while it is known to be current. */
export class Roster {
  /** Whether any platform was left out because the list is full. */
  overflowed = false;
  readonly #entries = new Map<string, Entry>();
  #connected = true;

  constructor(private readonly clock: Clock) {}

  see(topic: string, payload: Buffer, kept: boolean): void {
    const platform = terminalSafe(topic.split('/')[1] ?? '', 64);
    if (!payload.length) this.#entries.delete(platform);
    else if (this.#entries.size >= MOST_PLATFORMS && !this.#entries.has(platform)) this.overflowed = true;
    else {
      const parsed = parsePayload(payload, statusSchema);
      const status = parsed.fault === undefined ? parsed.value : { state: 'unreadable' as const, reason: parsed.fault };
      this.#entries.set(platform, { listing: { platform, ...status }, heardAt: this.clock.now(), confirmed: !kept });
    }
  }

  /**
   * A broker that has restarted may have forgotten a platform. That platform stays on the list, and becomes `silent`.
   */
  setConnected(connected: boolean): void {
    if (connected && !this.#connected) {
      for (const entry of this.#entries.values()) Object.assign(entry, { heardAt: this.clock.now(), confirmed: false });
    }
    this.#connected = connected;
  }

  list(): Listing[] {
    return [...this.#entries.values()]
      .map((entry) => this.#judge(entry))
      .sort((a, b) => a.platform.localeCompare(b.platform, 'en', { numeric: true }));
  }

  #judge({ listing, heardAt, confirmed }: Entry): Listing {
    if (listing.state !== 'online') return listing;
    const { platform, name } = listing;
    if (!this.#connected) return { platform, name, state: 'unknown' };
    if (this.clock.now() - heardAt > SILENT_MS) return { platform, name, state: 'silent' };
    return confirmed ? listing : { platform, name, state: 'checking' };
  }
}
