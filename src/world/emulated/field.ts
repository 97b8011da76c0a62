import { didYouMean, InputError, quoted } from '../../base/errors.js';
import { type Bit, entriesOf, HEARTBEAT, type Levels, type OutputName } from '../../base/signals/names.js';
import type { Clock } from '../../base/time/clock.js';
import type { DeviceSpec, Wire } from '../../devices/device.js';
import type { DeviceFault, Emulation, FarEnd } from './far-end.js';
import { DelayLine } from './far-end.js';

/** The assumed time from a change at an output terminal until its relay's contacts have moved. */
const RELAY_MS = 10;

interface Terminal {
  end: FarEnd;
  wire: Wire;
  level: Bit | undefined;
}

/** The field wiring of an emulated rig, between the plant and the terminals of the fake devices. */
export class Field {
  /** Called when the relays' contacts have moved. */
  onRelays: ((changes: Levels<OutputName>) => void) | undefined;
  /** Called at the moment that any terminal changes level. */
  onTerminal: ((signal: string, level: Bit, t: number) => void) | undefined;
  readonly #terminals = new Map<string, Terminal>();
  readonly #outputs: Terminal[] = [];
  readonly #ends = new Map<string, FarEnd>();

  readonly #relays: DelayLine;

  constructor(private readonly clock: Clock) {
    this.#relays = new DelayLine(clock, 0, RELAY_MS);
  }

  add(specs: readonly DeviceSpec[], emulation: Emulation): void {
    for (const [index, { name, wires }] of specs.entries()) {
      const end = emulation.ends[index] as FarEnd;
      this.#ends.set(name, end);
      for (const wire of wires) {
        const terminal: Terminal = { end, wire, level: wire.direction === 'output' ? 0 : undefined };
        this.#terminals.set(wire.signal, terminal);
        if (wire.direction === 'output') this.#outputs.push(terminal);
      }
    }
  }

  /** Undefined if the signal has no terminal. */
  level(signal: string): Bit | undefined {
    return this.#terminals.get(signal)?.level;
  }

  /** Those of `levels` that have no terminal. */
  unwired<Name extends string>(levels: Levels<Name>): Levels<Name> {
    return Object.fromEntries(entriesOf(levels).filter(([signal]) => !this.#terminals.has(signal))) as Levels<Name>;
  }

  /** Opens or closes the contacts that are wired to the input terminals. */
  set(levels: Levels<string>): void {
    for (const [signal, level] of entriesOf(levels)) {
      const terminal = this.#terminals.get(signal);
      if (terminal && this.#moves(terminal, level)) terminal.end.set(terminal.wire, level);
    }
  }

  /** Finds the output terminals that have changed level, and moves their relays after RELAY_MS. */
  readonly look = (): void => {
    const moved = this.#outputs.filter(
      (each) => this.#moves(each, each.end.get(each.wire)) && each.wire.signal !== HEARTBEAT,
    );
    const changes = Object.fromEntries(moved.map(({ wire, level }) => [wire.signal, level]));
    if (moved.length) this.#relays.carry(0, () => this.onRelays?.(changes));
  };

  /** Gives one device a fault. Without `device`, gives the fault to every device that can have it. */
  fail(fault: DeviceFault, device?: string): void {
    const end = this.#ends.get(device ?? '');
    if (device === undefined) for (const each of this.#ends.values()) each.fail(fault);
    else if (!end)
      throw new InputError(`there is no device ${quoted(device)}`, didYouMean(device, [...this.#ends.keys()]));
    else if (!end.fail(fault)) throw new InputError(`${device} cannot have a ${fault}`, 'Make it silent or unplugged.');
  }

  #moves(terminal: Terminal, level: Bit): boolean {
    if (terminal.level === level) return false;
    terminal.level = level;
    this.onTerminal?.(terminal.wire.signal, level, this.clock.now());
    return true;
  }
}
