import { connect } from 'node:net';
import { codeOf, messageOf, printable } from '../../base/errors.js';
import type { Cancel } from '../../base/time/clock.js';
import type { Failure } from '../../core/loop/device.js';
import type { PortContext, PortListener } from '../serial/port.js';
import { Tap } from '../tap.js';
import { type Cause, modbusFailure } from './causes.js';
import { type Carrier, giveUpAt, type Unanswered } from './link.js';
import { lineOf, type TcpSettings } from './settings.js';

/** The shortest connect timeout. Looking up a host name can take far longer than a reply does. */
const LEAST_CONNECT_MS = 1000;

type Problem = [cause: Cause, words: string];
const UNREACHABLE: Problem = ['no-host', 'cannot be reached. Check its power, its cable and "host".'];
const UNKNOWN_NAME: Problem = ['no-host', 'is not a name that this machine can find. Check "host".'];
const RESET: Problem = ['refused-connection', 'reset the connection.'];
const FAILURES: Record<string, Problem> = {
  ECONNREFUSED: ['refused-connection', 'refused the connection. Start the server, or check "host" and "port".'],
  ECONNRESET: RESET,
  EPIPE: RESET,
  EHOSTUNREACH: UNREACHABLE,
  ENETUNREACH: UNREACHABLE,
  ENOTFOUND: UNKNOWN_NAME,
  EAI_AGAIN: UNKNOWN_NAME,
};

/** What we use of `net.connect`. */
export type Connect = (
  options: {
    host: string;
    port: number;
    noDelay: boolean;
    onread: { buffer: Buffer; callback(length: number): boolean };
  },
  connected: () => void,
) => {
  on(event: 'error' | 'end', listener: (error: Error) => void): unknown;
  write(bytes: Buffer): unknown;
  destroy(): unknown;
};

interface ConnectionListener extends PortListener {
  /** `bytes` is valid only during the call, because its buffer is reused. */
  received(bytes: Buffer): void;
  closed(failure: Unanswered): void;
}

/** A TCP connection that connects only when asked to. modbus-serial's own socket is not used, as it hides a reset. */
export class Connection implements Carrier {
  readonly tap: Tap | undefined;
  isOpen = false;
  #socket: ReturnType<Connect> | undefined;
  #cancelConnect: Cancel | undefined;
  /** How many valid replies this connection has had. */
  #answers = 0;

  constructor(
    private readonly settings: TcpSettings,
    private readonly context: PortContext,
    private readonly listener: ConnectionListener,
  ) {
    this.tap = context.frames && new Tap(context.frames, lineOf(settings), listener.decoder);
  }

  open(): void {
    if (this.#socket) return;
    const { host, port, timeout } = this.settings;
    const { clock } = this.context;
    const buffer = Buffer.allocUnsafe(2048);
    const fail = ([cause, words]: Problem, hungUp = false) => {
      if (socket !== this.#socket) return;
      const failure = modbusFailure(cause, `${printable(lineOf(this.settings))} ${words}`);
      this.reopen(hungUp ? ({ ...failure, miss: 'hung-up' } as Unanswered) : failure);
    };
    // Reading into one reused buffer saves each scan the overhead of a Node stream.
    const callback = (length: number) => {
      const bytes = buffer.subarray(0, length);
      this.tap?.pass('heard', bytes);
      this.listener.received(bytes);
      return true;
    };
    const socket = ((this.context.tcpBinding ?? connect) as Connect)(
      { host, port, noDelay: true, onread: { buffer, callback } },
      () => {
        this.#cancelConnect?.();
        this.isOpen = true;
        this.tap?.opened();
        this.listener.opened();
      },
    );
    socket.on('error', (error) => {
      const problem = FAILURES[codeOf(error) ?? ''] ?? ['other', `failed: ${printable(messageOf(error))}`];
      // Some servers close after each reply, and reset a request that arrives as they close. So a reset after exactly
      // one reply is a normal hang-up. Any other reset may mean that the server restarted.
      fail(problem, problem === RESET && this.#answers === 1);
    });
    socket.on('end', () => fail(['refused-connection', 'closed the connection.'], this.#answers > 0));
    this.#socket = socket;
    this.#answers = 0;
    this.#cancelConnect = giveUpAt(clock, clock.now() + Math.max(timeout, LEAST_CONNECT_MS), () => fail(UNREACHABLE));
  }

  answered(): void {
    this.#answers++;
  }

  write(bytes: Buffer): void {
    this.#socket?.write(bytes);
    this.tap?.pass('sent', bytes);
  }

  reopen(failure: Failure): void {
    void this.close();
    this.tap?.event(failure.reason);
    this.listener.closed(failure);
  }

  async close(): Promise<void> {
    this.#cancelConnect?.();
    this.#socket?.destroy();
    this.#socket = undefined;
    this.isOpen = false;
  }
}
