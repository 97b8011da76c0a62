import { type KeyObject, randomBytes, randomInt } from 'node:crypto';
import type { Berth } from './acceptance.js';
import { type Beacon, frameLine, type Request, SESSION_BYTES } from './frames.js';

/** The pause between beacons varies, so that two platforms on one channel do not keep colliding. */
const BEACON_MS = [850, 1050] as const;

/**
 * Limits on the radio's round trip, in milliseconds. A radio slower than `slow` makes the train wait for its turn to
 * send. The platform allows no radio more than `most`.
 */
const ROUND_TRIP = { slow: 400, most: 1100, margin: 60 };
/**
 * The platform answers this many first requests at once. The train measures its radio's delay from those answers, and
 * one of them may be lost.
 */
const FIRST_ANSWERS = 2;
const ORDER_TRIES = 2;

/** The platform's side of the exchange with one berthed train. A frame from one session is not valid in another. */
export class DoorSession {
  readonly id = randomBytes(SESSION_BYTES);
  readonly train: string;
  readonly #platform: number;
  readonly #startedAt: number;
  #sequence = 0;
  #heardAt: number;
  #beaconDueAt: number;
  #doorsTold: Beacon['doors'] | undefined;
  #accepted = 0;
  #orderTries = 0;
  /**
   * The shortest round trip seen. A request's apparent age is a round trip, because the train's stamp lags by the
   * beacon's travel time, and the request then has to travel back.
   */
  #roundTripMs = ROUND_TRIP.most;
  /**
   * After each beacon the platform stays quiet until this time, so that the train can answer. A radio that buffers its
   * data cannot tell that the channel is busy.
   */
  #trainsTurnUntil = 0;

  constructor(platform: number, train: string, now: number) {
    this.#platform = platform;
    this.train = train;
    this.#startedAt = now;
    this.#heardAt = now;
    this.#beaconDueAt = now;
  }

  berth(now: number): Berth {
    const allowanceMs = this.#accepted && this.#roundTripMs > ROUND_TRIP.slow ? this.#roundTripMs : 0;
    return {
      platform: this.#platform,
      train: this.train,
      ageMs: now - this.#startedAt,
      sequence: this.#sequence,
      allowanceMs,
    };
  }

  silentForMs(now: number): number {
    return now - this.#heardAt;
  }

  accept({ sequence, stampMs }: Request, now: number): void {
    // Answer the first requests at once, because the train shows the link as working only after an answer. Do the same
    // after a jump in the sequence, which may mean that the transmitter has restarted.
    if (this.#accepted++ < FIRST_ANSWERS || sequence !== this.#sequence + 1) this.answerAtOnce();
    this.#roundTripMs = Math.min(this.#roundTripMs, now - this.#startedAt - stampMs);
    this.#trainsTurnUntil = 0;
    this.#sequence = sequence;
    this.#heardAt = now;
  }

  answerAtOnce(): void {
    this.#beaconDueAt = this.#startedAt;
    this.#trainsTurnUntil = 0;
  }

  /** Returns the beacon to send now, if one is due or the doors' state has changed. */
  dueBeacon(doors: Beacon['doors'], key: KeyObject, now: number): string | undefined {
    // The close order's timing matters, so on a fast radio it is sent even in the train's turn. The chance of a
    // collision with the train's answer is small.
    const isUrgent = doors === 'close-now' && doors !== this.#doorsTold && this.#roundTripMs <= ROUND_TRIP.slow;
    if ((now < this.#trainsTurnUntil && !isUrgent) || (now < this.#beaconDueAt && doors === this.#doorsTold))
      return undefined;
    this.#trainsTurnUntil = now + this.#roundTripMs + ROUND_TRIP.margin;
    // A lost order would leave the train's doors a second behind, so it is sent again at once.
    this.#beaconDueAt = doors === 'close-now' && this.#orderTries++ < ORDER_TRIES ? now : now + randomInt(...BEACON_MS);
    if (doors !== 'close-now') this.#orderTries = 0;
    this.#doorsTold = doors;
    const { ageMs, allowanceMs: _, ...berth } = this.berth(now);
    return frameLine({ kind: 'beacon', ...berth, stampMs: ageMs, session: this.id, doors }, key, this.id);
  }
}
