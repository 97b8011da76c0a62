import { printable } from '../../base/errors.js';
import type { Cancel, Clock } from '../../base/time/clock.js';
import { formatDuration } from '../../base/time/duration.js';
import type { Failure } from '../../core/loop/device.js';
import { Port, type PortContext } from '../serial/port.js';
import { AsciiFrames, asciiFrame } from './ascii-frames.js';
import { modbusFailure } from './causes.js';
import { Connection } from './connection.js';
import { modbusDecoder } from './decoder.js';
import { sleepUntil, whenNearly } from './exact-time.js';
import { LateReplies } from './late-replies.js';
import { type Carrier, giveUpAt, type Link, type Unanswered } from './link.js';
import { type Pace, paceOf } from './pace.js';
import { TABLES, WRITE_COIL } from './protocol.js';
import { findReply, isOwnReply, LONGEST_FRAME, replyLength, rtuFrame } from './rtu-frames.js';
import { lineOf, type ModbusSettings } from './settings.js';

/**
 * A port with no valid reply for this long is reopened. Reopening resets an Arduino, so this is longer than an Arduino
 * takes to restart.
 */
const DEAD_PORT_MS = 5000;
/** How long to wait for the line to fall silent. */
const SILENCE_TIMEOUT_MS = 2000;
const NOTHING = Buffer.alloc(0);
/** Stands for a damaged line of Modbus ASCII. */
const NOISE = Buffer.of(0);

interface Exchange {
  request: Buffer;
  unit: number;
  timeoutMs: number;
  done: (outcome: Buffer | Unanswered) => void;
  /** What has come since the request was sent. */
  heard: Buffer;
  /**
   * `retried` is true if the request was sent again after a damaged reply. `repeats` counts how often it was sent again
   * to confirm a reply that might have been late.
   */
  retried: boolean;
  repeats: number;
}

/**
 * An RS-485 bus, on a serial port or behind a transparent gateway. Its replies carry no transaction id, so they can be
 * matched to requests only by their order and by the silences between them.
 */
export class RtuLink implements Link {
  readonly name: string;
  sentAt = 0;
  dueAt = 0;
  broken: Link['broken'] = () => {};
  readonly #pace: Pace;
  readonly #clock: Clock;
  readonly #port: Carrier;
  /** This is set only with `framing: ascii`. */
  #ascii: AsciiFrames | undefined;
  #whenOpen: (() => void) | undefined;
  #exchange: Exchange | undefined;
  #cancelWait: Cancel | undefined;
  /** Whether the adapter echoes our requests back to us. It is learnt from each exchange that can show it. */
  #echoes: boolean | undefined;
  /** How many requests each unit has left unanswered. Their replies may still come. */
  readonly #unanswered = new Map<number, number>();
  /** How long each unit's last good exchange took. */
  readonly #tookMs = new Map<number, number>();
  readonly #late = new LateReplies();
  #busyAt = 0;
  #validReplyAt = 0;
  /** The silence needed after `#busyAt`: a frame gap, or more after trouble. */
  #silenceMs: number;

