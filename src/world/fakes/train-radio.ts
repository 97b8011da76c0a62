import { createSecretKey, type KeyObject } from 'node:crypto';
import { type Cancel, type Clock, RealClock } from '../../base/time/clock.js';
import { type Beacon, frameLine, RECEIVER_HEARTBEAT, type Request, readFrame } from '../../devices/door-link/frames.js';
import { Lines } from '../../devices/serial/lines.js';
import { FakePort } from './port.js';

const HEARTBEAT_MS = 250;

interface FakeTrainRadioOptions {
  /** The link's key, as 32 hexadecimal digits. */
  key: string;
  /** The train's number. The default is `5001`. */
  train?: string;
  clock?: Clock;
  port?: FakePort;
}

/** The far end of a `door-link`, on a fake port: the platform's receiver, and a train's transmitter beyond it. */
export class FakeTrainRadio {
  readonly port: FakePort;
  /** While this is false, the receiver runs but no frame gets through in either direction. */
  inRange = true;
  /** Called when the train receives a beacon from the platform. */
  onBeacon: (() => void) | undefined;
  readonly #key: KeyObject;
  readonly #train: string;
  readonly #clock: Clock;
  #heard: { beacon: Beacon; at: number } | undefined;
  #sequence = 0;
  #lines = new Lines();
  #cancelHeartbeat: Cancel | undefined;

  constructor({ key, train = '5001', clock = new RealClock(), port = new FakePort() }: FakeTrainRadioOptions) {
    this.port = port;
    this.#key = createSecretKey(Buffer.from(key, 'hex'));
    this.#train = train;
    this.#clock = clock;
    port.attach({
      opened: () => {
        this.#lines = new Lines();
        this.#heartbeat();
      },
      received: (bytes) => {
        for (const line of this.#lines.take(bytes)) if (this.inRange) this.#hear(line);
      },
      closed: () => this.#cancelHeartbeat?.(),
    });
  }

  /** The PSDs' state in the last beacon, or `close-now` for TRAIN_CLOSE. Undefined until a beacon names this train. */
  get doors(): Beacon['doors'] | undefined {
    return this.#heard?.beacon.doors;
  }

  press(button: 'close' | 'reopen'): void {
    this.transmit(this.frame(button));
  }

  /** Returns the line that a press would send now. Pass it to `transmit` to deliver it late, twice or damaged. */
  frame(kind: Request['kind'], changes: Partial<Omit<Request, 'kind'>> = {}): string {
    if (!this.#heard) throw new Error(`No platform has named train ${this.#train} yet: wait until "doors" is set.`);
    const { beacon, at } = this.#heard;
    const stampMs = beacon.stampMs + this.#clock.now() - at;
    const request = { kind, platform: beacon.platform, train: this.#train, stampMs, sequence: ++this.#sequence };
    return frameLine({ ...request, ...changes }, this.#key, beacon.session);
  }

  transmit(line: string): void {
    if (this.inRange) this.port.send(line);
  }

  #heartbeat(): void {
    this.#cancelHeartbeat?.();
    this.#cancelHeartbeat = this.#clock.after(HEARTBEAT_MS, () => this.#heartbeat());
    this.port.send(`${RECEIVER_HEARTBEAT}\n`);
  }

  #hear(line: string): void {
    const received = readFrame(line);
    if (typeof received === 'string') return;
    const { frame } = received;
    if (frame.kind !== 'beacon' || frame.train !== this.#train) return;
    if (!received.isAuthentic(this.#key, frame.session)) return;
    this.#heard = { beacon: frame, at: this.#clock.now() };
    this.transmit(this.frame('alive'));
    this.onBeacon?.();
  }
}
