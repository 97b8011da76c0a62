import type { Bit } from '../../base/signals/names.js';
import { type Cancel, type Clock, RealClock } from '../../base/time/clock.js';
import {
  DIGITAL_MESSAGE,
  END_SYSEX,
  Messages,
  MODES,
  RELAY_SKETCH,
  REPORT_DIGITAL,
  REPORT_VERSION,
  SET_PIN_MODE,
  START_SYSEX,
  SYSEX,
} from '../../devices/firmata/messages.js';
import { pinNumber } from '../../devices/firmata/pins.js';
import { FakePort } from './port.js';

const MODELS = { Uno: { digital: 14, analog: 6 }, Mega: { digital: 54, analog: 16 } };
const HOST_SILENT_MS = 400;
const NONE = 0x7f;

interface FakeFirmataBoardOptions {
  /** StandardFirmata starts with its digital pins driven low, and holds its outputs when the host goes. */
  sketch?: 'relay_io' | 'StandardFirmata';
  /** How long the board ignores the host after a reset. The default is 0. A real Uno takes about 2 s. */
  bootMs?: number;
  /** The default is an Uno. */
  model?: keyof typeof MODELS;
  clock?: Clock;
  port?: FakePort;
}

interface Pin {
  mode: number;
  /** The chip's PORT bit: an output's level, or an input's pull-up. */
  latch: Bit;
  /** The level applied to the pin from outside, if any. */
  applied?: Bit | undefined;
}

/** An Arduino on a fake port. Levels are electrical: 1 is 5 V. */
export class FakeFirmataBoard {
  readonly port: FakePort;
  /** Called whenever what a pin drives changes. */
  onDrive: ((pin: number, level: Bit | undefined) => void) | undefined;
  readonly #stock: boolean;
  readonly #bootMs: number;
  readonly #clock: Clock;
  readonly #model: keyof typeof MODELS;
  readonly #pins: Pin[];
  readonly #analogPins: number[];
  readonly #reportedPorts = new Set<number>();
  /** This is undefined while the board is restarting. */
  #messages: Messages | undefined;
  #cancelTimer: Cancel | undefined;

