// The driver for the host's own GPIO pins, through Linux's GPIO character device.

import { printable, quoted } from '../../base/errors.js';
import { type Bit, factsOf, isPermissive, type Levels, type OutputName } from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import type { Device, DeviceListener, Failure } from '../../core/loop/device.js';
import type { DeviceContext } from '../device.js';
import { Tap } from '../tap.js';
import type { ChipInfo, GpioBinding, HeldLines, LineWanted } from './binding.js';
import { bindingIn, chipFailure, findChip, gpioFailure, heldLines, isHeader } from './chips.js';
import type { GpioSpec } from './settings.js';

/** Edges arrive as events. This slow poll finds a missed edge, a chip that has gone, or an output that reads wrong. */
const POLL_MS = 100;
const RETRY_MS = 250;

/** One wired signal. Its levels are electrical, not logical. */
interface Pin {
  signal: string;
  pin: number;
  /** The position of its line in the request. Several inputs may share one line. */
  index: number;
  invert: Bit;
  pullup: boolean;
  /** For an input, the level last reported. For an output, the level being driven. */
  level: number | undefined;
}

/** Lines of one GPIO chip, such as a Raspberry Pi's header. */
export class GpioDevice implements Device {
  readonly name: string;
  readonly staleAfterMs = 5 * POLL_MS;
  readonly #named: string | undefined;
  readonly #binding: GpioBinding;
  readonly #clock: Clock;
  readonly #timer: Pending;
  readonly #tap: Tap | undefined;
  readonly #inputs: Pin[];
  readonly #outputs: Map<string, Pin>;
  /** For each output that reads wrong, the number of polls in a row in which it has. */
  readonly #wrong = new Map<Pin, number>();
  #listener: DeviceListener | undefined;
  #path = '';
  #lines: HeldLines | undefined;
  #lostBecause: string | undefined;

  constructor({ name, settings, wires }: GpioSpec, context: DeviceContext) {
    const numbers = [...new Set(wires.map(({ pin }) => Number(pin)))];
    const pins = (wanted: string) =>
      wires
        .filter(({ direction }) => direction === wanted)
        .map(
          ({ signal, pin, invert, pullup = false }): Pin => ({
            signal,
            pin: Number(pin),
            index: numbers.indexOf(Number(pin)),
            invert: invert ? 1 : 0,
            pullup,
            level: undefined,
          }),
        );
    this.name = name;
    this.#named = settings.chip;
    this.#binding = bindingIn(context);
    this.#clock = context.clock;
    this.#timer = new Pending(context.clock);
    this.#tap = context.frames && new Tap(context.frames, settings.chip ?? 'header');
    this.#inputs = pins('input');
    this.#outputs = new Map(pins('output').map((pin) => [pin.signal, pin]));
  }

  open(listener: DeviceListener): void {
    this.#listener = listener;
    this.#connect();
  }

  write(changes: Levels<OutputName>, done: () => void): void {
    const pins: Pin[] = [];
    for (const signal in changes) {
      const pin = this.#outputs.get(signal);
      if (!pin) continue;
      pin.level = (changes[signal as OutputName] ?? 0) ^ pin.invert;
      pins.push(pin);
    }
    this.#attempt((lines) => this.#drive(lines, pins));
    done();
  }

  async close(): Promise<void> {
    this.#listener = undefined;
    this.#timer.cancel();
    this.#releaseLines();
  }

  #connect(): void {
    const chip = findChip(this.#binding, this.#named);
    const failure = 'reason' in chip ? chip : this.#request(chip);
    if (failure) this.#lose(failure);
    else this.#poll();
  }

