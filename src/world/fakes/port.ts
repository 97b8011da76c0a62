// This folder holds fake devices that speak the real protocols, for tests and emulation. The fake serial devices all
// attach to the FakePort in this file.

import { createRequire } from 'node:module';
import type { Binding, Handle } from '../../devices/serial/handle.js';

interface MockHandle extends Handle {
  isOpen: boolean;
  emitData(bytes: Buffer): void;
}

// `require` is used instead of `import`, to get the same copy of the binding as serialport's own SerialPortMock.
const { MockBinding } = createRequire(import.meta.url)('@serialport/binding-mock') as {
  MockBinding: { createPort(path: string): void; open(options: object): Promise<MockHandle> };
};

/** The device at the far end of a fake port. */
export interface FakePeer {
  /** The host opened the port, which resets an Arduino. */
  opened?(): void;
  /** The host wrote these bytes. */
  received?(bytes: Buffer): void;
  closed?(): void;
}

let portsMade = 0;

/** A port on serialport's mock binding, seen from the far end of its cable. */
export class FakePort {
  static readonly #byPath = new Map<string, FakePort>();

  /** Pass this as `serialBinding`. It reaches every fake port. */
  static readonly binding: Binding = {
    open(options) {
      const port = FakePort.#byPath.get(options.path);
      if (port) return port.#open(options);
      return Promise.reject(new Error(`No such file or directory, cannot open ${options.path}`));
    },
  };

  readonly path: string;
  /** How many times the host has opened it. */
  opens = 0;
  /** While true, no byte passes either way and no event says so, as with a cut cable. */
  silent = false;
  readonly #peers: FakePeer[] = [];
  #handle: MockHandle | undefined;

  constructor(path = `/dev/fake${++portsMade}`) {
    this.path = path;
    this.replug();
  }

  get isOpen(): boolean {
    return this.#handle?.isOpen ?? false;
  }

  /** Several peers can share the port, as units share an RS-485 bus. */
  attach(peer: FakePeer): void {
    this.#peers.push(peer);
  }

  /** Sends to the host. The bytes are lost if it does not have the port open. */
  send(bytes: Uint8Array | string): void {
    if (this.isOpen && !this.silent) this.#handle?.emitData(Buffer.from(bytes));
  }

  /** The host's reads and writes fail, and the path is gone until `replug`. */
  unplug(): void {
    FakePort.#byPath.delete(this.path);
    if (this.isOpen) void this.#handle?.close();
  }

  replug(): void {
    if (FakePort.#byPath.get(this.path) === this) return;
    MockBinding.createPort(this.path);
    FakePort.#byPath.set(this.path, this);
  }

  async #open(options: object): Promise<Handle> {
    const handle = await MockBinding.open(options);
    const write = handle.write.bind(handle);
    const close = handle.close.bind(handle);
    handle.write = async (bytes) => {
      await write(bytes);
      if (!this.silent) for (const peer of this.#peers) peer.received?.(Buffer.from(bytes));
    };
    handle.close = async () => {
      await close();
      for (const peer of this.#peers) peer.closed?.();
    };
    this.#handle = handle;
    this.opens++;
    if (FakePort.#byPath.get(this.path) !== this) await handle.close();
    else for (const peer of this.#peers) peer.opened?.();
    return handle;
  }
}