  constructor({
    sketch,
    model = 'Uno',
    bootMs = 0,
    clock = new RealClock(),
    port = new FakePort(),
  }: FakeFirmataBoardOptions = {}) {
    this.port = port;
    const { digital, analog } = MODELS[model];
    this.#model = model;
    this.#pins = Array.from({ length: digital + analog }, () => ({ mode: MODES.INPUT, latch: 0 }));
    this.#analogPins = Array.from({ length: analog }, (_, index) => digital + index);
    this.#stock = sketch === 'StandardFirmata';
    this.#bootMs = bootMs;
    this.#clock = clock;
    port.attach({
      opened: () => this.reset(),
      received: (bytes) => {
        for (const message of this.#messages?.take(bytes) ?? []) if (message !== 'damaged') this.#obey(message);
      },
    });
  }

  /** The level that a pin drives, or undefined if it is not an output. */
  driven(pin: number | string): Bit | undefined {
    const { mode, latch } = this.#pin(pin);
    return mode === MODES.OUTPUT ? latch : undefined;
  }

  /** Holds a pin high or low from outside. With undefined, the pin reads high if its pull-up is on, and low if not. */
  apply(pin: number | string, level: Bit | undefined): void {
    const record = this.#pin(pin);
    record.applied = level;
    this.#reportPort(this.#pins.indexOf(record) >> 3);
  }

  /** Restarts the board, as a dip in its supply would. Opening the port does this too. */
  reset(): void {
    this.#messages = undefined;
    this.#reportedPorts.clear();
    for (let pin = 0; pin < this.#pins.length; pin++) this.#set(pin, MODES.INPUT, 0);
    this.#after(this.#bootMs, () => {
      if (this.#stock)
        for (let pin = 2; pin < this.#pins.length; pin++)
          this.#set(pin, this.#analogPins.includes(pin) ? MODES.ANALOG : MODES.OUTPUT, 0);
      this.#messages = new Messages('host');
      this.#obey(Buffer.of(REPORT_VERSION));
      this.#answer(SYSEX.REPORT_FIRMWARE, 0);
    });
  }

  #obey([command = 0, first = 0, second = 0]: Buffer): void {
    if (!this.#stock) this.#after(HOST_SILENT_MS, () => this.#releaseOutputs());
    if (command === REPORT_VERSION) this.port.send(Buffer.of(REPORT_VERSION, 2, 5));
    else if (command === START_SYSEX) this.#answer(first, second);
    else if (command === SET_PIN_MODE) {
      const kept = second === MODES.OUTPUT ? (this.#pins[first]?.latch ?? 0) : 0;
      this.#set(first, second, second === MODES.PULLUP ? 1 : kept);
    } else if ((command & 0xf0) === DIGITAL_MESSAGE) this.#writePort(command & 0x0f, first | (second << 7));
    else if ((command & 0xf0) === REPORT_DIGITAL) {
      if (first) this.#reportedPorts.add(command & 0x0f);
      else this.#reportedPorts.delete(command & 0x0f);
      this.#reportPort(command & 0x0f);
    }
  }

  #answer(query: number, pin: number): void {
    const send = (...bytes: number[]) => this.port.send(Buffer.of(START_SYSEX, ...bytes, END_SYSEX));
    const numbers = [...this.#pins.keys()];
    const asked = this.#pins[pin];
    if (query === SYSEX.REPORT_FIRMWARE) {
      send(query, 2, 5, ...Buffer.from(this.#stock ? 'StandardFirmata.ino' : RELAY_SKETCH, 'utf16le'));
    } else if (query === SYSEX.CAPABILITY_QUERY) {
      const digital = [MODES.INPUT, 1, MODES.OUTPUT, 1, MODES.PULLUP, 1];
      send(SYSEX.CAPABILITY_RESPONSE, ...numbers.flatMap((each) => (each < 2 ? [NONE] : [...digital, NONE])));
    } else if (query === SYSEX.ANALOG_MAPPING_QUERY) {
      send(SYSEX.ANALOG_MAPPING_RESPONSE, ...numbers.map((each) => this.#analogPins.indexOf(each) & NONE));
    } else if (query === SYSEX.PIN_STATE_QUERY && asked) {
      send(SYSEX.PIN_STATE_RESPONSE, pin, asked.mode, asked.latch);
    }
  }

  #writePort(port: number, levels: number): void {
    for (const [bit, { mode }] of this.#pins.slice(port * 8, port * 8 + 8).entries()) {
      const level = levels & (1 << bit) ? 1 : 0;
      // StandardFirmata takes a 1 written to an input as a request for its pull-up.
      if (mode === MODES.OUTPUT || (this.#stock && mode === MODES.INPUT && level))
        this.#set(port * 8 + bit, mode, level);
    }
  }

  #reportPort(port: number): void {
    if (!this.#reportedPorts.has(port)) return;
    let levels = 0;
    for (const [bit, { mode, latch, applied }] of this.#pins.slice(port * 8, port * 8 + 8).entries()) {
      if (mode === MODES.INPUT || mode === MODES.PULLUP) levels |= (applied ?? latch) << bit;
    }
    this.port.send(Buffer.of(DIGITAL_MESSAGE | port, levels & 0x7f, levels >> 7));
  }

  #releaseOutputs(): void {
    for (const [pin, { mode }] of this.#pins.entries()) if (mode === MODES.OUTPUT) this.#set(pin, MODES.INPUT, 0);
  }

  #set(pin: number, mode: number, latch: Bit): void {
    if (pin < 2 || pin >= this.#pins.length) return;
    const before = this.driven(pin);
    Object.assign(this.#pin(pin), { mode, latch });
    if (this.driven(pin) !== before) this.onDrive?.(pin, this.driven(pin));
  }

  #pin(pin: number | string): Pin {
    const found = this.#pins[pinNumber(pin, this.#analogPins) ?? -1];
    const { digital, analog } = MODELS[this.#model];
    if (!found)
      throw new RangeError(`The ${this.#model} has no pin ${pin}. Use 2 to ${digital - 1}, or A0 to A${analog - 1}.`);
    return found;
  }

  #after(ms: number, action: () => void): void {
    this.#cancelTimer?.();
    if (ms === 0) action();
    else this.#cancelTimer = this.#clock.after(ms, action);
  }
}
