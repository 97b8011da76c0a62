import { EventEmitter } from 'node:events';
import five from 'johnny-five';
import { type Bit, isCode } from '../../base/signals/names.js';
import type { PinWire } from '../pin-keys.js';
import { type FirmataIo, quietFirmataIo } from './firmata-io.js';
import { GREETING, MODES, START_SYSEX, SYSEX } from './messages.js';
import { pinNumber } from './pins.js';

/** A wire, and Firmata's number for its pin on the board that is connected. */
export interface WiredPin extends PinWire {
  number: number;
}

/** What the board says of itself: its sketch's name, and the version of Firmata that it speaks. */
export interface Identity {
  sketch: string;
  major: number;
  minor: number;
}

interface BoardListener {
  send(bytes: Buffer): void;
  /** Called when the board reports its firmware, which it does when asked and when it starts. */
  announced(identity: Identity): void;
  read(pin: WiredPin, value: Bit): void;
}

/**
 * One johnny-five board for the life of the device, set up afresh at each connection. johnny-five never frees a
 * board or a relay, so a new one for each connection would leak.
 */
export class Board {
  readonly #transport: EventEmitter;
  readonly #io: FirmataIo;
  readonly #relays = new Map<string, five.Relay>();
  #five: five.Board | undefined;
  #pins: readonly WiredPin[] = [];

  constructor(private readonly listener: BoardListener) {
    const transport = Object.assign(new EventEmitter(), {
      write(bytes: Buffer, done: () => void) {
        listener.send(bytes);
        done();
      },
    });
    this.#transport = transport;
    this.#io = quietFirmataIo(transport);
    this.#io.on('queryfirmware', () => {
      const { major, minor = 0 } = this.#io.version;
      if (major !== undefined) listener.announced({ sketch: this.#io.firmware.name, major, minor });
    });
  }

  /** Passes one whole message from the board to firmata-io. Returns false if the message is malformed. */
  receive(message: Buffer): boolean {
    const [command, kind, pin = 0] = message;
    // firmata-io throws on each of these.
    const malformed =
      (kind === SYSEX.REPORT_FIRMWARE && (message.length < 5 || message.length % 2 === 0)) ||
      (kind === SYSEX.PIN_STATE_RESPONSE && !this.#io.pins[pin]) ||
      (kind === SYSEX.ANALOG_MAPPING_RESPONSE && message.length - 3 > this.#io.pins.length);
    if (command === START_SYSEX && malformed) return false;
    if (command !== START_SYSEX || Object.values<number | undefined>(SYSEX).includes(kind)) {
      this.#transport.emit('data', message);
    }
    return true;
  }

  /** Cancels every query that is still waiting for its answer. */
  forget(): void {
    for (const event of this.#io.eventNames()) {
      if (/^(pin-state|digital-read)-|-query$/.test(String(event))) this.#io.removeAllListeners(event);
    }
    this.#pins = [];
    this.#io.version = {};
  }

  greet(): void {
    this.listener.send(GREETING);
  }

  /** Asks which pins the board has, because a different board may have been plugged in since the last connection. */
  surveyPins(done: () => void): void {
    const io = this.#io;
    io.pins = [];
    io.analogPins = [];
    io.queryCapabilities(() => io.queryAnalogMapping(done));
  }

  /**
   * Finds each wire's pin on this board, in the order that outputs are turned off. Returns a message if one is wrong.
   */
  place(wires: readonly PinWire[]): WiredPin[] | string {
    const pins: WiredPin[] = [];
    for (const wire of wires) {
      const number = pinNumber(wire.pin ?? '', this.#io.analogPins) ?? -1;
      if (!this.#io.pins[number]?.supportedModes.includes(modeOf(wire))) {
        const use = wire.pullup ? 'input with a pull-up' : wire.direction;
        return `The board has no pin ${wire.pin} that can be an ${use}. Move ${wire.signal} to another pin.`;
      }
      const other = pins.find((pin) => pin.number === number);
      if (other && (modeOf(wire) === MODES.OUTPUT || modeOf(other) !== modeOf(wire))) {
        return `${other.signal} and ${wire.signal} are both on pin ${number} of this board. Move one of them.`;
      }
      pins.push({ ...wire, number });
    }
    return pins.sort((a, b) => Number(isCode(b.signal)) - Number(isCode(a.signal)));
  }

  /** Sets the mode of every pin, without turning any relay on even for a moment. */
  setUp(pins: readonly WiredPin[]): void {
    const io = this.#io;
    // With its REPL or its SIGINT handler, johnny-five would end the process before the outputs are off.
    const options = { io, repl: false, sigint: false, debug: false };
    this.#five ??= new five.Board(options);
    const board = this.#five;
    this.#pins = pins;
    for (const pin of pins) {
      if (pin.direction === 'output') {
        // A pin that becomes an output keeps the level of its pull-up. Setting the pull-up first means that an
        // active-low relay never sees a low.
        const off: number = pin.invert ? MODES.PULLUP : MODES.INPUT;
        board.pinMode(pin.number, off);
        // Firmata writes eight pins at a time, so firmata-io must know every pin's off level before the first write.
        io.updateDigitalPort(pin.number, pin.invert ? 1 : 0);
      }
      // johnny-five's Relay does not set the pin's mode.
      board.pinMode(pin.number, modeOf(pin));
    }
    this.turnAllOff();
    for (const pin of pins.filter(({ direction }) => direction === 'input')) {
      board.digitalRead(pin.number, (level) => {
        // Clear firmata-io's copy of the level. Otherwise it would write that level back with the outputs, and
        // StandardFirmata would then turn on the pin's pull-up.
        io.updateDigitalPort(pin.number, 0);
        this.listener.read(pin, (level === 1) !== pin.invert ? 1 : 0);
      });
    }
  }

  turn(pin: WiredPin, value: Bit): void {
    const key = `${pin.signal} ${pin.number}`;
    const options = { board: this.#five, pin: pin.number, type: pin.invert ? 'NC' : 'NO' } as const;
    const relay = this.#relays.get(key) ?? new five.Relay(options);
    this.#relays.set(key, relay);
    if (value) relay.close();
    else relay.open();
  }

  turnAllOff(): void {
    for (const pin of this.#pins) if (pin.direction === 'output') this.turn(pin, 0);
  }

  /** Asks the board to report every input, whether or not it has changed. */
  readInputs(): void {
    const inputs = this.#pins.filter((pin) => pin.direction === 'input');
    for (const pin of new Map(inputs.map((each) => [each.number >> 3, each])).values()) {
      this.#io.reportDigitalPin(pin.number, 1);
    }
  }

  /** Asks whether the pin still has its mode and, for an output, this value. Allow only one open query for each pin. */
  verify(pin: WiredPin, value: Bit, done: (agrees: boolean) => void): void {
    this.#io.queryPinState(pin.number, () => {
      const { mode, state } = this.#io.pins[pin.number] ?? {};
      const level = (value === 1) !== pin.invert ? 1 : 0;
      done(mode === modeOf(pin) && (pin.direction === 'input' || state === level));
    });
  }
}

function modeOf({ direction, pullup }: PinWire): number {
  if (direction === 'output') return MODES.OUTPUT;
  return pullup ? MODES.PULLUP : MODES.INPUT;
}
