// The driver for an Arduino whose pins are read and driven over USB with the Firmata protocol.

import { printable, quoted } from '../../base/errors.js';
import { isPermissive, type Levels, type OutputName } from '../../base/signals/names.js';
import type { Cancel, Clock } from '../../base/time/clock.js';
import { formatDuration } from '../../base/time/duration.js';
import type { Device, DeviceListener, Failure } from '../../core/loop/device.js';
import type { DeviceContext } from '../device.js';
import { failuresOf, otherFailure } from '../failure.js';
import { suspectSketch } from '../serial/causes.js';
import { Port } from '../serial/port.js';
import { Board, type Identity, type WiredPin } from './board.js';
import { firmataDecoder, Messages, RELAY_SKETCH } from './messages.js';
import { Scan } from './scan.js';
import type { FirmataSpec } from './settings.js';

/** Opening the port resets the board. Its bootloader then takes about 2 s, and StandardFirmata blinks for 2 s more. */
const BOOT_MS = 8000;
/** Greetings are far apart, because some bootloaders keep running for as long as bytes keep arriving. */
const GREET_EVERY_MS = 1500;
/** The longest that we wait for the port to take the last "all off". */
const FLUSH_MS = 250;
const LED_PIN = 13;

const boardFailure = failuresOf({
  'wrong-firmware': suspectSketch,
  'wrong-address': () => ['An Uno has pins 2 to 13 and A0 to A5, and its A0 is also pin 14.'],
  'no-reply': () => [],
  other: () => [],
});

/** Drives an Arduino: opens its port, greets it, finds its pins and scans them. Any fault starts this again. */
export class FirmataDevice implements Device {
  readonly name: string;
  readonly staleAfterMs: number;
  readonly #spec: FirmataSpec;
  readonly #clock: Clock;
  readonly #port: Port;
  readonly #board: Board;
  #listener: DeviceListener | undefined;
  #stage: 'down' | 'greeting' | 'surveying' | 'surveying again' | 'scanning' = 'down';
  #messages = new Messages('board');
  #scan: Scan | undefined;
  #timers: Cancel[] = [];
  #unsent: Buffer[] = [];