  #request(chip: ChipInfo): Failure | undefined {
    const wanted: LineWanted[] = [];
    for (const { index, pin, pullup } of this.#inputs) {
      // Always set a pull on the header. A Pi pulls some pins up at boot, and a broken wire would then read 1.
      wanted[index] = { pin, bias: pullup ? 'up' : isHeader(chip) ? 'down' : undefined };
    }
    for (const { index, pin, invert } of this.#outputs.values()) wanted[index] = { pin, drive: invert };
    for (const input of this.#inputs) input.level = undefined;
    for (const output of this.#outputs.values()) output.level = output.invert;

    this.#path = chip.path;
    const where = printable(chip.path);
    const beyond = wanted.find(({ pin }) => pin >= chip.lines);
    if (beyond) return gpioFailure('wrong-address', `${where} has no pin ${beyond.pin}. Use 0 to ${chip.lines - 1}.`);
    const [held] = heldLines(
      this.#binding,
      chip,
      wanted.map(({ pin }) => pin),
    );
    if (held) {
      return gpioFailure(
        'line-in-use',
        `pin ${held.pin} of ${where} is held by ${quoted(held.holder)}. Stop that, or use another pin.`,
      );
    }
    try {
      this.#lines = this.#binding.request(chip.path, wanted, () => this.#sample());
    } catch (error) {
      return chipFailure(chip.path, error);
    }
    this.#tap?.opened();
    return undefined;
  }

  #poll(): void {
    this.#timer.set(POLL_MS, () => this.#poll());
    this.#readBack();
    this.#sample();
  }

  /** Reads the inputs' levels. The edge events supply the time of each change, and reveal a pulse that has ended. */
  #sample(): void {
    const read = this.#attempt((lines) => ({ edges: lines.edges(), at: this.#clock.now(), levels: lines.levels() }));
    if (!read) return;
    const { edges, at, levels } = read;
    const [changes, times]: [Levels<string>, Record<string, number>] = [{}, {}];
    let pulses: Levels<string> | undefined;
    for (const input of this.#inputs) {
      const { signal, pin, index, invert } = input;
      const level = levels[index] ?? 0;
      const last = edges.findLast((edge) => edge.pin === pin);
      if (level === input.level) {
        // A pulse to the safe level is reported, however short it was. A pulse to the permitting level is ignored.
        const { safe } = factsOf(signal);
        if ((level ^ invert) === safe || !last || !edges.some((edge) => edge.pin === pin && edge.level !== level))
          continue;
        pulses = { ...pulses, [signal]: safe };
      }
      input.level = level;
      changes[signal] = (level ^ invert) as Bit;
      if (last?.level === level) times[signal] = at - last.ageMs;
    }
    this.#lostBecause = undefined;
    if (this.#tap)
      for (const { pin, level, ageMs } of edges)
        this.#tap.event(`pin ${pin} went to ${level}, ${ageMs.toFixed(3)} ms ago`);
    if (pulses) this.#listener?.sampled({ ...changes, ...pulses }, at);
    // Reporting the pulse may have caused a write that failed and released the lines.
    if (this.#lines) this.#listener?.sampled(pulses ? only(changes, pulses) : changes, at, undefined, times);
  }

  /** Checks the outputs' real levels, because another program can bypass the kernel and a short can hold a pin. */
  #readBack(): void {
    const levels = this.#outputs.size ? this.#attempt((lines) => lines.levels()) : undefined;
    if (!levels) return;
    const wrong = [...this.#outputs.values()].filter(({ index, level }) => levels[index] !== level);
    if (!wrong.length && !this.#wrong.size) return;
    const stuckChanges: [Pin, Bit | null][] = [];
    for (const pin of new Set([...wrong, ...this.#wrong.keys()])) {
      const polls = this.#wrong.get(pin) ?? 0;
      if (wrong.includes(pin)) this.#wrong.set(pin, polls + 1);
      else this.#wrong.delete(pin);
      if (wrong.includes(pin) ? polls === 1 : polls > 1)
        stuckChanges.push([pin, polls > 1 ? null : pin.level === pin.invert ? 1 : 0]);
    }
    if (wrong.length) this.#attempt((lines) => this.#drive(lines, wrong));
    const names = wrong.map(({ signal, pin }) => `${signal} (pin ${pin})`).join(', ');
    this.#listener?.alarm(
      'read-back',
      names ? `${names} does not read as it is driven. Look for a short, or another program.` : null,
    );
    for (const [{ signal }, level] of stuckChanges)
      if (isPermissive(signal)) this.#listener?.stuck?.(signal as OutputName, level);
  }

  #drive(lines: HeldLines, pins: readonly Pin[]): void {
    if (!pins.length) return;
    lines.drive(pins.map(({ index, level }) => [index, level ? 1 : 0]));
    this.#tap?.event(`drove ${pins.map(({ pin, level }) => `pin ${pin} to ${level}`).join(', ')}`);
  }

  #attempt<Result>(work: (lines: HeldLines) => Result): Result | undefined {
    try {
      return this.#lines && work(this.#lines);
    } catch (error) {
      this.#lose(chipFailure(this.#path, error));
      return undefined;
    }
  }

  #lose(failure: Failure): void {
    this.#releaseLines();
    this.#timer.set(RETRY_MS, () => this.#connect());
    if (failure.reason === this.#lostBecause) return;
    this.#lostBecause = failure.reason;
    this.#tap?.event(failure.reason);
    this.#listener?.lost(failure);
  }

  /** Turns the outputs off before releasing them, because a Pi goes on driving a line that has been released. */
  #releaseLines(): void {
    const lines = this.#lines;
    if (!lines) return;
    this.#lines = undefined;
    const outputs = [...this.#outputs.values()];
    for (const output of outputs) output.level = output.invert;
    try {
      this.#drive(lines, outputs);
    } catch {
      // The chip has gone, and its next request starts with every output off.
    }
    lines.release();
  }
}

const only = (levels: Levels<string>, among: object) =>
  Object.fromEntries(Object.entries(levels).filter(([signal]) => signal in among));