  constructor(settings: ModbusSettings, context: PortContext) {
    this.name = printable(lineOf(settings));
    this.#pace = paceOf(settings);
    this.#clock = context.clock;
    this.#silenceMs = this.#pace.gapMs;
    const listener = {
      decoder: () => modbusDecoder(settings.framing),
      opened: () => {
        this.#ascii = settings.framing === 'ascii' ? new AsciiFrames() : undefined;
        this.#busyAt = this.#validReplyAt = this.#clock.now();
        if (this.#whenOpen) this.whenClear(this.#whenOpen);
      },
      received: (bytes: Buffer) =>
        this.#hear(this.#ascii ? Buffer.concat(this.#ascii.push(bytes).map((frame) => frame ?? NOISE)) : bytes),
      closed: (failure: Unanswered) => (failure.miss ? this.#hungUp() : this.#break(failure)),
    };
    this.#port =
      settings.type === 'modbus-tcp'
        ? new Connection(settings, context, listener)
        : new Port(settings, context, listener);
  }

  whenClear(go: () => void): void {
    this.#whenOpen = this.#port.isOpen ? undefined : go;
    if (this.#whenOpen) {
      this.#port.open();
      return;
    }

    const since = this.#clock.now();
    const neverSilent = () => this.#busyAt - since > SILENCE_TIMEOUT_MS;
    let waiting = true;
    const cancel = whenNearly(
      this.#clock,
      () => (neverSilent() ? 0 : this.#busyAt + this.#silenceMs),
      () => {
        waiting = false;
        if (neverSilent())
          this.#break(
            modbusFailure(
              'garbled',
              `${this.name} is never silent. Look for a second master, or missing bias resistors.`,
            ),
          );
        else if (this.#port.isOpen) go();
        else this.whenClear(go);
      },
    );
    if (waiting) this.#cancelWait = cancel;
  }

  exchange(request: Buffer, timeoutMs: number, done: Exchange['done']): void {
    const exchange = {
      request,
      unit: request.readUInt8(0),
      timeoutMs,
      done,
      heard: NOTHING,
      retried: false,
      repeats: 0,
    };
    if (this.#echoes !== undefined || !isOwnReply(request)) {
      this.#send(exchange);
      return;
    }
    // The echo of a single write looks like its acknowledgement, so first find out whether the adapter echoes. A read
    // of the same address shows that, whether or not the unit answers.
    const { readCode } = TABLES[request[1] === WRITE_COIL ? 'coil' : 'register'];
    const read = rtuFrame(Buffer.of(exchange.unit, readCode, ...request.subarray(2, 4), 0, 1));
    this.exchange(read, timeoutMs, () => this.whenClear(() => this.#send(exchange)));
  }

  close(): Promise<void> {
    this.#abandon();
    return this.#port.close();
  }

  #send(exchange: Exchange): void {
    const { request } = exchange;
    exchange.heard = NOTHING;
    this.#exchange = exchange;
    const [now, clearAt] = [this.#clock.now(), this.#busyAt + this.#silenceMs];
    this.#silenceMs = this.#pace.gapMs;
    this.sentAt = Math.max(now, clearAt);
    this.dueAt = this.sentAt + this.#pace.wireMs(request.length + replyLength(request)) + exchange.timeoutMs;
    this.#cancelWait = giveUpAt(this.#clock, this.dueAt, () => this.#timeOut(exchange));
    // The request was prepared during the frame gap, so that it can go out as soon as the gap ends.
    sleepUntil(this.#clock, clearAt);
    void this.#port.write(this.#ascii ? asciiFrame(request) : request);
  }

  #hear(bytes: Buffer): void {
    this.#busyAt = this.#clock.now();
    const exchange = this.#exchange;
    if (!exchange || exchange.heard.length > 4 * LONGEST_FRAME) return;
    exchange.heard = Buffer.concat([exchange.heard, bytes]);
    const { request, unit } = exchange;
    const answer = this.#pastEcho(exchange);
    const reply = findReply(answer, request);
    if (!reply) {
      // If the whole reply came but was damaged, no other reply is on its way. Try once more, so that one burst of
      // noise does not stop the doors.
      const damaged = answer.length === replyLength(request) && answer[0] === unit && answer[1] === request[1];
      if (damaged && !exchange.retried) this.#repeat(exchange, () => (exchange.retried = true));
      return;
    }
    this.#validReplyAt = this.#busyAt;
    this.#port.answered?.();
    if (this.#unanswered.has(unit)) {
      // This may be the reply to an older request. Wait until all such replies have had time to arrive, then ask again.
      this.#silenceMs += this.#drainMs(exchange);
      this.#repeat(exchange, () => this.#unanswered.delete(unit));
      return;
    }
    this.#learnEcho(exchange);
    if (this.#late.mustRepeat(request, reply, exchange.repeats, this.#busyAt)) {
      this.#repeat(exchange, () => exchange.repeats++);
      return;
    }
    this.#tookMs.set(unit, this.#busyAt - this.sentAt);
    this.#settle();
    exchange.done(reply);
  }

  /** How long to wait for late replies. After a single miss, at most one can still come, in the unit's usual time. */
  #drainMs({ unit, timeoutMs }: Exchange): number {
    const usualMs = (this.#unanswered.get(unit) === 1 && this.#tookMs.get(unit)) || timeoutMs;
    return Math.min(timeoutMs, Math.max(timeoutMs / 2, 2 * usualMs));
  }

  /** Returns the bytes received, without the adapter's echo. Returns none while they could be the start of an echo. */
  #pastEcho({ request, heard }: Exchange): Buffer {
    if (this.#echoes === false && isOwnReply(request)) return heard;
    const echoAt = heard.indexOf(request);
    if (echoAt >= 0) return heard.subarray(echoAt + request.length);
    return this.#echoes !== false && request.indexOf(heard) === 0 ? NOTHING : heard;
  }

  #learnEcho({ request, heard }: Exchange): void {
    if (!isOwnReply(request)) this.#echoes = heard.includes(request);
  }

  #repeat(exchange: Exchange, first: () => void): void {
    this.#settle();
    this.whenClear(() => {
      first();
      this.#send(exchange);
    });
  }

  #timeOut(exchange: Exchange): void {
    const { unit, timeoutMs } = exchange;
    // If an echo has been received before, silence now does not prove that the adapter has stopped echoing.
    if (!this.#echoes) this.#learnEcho(exchange);
    this.#abandon();
    // A reply that is only a little late must not collide with the next request.
    this.#busyAt = this.#clock.now();
    this.#silenceMs += timeoutMs / 4;
    this.#port.tap?.event('no sound reply in time');
    const failure = this.#pastEcho(exchange).length
      ? modbusFailure(
          'garbled',
          `unit ${unit} on ${this.name} sent a damaged reply. Check "baud", "parity", the termination, and that no two units share a number.`,
        )
      : modbusFailure(
          'no-reply',
          `unit ${unit} on ${this.name} gave no reply within ${formatDuration(timeoutMs)}. Check its power, the A and B wires, "unit", "baud" and "parity".`,
        );
    if (this.#busyAt - this.#validReplyAt < DEAD_PORT_MS) exchange.done({ ...failure, miss: 'silent' });
    else
      this.#port.reopen(
        modbusFailure(
          'no-reply',
          `nothing answers on ${this.name}. Check the power, the A and B wires, "unit" and "baud".`,
        ),
      );
  }

  /** Some gateways close the connection after each reply. A request that was sent as it closed is sent again. */
  #hungUp(): void {
    const exchange = this.#exchange;
    if (exchange) this.#repeat(exchange, () => this.#late.missed(exchange.request, this.#clock.now()));
  }

  #break(failure: Failure): void {
    // A gateway may close the connection because of one unit, so only that unit's exchange fails.
    const exchange = this.#port instanceof Connection && failure.cause === 'refused-connection' && this.#exchange;
    if (!exchange) this.#echoes = undefined;
    this.#abandon();
    if (exchange) exchange.done(failure);
    else this.broken(failure);
  }

  #abandon(): void {
    if (this.#exchange) {
      const { unit } = this.#exchange;
      this.#unanswered.set(unit, (this.#unanswered.get(unit) ?? 0) + 1);
      this.#late.missed(this.#exchange.request, this.#clock.now());
    }
    this.#whenOpen = undefined;
    this.#settle();
  }

  #settle(): void {
    this.#cancelWait?.();
    this.#exchange = undefined;
  }
}
