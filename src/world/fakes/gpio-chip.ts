import type { Bit } from '../../base/signals/names.js';
import { type Clock, RealClock } from '../../base/time/clock.js';
import type { Edge, GpioBinding, HeldLines, LineWanted } from '../../devices/gpio/binding.js';

interface FakeGpioChipOptions {
  /** The default is `/dev/gpiochip0`. */
  path?: string;
  /** The default is the label of a Pi 4's header chip. */
  label?: string;
  lines?: number;
  clock?: Clock;
}

interface Line {
  applied?: Bit | undefined;
  driven?: Bit | undefined;
  pull: Bit;
  holder?: string | undefined;
  changed?: (() => void) | undefined;
}

const failure = (code: string) => Object.assign(new Error(code), { code });

/** A Raspberry Pi's GPIO chip. Levels are electrical: 1 is 3.3 V. As on a Pi, a released output stays driven. */
export class FakeGpioChip {
  /** Pass this as `gpioBinding`. */
  readonly binding: GpioBinding;
  /** While true, the chip is not there, and every call on it fails. */
  gone = false;
  /** Called whenever what a pin drives changes. */
  onDrive: ((pin: number, level: Bit) => void) | undefined;
  readonly #lines: Line[];
  readonly #clock: Clock;

  constructor({
    path = '/dev/gpiochip0',
    label = 'pinctrl-bcm2711',
    lines = 58,
    clock = new RealClock(),
  }: FakeGpioChipOptions = {}) {
    this.#lines = Array.from({ length: lines }, (_, pin) => ({ pull: pin <= 8 ? 1 : 0 }));
    this.#clock = clock;
    this.binding = {
      paths: () => (this.gone ? [] : [path]),
      info: (asked) => {
        if (this.gone || asked !== path) throw failure('ENOENT');
        return { path, label, lines };
      },
      holder: (_, pin) => this.#line(pin).holder,
      request: (_, wanted, onEdge) => this.#request(wanted, onEdge),
    };
  }

  /** The level that a pin drives, or undefined if it is not an output. */
  driven(pin: number): Bit | undefined {
    return this.#line(pin).driven;
  }

  /** Holds a pin high or low from outside. On an output, this is a short. With undefined, the pin is let go. */
  apply(pin: number, level: Bit | undefined): void {
    const [line, before] = [this.#line(pin), this.#level(pin)];
    line.applied = level;
    if (this.#level(pin) !== before) line.changed?.();
  }

  /** Pretends that another program holds a pin. Pass undefined to free the pin. */
  hold(pin: number, holder: string | undefined): void {
    this.#line(pin).holder = holder;
  }

  #request(wanted: readonly LineWanted[], onEdge: () => void): HeldLines {
    if (wanted.some(({ pin }) => this.#line(pin).holder)) throw failure('EBUSY');
    let events: (Omit<Edge, 'ageMs'> & { at: number })[] = [];
    let cancel = () => {};
    for (const { pin, drive, bias } of wanted) {
      const line = Object.assign(this.#line(pin), { holder: 'psdctl' }, bias && { pull: bias === 'up' ? 1 : 0 });
      if (drive !== undefined) {
        this.#drive(pin, drive);
        continue;
      }
      line.driven = undefined;
      line.changed = () => {
        const count = events.push({ pin, level: this.#level(pin), at: this.#clock.now() });
        if (count === 1) cancel = this.#clock.after(0, onEdge);
      };
    }
    const ifThere =
      <Args extends unknown[], Result>(call: (...args: Args) => Result) =>
      (...args: Args) => {
        if (this.gone) throw failure('ENODEV');
        return call(...args);
      };
    return {
      levels: ifThere(() => wanted.map(({ pin }) => this.#level(pin))),
      drive: ifThere((levels) => {
        for (const [index, level] of levels) this.#drive(wanted[index]?.pin ?? -1, level);
      }),
      edges: ifThere(() => {
        const edges = events.map(({ pin, level, at }) => ({ pin, level, ageMs: this.#clock.now() - at }));
        events = [];
        cancel();
        return edges;
      }),
      release: () => {
        cancel();
        for (const { pin } of wanted) Object.assign(this.#line(pin), { holder: undefined, changed: undefined });
      },
    };
  }

  #drive(pin: number, level: Bit): void {
    const line = this.#line(pin);
    if (line.driven === level) return;
    line.driven = level;
    this.onDrive?.(pin, level);
  }

  #level(pin: number): Bit {
    const { applied, driven, pull } = this.#line(pin);
    return applied ?? driven ?? pull;
  }

  #line(pin: number): Line {
    const line = this.#lines[pin];
    if (!line) throw new RangeError(`The chip has no pin ${pin}. Use 0 to ${this.#lines.length - 1}.`);
    return line;
  }
}
