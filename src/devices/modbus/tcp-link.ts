import { printable } from '../../base/errors.js';
import type { Cancel, Clock } from '../../base/time/clock.js';
import { formatDuration } from '../../base/time/duration.js';
import type { PortContext } from '../serial/port.js';
import { modbusFailure } from './causes.js';
import { Connection } from './connection.js';
import { modbusDecoder } from './decoder.js';
import { giveUpAt, type Link, type Unanswered } from './link.js';
import { rtuFrame } from './rtu-frames.js';
import { lineOf, type TcpSettings } from './settings.js';
import { TcpFrames, tcpFrame } from './tcp-frames.js';

/** After this many missed replies in a row, the connection may be half open, so it is closed and made again. */
const MOST_SILENCES = 2;

/**
 * A Modbus TCP link. A transaction id ties each reply to its request. The link numbers them itself, because
 * modbus-serial's ids repeat after 256.
 */
export class TcpLink implements Link {
  readonly name: string;
  sentAt = 0;
  dueAt = 0;
  broken: Link['broken'] = () => {};
  readonly #clock: Clock;
  readonly #gapMs: number;
  readonly #connection: Connection;
  #frames = new TcpFrames();
  #transaction = 0;
  #unit = 0;
  #silences = 0;
  #clearAt = 0;
  #whenOpen: (() => void) | undefined;
  #done: ((outcome: Buffer | Unanswered) => void) | undefined;
  #cancelWait: Cancel | undefined;

  constructor(settings: TcpSettings, context: PortContext) {
    this.name = printable(lineOf(settings));
    this.#clock = context.clock;
    this.#gapMs = settings.gap ?? 0;
    this.#connection = new Connection(settings, context, {
      decoder: () => modbusDecoder('tcp'),
      opened: () => {
        this.#frames = new TcpFrames();
        this.#silences = 0;
        if (this.#whenOpen) this.whenClear(this.#whenOpen);
      },
      received: (bytes) => {
        if (this.#frames.push(bytes, this.#take)) return;
        this.#connection.reopen(
          modbusFailure('not-modbus', `${this.name} does not speak Modbus TCP. Check "port" and "framing".`),
        );
      },
      closed: (failure) => {
        // A gateway may close the connection because of one unit. The others are lost only if their requests fail too.
        if (failure.miss || this.#done) this.#finish(failure);
        else {
          this.#abandon();
          this.broken(failure);
        }
      },
    });
  }

  whenClear(go: () => void): void {
    const waitMs = this.#gapMs && this.#clearAt - this.#clock.now();
    this.#whenOpen = this.#connection.isOpen ? undefined : go;
    if (this.#whenOpen) this.#connection.open();
    else if (waitMs > 0) this.#cancelWait = this.#clock.after(waitMs, () => this.whenClear(go));
    else go();
  }

  exchange(request: Buffer, timeoutMs: number, done: (outcome: Buffer | Unanswered) => void): void {
    this.#transaction = (this.#transaction + 1) & 0xffff;
    this.#unit = request.readUInt8(0);
    this.#done = done;
    this.sentAt = this.#clock.now();
    this.dueAt = this.sentAt + timeoutMs;
    this.#connection.write(tcpFrame(this.#transaction, request, request.length - 2));
    this.#cancelWait = giveUpAt(this.#clock, this.dueAt, () => {
      const reason = `${this.name} gave no reply within ${formatDuration(timeoutMs)}. Check its cable, "unit", "framing" and "timeout".`;
      this.#connection.tap?.event('no reply in time');
      if (++this.#silences >= MOST_SILENCES) void this.#connection.close();
      this.#finish({ ...modbusFailure('no-reply', reason), miss: 'silent' });
    });
  }

  close(): Promise<void> {
    this.#abandon();
    return this.#connection.close();
  }

  readonly #take = (transaction: number, body: Buffer): void => {
    if (this.#gapMs) this.#clearAt = this.#clock.now() + this.#gapMs;
    if (transaction !== this.#transaction) return;
    this.#silences = 0;
    this.#connection.answered();
    // Some gateways answer as unit 0, whichever was asked.
    body[0] ||= this.#unit;
    this.#finish(rtuFrame(body));
  };

  #finish(outcome: Buffer | Unanswered): void {
    const done = this.#done;
    if (!done) return;
    this.#abandon();
    done(outcome);
  }

  #abandon(): void {
    this.#cancelWait?.();
    this.#done = this.#whenOpen = undefined;
  }
}
