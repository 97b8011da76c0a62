import type { Bit } from '../../base/signals/names.js';
import type { Clock } from '../../base/time/clock.js';
import type { DeviceContext, Wire } from '../../devices/device.js';

export const DEVICE_FAULTS = ['silent', 'unplugged', 'lost-reply', 'power-cut', 'none'] as const;
export type DeviceFault = (typeof DEVICE_FAULTS)[number];

/** An emulated device, seen from its terminals. Levels are logical: it applies each wire's address and `invert`. */
export interface FarEnd<OnWire = Wire> {
  set(wire: OnWire, level: Bit): void;
  get(wire: OnWire): Bit;
  /** Starts a fault, or returns false if this device cannot have it. `silent` and `unplugged` last until `none`. */
  fail(fault: DeviceFault): boolean;
}

export interface EmulationHost {
  clock: Clock;
  /** The number of the train that stops at the platform. */
  train: string;
  /** An emulator calls this when an output terminal may have changed level. */
  moved(): void;
}

export interface Emulation<OnWire = Wire> {
  /** One far end for each device, in the order of the specs. */
  ends: FarEnd<OnWire>[];
  /** The bindings that connect the real drivers to the fakes, instead of to a real port, host or chip. */
  context: Partial<DeviceContext>;
}

export const throughInvert = ({ invert }: Pick<Wire, 'invert'>, level: number): Bit =>
  (level === 1) === invert ? 0 : 1;

/** One direction of a wire. Each byte takes `byteMs` to send, after the bytes before it, so all arrive in order. */
export class DelayLine {
  readonly #queue: (() => void)[] = [];
  #freeAt = 0;

  constructor(
    private readonly clock: Clock,
    private readonly byteMs: number,
    private readonly latencyMs: number,
  ) {}

  carry(bytes: number, arrive: () => void): void {
    const now = this.clock.now();
    this.#freeAt = Math.max(now, this.#freeAt) + bytes * this.byteMs;
    this.#queue.push(arrive);
    this.clock.after(this.#freeAt + this.latencyMs - now, this.#deliver);
  }

  readonly #deliver = (): void => this.#queue.shift()?.();
}
