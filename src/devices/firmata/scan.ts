import type { Bit, Levels } from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import type { DeviceListener } from '../../core/loop/device.js';
import type { Board, WiredPin } from './board.js';

/**
 * The pause between scans. Scans also act as the heartbeat: the relay_io sketch drops its relays after 400 ms without
 * one.
 */
const PAUSE_MS = 50;

interface ScanListener extends Pick<DeviceListener, 'sampled'> {
  timedOut(): void;
  failed(reason: string): void;
}

/**
 * Polls the board for as long as one connection lasts. A board reports changes by itself, but silence does not prove
 * that it is working. So each scan reads every input and reads back one output.
 */
export class Scan {
  static readonly staleAfterMs = (timeoutMs: number): number => timeoutMs + 2 * PAUSE_MS;

  readonly #timer: Pending;
  /**
   * The pins that take turns to be read back. With no outputs, one input's mode is read back instead, to show that the
   * board has not restarted.
   */
  readonly #readBackQueue: WiredPin[];
  readonly #values: Levels<string> = {};
  #changes: Levels<string> = {};
  #unread = new Set<WiredPin>();
  #unconfirmed = new Set<WiredPin>();
  #writeDone: (() => void) | undefined;
  /** When the newest answered scan was sent. */
  #freshAt: number | undefined;
  #state: 'asking' | 'pausing' | 'stopped' = 'pausing';

  constructor(
    private readonly board: Board,
    private readonly pins: readonly WiredPin[],
    private readonly clock: Clock,
    private readonly timeoutMs: number,
    private readonly listener: ScanListener,
  ) {
    this.#timer = new Pending(clock);
    const outputs = pins.filter((pin) => pin.direction === 'output');
    this.#readBackQueue = outputs.length ? outputs : pins.slice(0, 1);
  }

  start(): void {
    this.board.setUp(this.pins);
    this.#unconfirmed = new Set(this.#readBackQueue);
    this.#ask();
  }

  stop(): void {
    this.#state = 'stopped';
    this.#timer.cancel();
    this.#finishWrite();
  }

  write(changes: Levels<string>, done: () => void): void {
    // `pins` lists the codes first. It is reversed for turning on, so that codes go off first and on last.
    for (const pin of Object.values(changes).includes(1) ? this.pins.toReversed() : this.pins) {
      const value = changes[pin.signal];
      if (value === undefined) continue;
      this.#values[pin.signal] = value;
      this.board.turn(pin, value);
      this.#unconfirmed.add(pin);
    }
    this.#writeDone = done;
    if (this.#state === 'pausing') this.#ask();
  }

  read(pin: WiredPin, value: Bit): void {
    this.#unread.delete(pin);
    if (this.#values[pin.signal] === value) return;
    // Report the earlier change first, so that a pulse within one read of the port still gives two edges.
    if (pin.signal in this.#changes) this.report();
    this.#values[pin.signal] = value;
    this.#changes[pin.signal] = value;
  }

  /** Passes on the changes that the board reported by itself, without waiting for a scan. */
  report(): void {
    if (this.#freshAt !== undefined && Object.keys(this.#changes).length) this.#sample(this.#freshAt);
  }

  #ask(): void {
    const sentAt = this.clock.now();
    this.#state = 'asking';
    this.#timer.set(this.timeoutMs, () => this.listener.timedOut());
    this.#unread = new Set(this.pins.filter((pin) => pin.direction === 'input'));
    this.board.readInputs();
    this.#readBackQueue.push(...this.#readBackQueue.splice(0, 1));
    const unanswered = new Set([...this.#unconfirmed, ...this.#readBackQueue.slice(0, 1)]);
    this.#unconfirmed.clear();
    for (const pin of unanswered) {
      this.board.verify(pin, this.#values[pin.signal] ?? 0, (agrees) => {
        unanswered.delete(pin);
        if (!agrees) this.listener.failed(notAsSet(pin));
        else if (unanswered.size === 0) this.#answered(sentAt);
      });
    }
  }

  #answered(sentAt: number): void {
    const [unread] = this.#unread;
    if (unread) {
      this.listener.failed(
        `The board did not report pin ${unread.pin}. Check the cable, and upload the relay_io sketch.`,
      );
      return;
    }
    this.#freshAt = sentAt;
    this.#sample(sentAt, this.clock.now() - sentAt);
    if (this.#state === 'stopped') return;
    if (this.#unconfirmed.size) {
      this.#ask();
      return;
    }
    this.#state = 'pausing';
    this.#timer.set(PAUSE_MS, () => this.#ask());
    this.#finishWrite();
  }

  #sample(at: number, roundTripMs?: number): void {
    const changes = this.#changes;
    this.#changes = {};
    this.listener.sampled(changes, at, roundTripMs);
  }

  #finishWrite(): void {
    const done = this.#writeDone;
    this.#writeDone = undefined;
    done?.();
  }
}

const notAsSet = ({ pin, signal }: WiredPin) =>
  `Pin ${pin} (${signal}) is not as it was set. The board restarted, or dropped its relays because the host stalled.`;
