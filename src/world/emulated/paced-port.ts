import type { Clock } from '../../base/time/clock.js';
import type { Binding, Handle } from '../../devices/serial/handle.js';
import type { PortSettings } from '../../devices/serial/port.js';
import { type FakePeer, FakePort } from '../fakes/port.js';
import type { DeviceFault, Emulation, FarEnd } from './far-end.js';
import { DelayLine } from './far-end.js';

/** The assumed delay each way through a USB adapter in its low-latency mode. */
const USB_MS = 0.5;

/**
 * A fake port whose bytes take as long as they would on the wire. It replaces the port in `settings`, and takes one
 * peer. It does not use the mock binding's handle, whose turns of the event loop would take longer to run than all the
 * rest of a stop.
 */
export class PacedPort extends FakePort {
  readonly #toDevice: DelayLine;
  readonly #toHost: DelayLine;
  #peer: FakePeer = {};
  #plugged = true;
  /** Passes bytes to the host, and is set only while the port is open. Passing undefined ends the host's read. */
  #hear: ((bytes: Buffer | undefined) => void) | undefined;

  /** A device takes `turnaroundMs` to begin each answer. */
  constructor(
    readonly settings: PortSettings,
    clock: Clock,
    turnaroundMs = 0,
  ) {
    super();
    this.unplug();
    const { baud, dataBits = 8, parity = 'none', stopBits = 1 } = settings;
    const byteMs = (1000 * (1 + dataBits + Number(parity !== 'none') + stopBits)) / baud;
    this.#toDevice = new DelayLine(clock, byteMs, USB_MS);
    this.#toHost = new DelayLine(clock, byteMs, USB_MS + turnaroundMs);
  }

  override attach(peer: FakePeer): void {
    this.#peer = peer;
  }

  override send(bytes: Uint8Array | string): void {
    this.#toHost.carry(bytes.length, () => this.silent || this.#hear?.(Buffer.from(bytes)));
  }

  async open(): Promise<Handle> {
    if (!this.#plugged) throw new Error('No such file or directory');
    const unread: (Buffer | undefined)[] = [];
    let wake = () => {};
    const hear = (bytes: Buffer | undefined) => {
      unread.push(bytes);
      wake();
    };
    this.#hear = hear;
    this.#peer.opened?.();
    return {
      async read(buffer, offset) {
        if (!unread.length) await new Promise<void>((resolve) => (wake = resolve));
        return { bytesRead: unread.shift()?.copy(buffer, offset) ?? 0 };
      },
      write: async (bytes) =>
        this.#toDevice.carry(bytes.length, () => this.silent || !this.#plugged || this.#peer.received?.(bytes)),
      set: async () => {},
      close: async () => void (this.#hear === hear && this.#hangUp()),
    };
  }

  #hangUp(): void {
    this.#hear?.(undefined);
    this.#hear = undefined;
    this.#peer.closed?.();
  }

  /** Starts a fault that any port can have. Returns false for the other faults. */
  fail(fault: DeviceFault): boolean {
    if (fault === 'lost-reply' || fault === 'power-cut') return false;
    this.silent = fault === 'silent';
    this.#plugged = fault !== 'unplugged';
    if (!this.#plugged) this.#hangUp();
    return true;
  }
}

export function onPorts<OnWire>(ports: readonly PacedPort[], ends: FarEnd<OnWire>[]): Emulation<OnWire> {
  const serialBinding: Binding = {
    open: ({ path }) => (ports.find(({ settings }) => settings.path === path) as PacedPort).open(),
  };
  return { ends, context: { serialBinding } };
}
