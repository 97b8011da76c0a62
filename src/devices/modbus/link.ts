import type { Cancel, Clock } from '../../base/time/clock.js';
import type { Failure } from '../../core/loop/device.js';
import type { Tap } from '../tap.js';

export interface Unanswered extends Failure {
  /** The unit answered that it lacks the function, an address or room for so many. */
  refused?: boolean;
  /** Asking again may well work. `hung-up` is a server that had answered, and then closed the connection. */
  miss?: 'silent' | 'busy' | 'hung-up';
}

/** The serial port or TCP connection under a link. */
export interface Carrier {
  readonly isOpen: boolean;
  readonly tap: Tap | undefined;
  open(): void;
  write(bytes: Buffer): unknown;
  /** A sound reply has come. */
  answered?(): void;
  reopen(failure: Failure): void;
  close(): Promise<void>;
}

/** Carries one request at a time. Frames are in RTU form, as modbus-serial makes and takes them. */
export interface Link {
  /** Where it leads, for messages. */
  readonly name: string;
  /** When the latest request really went out, and when its reply was due. */
  readonly sentAt: number;
  readonly dueAt: number;
  /** Hears that the link has failed for every unit. Whatever was waiting on it is then never called. */
  broken: (failure: Failure) => void;
  /** Connects if need be, and calls `go` once a request may be sent. */
  whenClear(go: () => void): void;
  /** Calls `done` with the reply, or with why there was none. */
  exchange(request: Buffer, timeoutMs: number, done: (outcome: Buffer | Unanswered) => void): void;
  close(): Promise<void>;
}

/** A timer this late means that our own process was held up. */
const STALL_MS = 5;
const CATCH_UP_MS = 20;

/** A timeout that does not blame the device for our own stall: what has arrived meanwhile is read first. */
export function giveUpAt(clock: Clock, dueAt: number, action: () => void): Cancel {
  let cancel = clock.after(Math.round(dueAt - clock.now()), () => {
    if (clock.now() - dueAt > STALL_MS) cancel = clock.after(CATCH_UP_MS, action);
    else action();
  });
  return () => cancel();
}