  constructor(spec: FirmataSpec, context: DeviceContext) {
    this.name = spec.name;
    this.staleAfterMs = Scan.staleAfterMs(spec.settings.timeout);
    this.#spec = spec;
    this.#clock = context.clock;
    this.#board = new Board({
      send: (bytes) => {
        // firmata-io writes three bytes at a time, so collect them and write them to the port together.
        if (this.#unsent.push(bytes) === 1) queueMicrotask(() => void this.#send());
      },
      announced: (identity) => this.#announced(identity),
      read: (pin, value) => this.#scan?.read(pin, value),
    });
    this.#port = new Port(spec.settings, context, {
      decoder: firmataDecoder,
      opened: () => this.#opened(),
      received: (bytes) => this.#received(bytes),
      closed: (failure) => this.#lose(failure),
    });
  }

  open(listener: DeviceListener): void {
    this.#listener = listener;
    this.#port.open();
  }

  write(changes: Levels<OutputName>, done: () => void): void {
    if (this.#scan) this.#scan.write(changes, done);
    else done();
  }

  async close(): Promise<void> {
    this.#listener = undefined;
    await this.#turnOffAndLose(otherFailure('closed'));
    await this.#port.close();
  }

  #opened(): void {
    if (!this.#listener) return;
    this.#stage = 'greeting';
    this.#messages = new Messages('board');
    this.#board.greet();
    for (let ms = GREET_EVERY_MS; ms < BOOT_MS; ms += GREET_EVERY_MS) {
      this.#timers.push(this.#clock.after(ms, () => this.#greetAgain()));
    }
    const { path, baud } = this.#spec.settings;
    const silence = `No Firmata answer on ${printable(path)} at ${baud} baud. Check the port, and upload the relay_io sketch.`;
    this.#timers.push(this.#clock.after(BOOT_MS, () => this.#fail('wrong-firmware', silence)));
  }

  /**
   * Starts the greeting again. Anything received so far may have been left in the port from before the reset, and our
   * queries may have gone to the bootloader.
   */
  #greetAgain(): void {
    this.#stage = 'greeting';
    this.#board.forget();
    this.#board.greet();
  }

  #received(bytes: Buffer): void {
    for (const message of this.#messages.take(bytes)) {
      if (this.#stage === 'down') return;
      // Firmata has no checksum, so one visibly damaged message means that others may be damaged too. Damage before the
      // scan starts is ignored, because it may be the bootloader's output.
      if ((message === 'damaged' || !this.#board.receive(message)) && this.#stage === 'scanning') {
        this.#fail(
          'wrong-firmware',
          'The board sent something that is not Firmata. Check the USB cable, and keep it from relay wiring.',
        );
      }
    }
    this.#scan?.report();
  }

  #announced({ sketch, major, minor }: Identity): void {
    if (this.#stage === 'scanning')
      this.#fail('other', 'The board restarted. Check its supply: relay coils need their own.');
    if (this.#stage !== 'greeting' && this.#stage !== 'surveying') return;
    // Before Firmata 2.4, a board does not report an input until it changes.
    if (major < 2 || (major === 2 && minor < 4)) {
      this.#fail(
        'wrong-firmware',
        `The board speaks Firmata ${major}.${minor}, and 2.4 or later is needed. Upload the relay_io sketch.`,
      );
      return;
    }
    // The first announcement may have been an old one left in the port, so a second one restarts the survey.
    this.#stage = this.#stage === 'greeting' ? 'surveying' : 'surveying again';
    this.#board.forget();
    this.#board.surveyPins(() => this.#startScan(sketch));
  }

  #startScan(sketch: string): void {
    const pins = this.#board.place(this.#spec.wires);
    if (typeof pins === 'string') {
      this.#fail('wrong-address', pins);
      return;
    }
    this.#stopTimers();
    this.#stage = 'scanning';
    this.#listener?.alarm('holds-outputs', holdsOutputsAlarm(sketch, pins));
    this.#listener?.alarm('led-pin', ledPinAlarm(pins));
    const { timeout } = this.#spec.settings;
    this.#scan = new Scan(this.#board, pins, this.#clock, timeout, {
      sampled: (...sample) => this.#listener?.sampled(...sample),
      timedOut: () =>
        this.#fail('no-reply', `The board did not answer in ${formatDuration(timeout)}. Check its cable and supply.`),
      failed: (reason) => this.#fail('other', reason),
    });
    this.#scan.start();
  }

  #fail(...why: Parameters<typeof boardFailure>): void {
    const failure = boardFailure(...why);
    void this.#turnOffAndLose(failure).then(() => this.#stage === 'down' && this.#port.reopen(failure));
  }

  /**
   * Sends "all off", then reports the board as lost. A board whose replies do not reach us may still receive, and
   * StandardFirmata has no other way to drop its relays.
   */
  #turnOffAndLose(failure: Failure): Promise<void> {
    this.#board.turnAllOff();
    const sent = this.#send();
    this.#lose(failure);
    return new Promise((resolve) => {
      const cancel = this.#clock.after(FLUSH_MS, resolve);
      void sent.then(cancel).then(resolve);
    });
  }

  #lose(failure: Failure): void {
    const scan = this.#scan;
    this.#scan = undefined;
    this.#stage = 'down';
    this.#stopTimers();
    this.#board.forget();
    this.#listener?.lost(failure);
    scan?.stop();
  }

  #stopTimers(): void {
    for (const cancel of this.#timers.splice(0)) cancel();
  }

  #send(): Promise<void> {
    return this.#unsent.length ? this.#port.write(Buffer.concat(this.#unsent.splice(0))) : Promise.resolve();
  }
}

function holdsOutputsAlarm(sketch: string, pins: readonly WiredPin[]): string | null {
  const outputs = pins.filter((pin) => pin.direction === 'output');
  if (sketch === RELAY_SKETCH || outputs.length === 0) return null;
  const atReset = outputs.some((pin) => pin.invert) ? ', and pulls in active-low relays when it starts' : '';
  return `The board runs ${quoted(sketch)}, which holds its outputs if the host dies${atReset}. Upload the relay_io sketch.`;
}

function ledPinAlarm(pins: readonly WiredPin[]): string | null {
  const pin = pins.find(({ number, signal }) => number === LED_PIN && isPermissive(signal));
  return pin ? `${pin.signal} is on pin 13, which the bootloader flashes at each reset. Move it to another pin.` : null;
}
