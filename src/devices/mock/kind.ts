// The `mock` device kind, which lets tests and simulations run a rig with no hardware.

import { z } from 'zod';
import { InputError, quoted } from '../../base/errors.js';
import { messageBox } from '../../base/schematic/hardware.js';
import { X } from '../../base/schematic/sheet.js';
import { type Bit, entriesOf, type Levels, type OutputName } from '../../base/signals/names.js';
import type { Clock } from '../../base/time/clock.js';
import type { Device, DeviceListener } from '../../core/loop/device.js';
import type { DeviceKind, DeviceSpec } from '../device.js';
import { otherFailure } from '../failure.js';

/** A device in memory. A test sets its inputs and reads its outputs, and each takes effect at once. */
export class MockDevice implements Device {
  readonly name: string;
  readonly staleAfterMs = Number.POSITIVE_INFINITY;
  readonly outputs: Levels<OutputName> = {};
  readonly #inputs: Levels<string> = {};
  #listener: DeviceListener | undefined;
  #connected = true;

  constructor(
    { name, wires }: Pick<DeviceSpec, 'name' | 'wires'>,
    private readonly clock: Clock,
  ) {
    this.name = name;
    for (const { signal, direction } of wires) {
      if (direction === 'input') this.#inputs[signal] = 0;
      else this.outputs[signal as OutputName] = 0;
    }
  }

  /** Changes several inputs at the same moment. */
  set(levels: Levels<string>): void {
    const changes: Levels<string> = {};
    for (const [signal, value] of entriesOf(levels)) {
      if (!Object.hasOwn(this.#inputs, signal)) {
        throw new InputError(`${quoted(signal)} is not an input of ${this.name}`, 'Set a signal that is wired to it.');
      }
      const bit: Bit = value ? 1 : 0;
      if (this.#inputs[signal] !== bit) changes[signal] = bit;
    }
    Object.assign(this.#inputs, changes);
    if (this.#connected) this.#listener?.sampled(changes, this.clock.now());
  }

  disconnect(): void {
    this.#connected = false;
    this.#allOff();
    this.#listener?.lost(otherFailure('disconnected'));
  }

  reconnect(): void {
    this.#connected = true;
    this.#listener?.sampled({ ...this.#inputs }, this.clock.now());
  }

  open(listener: DeviceListener): void {
    this.#listener = listener;
    if (this.#connected) this.reconnect();
  }

  write(changes: Levels<OutputName>, done: () => void): void {
    if (this.#connected) Object.assign(this.outputs, changes);
    done();
  }

  async close(): Promise<void> {
    this.#listener = undefined;
    this.#allOff();
  }

  #allOff(): void {
    for (const [output] of entriesOf(this.outputs)) this.outputs[output] = 0;
  }
}

export const mock = {
  address: {},
  along: () => ({}),
  settings: z.strictObject({ type: z.literal('mock') }),
  vital: true,
  terminal: (_, wire) => wire.signal,
  endpoint: () => 'memory',
  holdsOutputs: () => false,
  create: async (specs, { clock }) => specs.map((spec) => new MockDevice(spec, clock)),
  hardware: () => ({ title: 'Mock device, in memory', ...messageBox(X.heading) }),
} satisfies DeviceKind<{ type: 'mock' }>;
