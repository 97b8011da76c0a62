import type { Cancel, Clock } from '../../base/time/clock.js';
import type { Failure } from '../../core/loop/device.js';
import type { Tap } from '../tap.js';

export interface Unanswered extends Failure {
  /** True if the unit answered that it does not support the function, the address or that many items. */
  refused?: boolean;
  /** Set if asking again may work. `hung-up` means that a server answered earlier, and then closed the connection. */
  miss?: 'silent' | 'busy' | 'hung-up';
}

/** The serial port or TCP connection under a link. */
export interface Carrier {
  readonly isOpen: boolean;
  readonly tap: Tap | undefined;
  open(): void;
  write(bytes: Buffer): unknown;
  /** Called when a valid reply has come. */
  answered?(): void;
  reopen(failure: Failure): void;
  close(): Promise<void>;
}

/** Carries one request at a time. Frames are in RTU form, as modbus-serial makes and takes them. */
export interface Link {
  /** The port or address, for use in messages. */
  readonly name: string;
  /** When the latest request really went out, and when its reply was due. */
  readonly sentAt: number;
  readonly dueAt: number;
  /** Called when the link has failed for every unit. Callbacks that were waiting on the link are then never called. */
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

/**
 * Sets a timeout. If our own process stalled, it waits a little longer so that any reply that has arrived is read
 * first, and the device is not blamed.
 */
export function giveUpAt(clock: Clock, dueAt: number, action: () => void): Cancel {
  let cancel = clock.after(Math.round(dueAt - clock.now()), () => {
    if (clock.now() - dueAt > STALL_MS) cancel = clock.after(CATCH_UP_MS, action);
    else action();
  });
  return () => cancel();
}
