// The serial port that every serial driver uses. It reopens itself after a failure, and says why the port failed.

import { resolve } from 'node:path';
import { printable } from '../../base/errors.js';
import type { Cancel } from '../../base/time/clock.js';
import type { Failure } from '../../core/loop/device.js';
import type { DeviceContext } from '../device.js';
import { otherFailure } from '../failure.js';
import { type Decoder, Tap } from '../tap.js';
import { openFailure, portFailure } from './causes.js';
import { type Binding, direct, type Handle } from './handle.js';

export interface PortSettings {
  path: string;
  baud: number;
  parity?: 'none' | 'even' | 'odd' | undefined;
  stopBits?: 1 | 2 | undefined;
  dataBits?: 7 | 8 | undefined;
}

export interface PortListener {
  /** Makes the decoder that describes this port's bytes in the frame log. */
  decoder?(): Decoder;
  opened(): void;
  /** The listener may keep `bytes`, because they are a copy. */
  received(bytes: Buffer): void;
  /** Called when the port is lost or will not open, and again for each try that fails. */
  closed(failure: Failure): void;
}

export type PortContext = Pick<DeviceContext, 'clock' | 'folder' | 'serialBinding' | 'tcpBinding' | 'frames'>;

/** The pause between tries. A replugged adapter takes udev about this long anyway. */
const REOPEN_MS = 250;
/** If more bytes than this are waiting to be sent, the port is taken to be stuck. */
const MOST_UNSENT = 64 * 1024;

/** One period for which the port is open. Bytes written in one period are never sent in the next. */
interface Opening {
  handle: Handle;
  writing: Promise<void>;
  unsent: number;
}

/** A serial port that stays open until closed, through unplugging and replugging. */
export class Port {
  readonly tap: Tap | undefined;
  #wanted = false;
  #opening: Opening | undefined;
  #cancelRetry: Cancel | undefined;
  /** Opens and closes run one after another. If they overlapped, our own lock on the port would make the open fail. */
  #turn = Promise.resolve();

  constructor(
    private readonly settings: PortSettings,
    private readonly context: PortContext,
    private readonly listener: PortListener,
  ) {
    this.tap = context.frames && new Tap(context.frames, settings.path, listener.decoder);
  }

  get isOpen(): boolean {
    return this.#opening !== undefined;
  }

  open(): void {
    if (!this.#wanted) this.#openInTurn();
  }

  /** Sends in order, or drops the bytes if the port is not open. Settles once the system has them; never rejects. */
  write(bytes: Buffer): Promise<void> {
    const opening = this.#opening;
    if (!opening) return Promise.resolve();
    this.tap?.pass('sent', bytes);
    opening.unsent += bytes.length;
    if (opening.unsent > MOST_UNSENT) {
      this.reopen(
        otherFailure(`${printable(this.settings.path)} has stopped taking data. Unplug it and plug it in again.`),
      );
      return Promise.resolve();
    }
    opening.writing = opening.writing.then(async () => {
      if (opening === this.#opening) await opening.handle.write(bytes).catch(() => this.#unplugged(opening));
      opening.unsent -= bytes.length;
    });
    return opening.writing;
  }

  /** Reports `closed`, and opens the port again. Use it when the peer goes quiet, as a dead port may raise no event. */
  reopen(failure: Failure): void {
    if (!this.#opening) return;
    this.#release();
    this.#retry(failure);
  }

  /** Closes for good, with no more calls to the listener. Unsent bytes are dropped, so await `write` if they matter. */
  close(): Promise<void> {
    this.#wanted = false;
    this.#cancelRetry?.();
    this.#release();
    return this.#turn;
  }

  #openInTurn(): void {
    this.#wanted = true;
    this.#turn = this.#turn.then(() => this.#tryToOpen());
  }

  async #tryToOpen(): Promise<void> {
    if (!this.#wanted || this.#opening) return;
    let handle: Handle;
    try {
      handle = await openHandle(this.settings, this.context);
    } catch (error) {
      queueMicrotask(() => this.#retry(openFailure(this.settings.path, error)));
      return;
    }
    if (!this.#wanted) return handle.close().catch(() => {});
    this.#opening = { handle, writing: Promise.resolve(), unsent: 0 };
    void this.#read(this.#opening);
  }

  async #read(opening: Opening): Promise<void> {
    const buffer = Buffer.allocUnsafe(4096);
    this.tap?.opened();
    this.listener.opened();
    while (opening === this.#opening) {
      const read = await opening.handle.read(buffer, 0, buffer.length).catch(() => undefined);
      if (!read?.bytesRead) this.#unplugged(opening);
      else if (opening === this.#opening) {
        const bytes = Buffer.from(buffer.subarray(0, read.bytesRead));
        this.tap?.pass('heard', bytes);
        this.listener.received(bytes);
      }
    }
  }

  #unplugged(opening: Opening): void {
    if (opening === this.#opening)
      this.reopen(portFailure('no-port', `${printable(this.settings.path)} was unplugged. Plug it in again.`));
  }

  #release(): void {
    const handle = this.#opening?.handle;
    this.#opening = undefined;
    // A port that has gone cannot be closed cleanly, and need not be.
    if (handle) this.#turn = this.#turn.then(() => handle.close().catch(() => {}));
  }

  #retry(failure: Failure): void {
    if (!this.#wanted) return;
    this.#cancelRetry?.();
    this.#cancelRetry = this.context.clock.after(REOPEN_MS, () => this.#openInTurn());
    this.tap?.event(failure.reason);
    this.listener.closed(failure);
  }
}

async function openHandle(settings: PortSettings, { folder, serialBinding }: PortContext): Promise<Handle> {
  const { path, baud, parity = 'none', stopBits = 1, dataBits = 8 } = settings;
  const binding = (serialBinding ?? (await import('serialport')).SerialPort.binding) as Binding;
  const isFile = !serialBinding && process.platform !== 'win32';
  const handle = await binding.open({
    path: isFile ? resolve(folder, path) : path,
    baudRate: baud,
    parity,
    stopBits,
    dataBits,
  });
  // Without low-latency mode, a USB adapter holds bytes for 16 ms. A pseudo-terminal refuses it, but has no such delay.
  await handle.set({ dtr: true, rts: true, lowLatency: true }).catch(() => {});
  return direct(handle);
}
