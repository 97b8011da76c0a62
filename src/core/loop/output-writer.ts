import {
  type Bit,
  type DrivenName,
  HEARTBEAT,
  isCode,
  isPermissive,
  type Levels,
  relaysUnder,
} from '../../base/signals/names.js';
import type { Device } from './device.js';

const isRelay = (output: DrivenName) => isPermissive(output) && !isCode(output);

const anything = () => true;
const isNoCode = (output: DrivenName) => !isCode(output);
const isHeartbeat = (output: DrivenName) => output === HEARTBEAT;

/** One device, as the writer sees it. */
export class Outlet {
  reachable = false;
  /** What it has still to be told. The rest of its outputs are as wanted, or on their way. */
  readonly queuedOff = new Set<DrivenName>();
  readonly queuedOn = new Set<DrivenName>();
  /** Those of `queuedOn` that it has been told before. */
  readonly repeats = new Set<DrivenName>();
  writing: { value: Bit; outputs: DrivenName[]; changes: Levels<DrivenName> } | undefined;

  constructor(
    readonly device: Pick<Device, 'write' | 'withdraw'>,
    /** A relay of it could drop without a word, as after a power cut. */
    readonly mayDropUnseen: boolean,
    readonly carries: ReadonlySet<string>,
    readonly confirmed: (changes: Levels<DrivenName>) => void,
  ) {}

  queueChange(output: DrivenName, on: boolean): void {
    // A change that the device has not been told of yet is simply taken back.
    const wasUnsent = (on ? this.queuedOff : this.queuedOn).delete(output) && !this.repeats.delete(output);
    if (!wasUnsent) (on ? this.queuedOn : this.queuedOff).add(output);
    if (on || !this.device.withdraw || !this.writing?.changes[output]) return;
    delete this.writing.changes[output];
    this.device.withdraw(output);
  }

  repeat(relay: DrivenName): void {
    if (!this.mayDropUnseen || !this.reachable || !this.carries.has(relay) || this.queuedOn.has(relay)) return;
    this.queuedOn.add(relay);
    this.repeats.add(relay);
  }

  /** The lamp is left out, so that a hung lamp module cannot hold up a door. */
  get isDropping(): boolean {
    return this.#hasPending(0, isPermissive);
  }

  /** Whether something that a code may rest on has still to pick. */
  get isPickingRelay(): boolean {
    return this.#hasPending(1, isRelay);
  }

  #hasPending(value: Bit, counts: (output: DrivenName) => boolean): boolean {
    for (const output of value ? this.queuedOn : this.queuedOff) if (counts(output)) return true;
    return this.writing?.value === value && this.writing.outputs.some(counts);
  }
}

/** Brings the devices to the wanted outputs. Across all of them, what goes off is confirmed before anything goes on. */
export class OutputWriter {
  readonly wanted = new Set<DrivenName>();
  readonly #outlets: Outlet[] = [];
  #pumping = false;
  #runAgain = false;

  /** `mayRaise` is false while the inputs are old. Call `want` when they are new again. */
  constructor(private readonly mayRaise: () => boolean) {}

  /** The device that carries ATC is told first. */
  add(outlet: Outlet): void {
    if (outlet.carries.has('ATC')) this.#outlets.unshift(outlet);
    else this.#outlets.push(outlet);
  }

  /** A device that is reached anew starts with every output off. Call `want` afterwards. */
  setReachable(outlet: Outlet, reachable: boolean): void {
    if (outlet.reachable === reachable) return;
    outlet.reachable = reachable;
    outlet.writing = undefined;
    outlet.queuedOff.clear();
    outlet.queuedOn.clear();
    outlet.repeats.clear();
    if (reachable) for (const output of this.wanted) if (outlet.carries.has(output)) outlet.queuedOn.add(output);
  }

  /** `changes` are from what was wanted before. Each device hears them in the order given. */
  want(changes: Readonly<Levels<DrivenName>>): void {
    for (const name in changes) {
      const output = name as DrivenName;
      const on = changes[output] === 1;
      if (on === this.wanted.has(output)) continue;
      if (on) this.wanted.add(output);
      else this.wanted.delete(output);
      for (const outlet of this.#outlets)
        if (outlet.reachable && outlet.carries.has(output)) outlet.queueChange(output, on);
    }
    // H6: a code is written with the relays that it rests on, in case one has dropped unseen.
    for (const name in changes) {
      for (const relay of changes[name as DrivenName] ? relaysUnder(name) : []) {
        if (this.wanted.has(relay) && !(relay in changes)) for (const outlet of this.#outlets) outlet.repeat(relay);
      }
    }
    this.#pump();
  }

  #pump(): void {
    // A device in memory confirms from inside `write`.
    this.#runAgain = true;
    if (this.#pumping) return;
    this.#pumping = true;
    try {
      while (this.#runAgain) {
        this.#runAgain = false;
        this.#writeNext();
      }
    } finally {
      this.#pumping = false;
    }
  }

  #writeNext(): void {
    let dropping = false;
    for (const outlet of this.#outlets) {
      this.#write(outlet, outlet.queuedOff, 0, anything);
      dropping ||= outlet.isDropping;
    }
    if (!this.#outlets.some(({ queuedOn }) => queuedOn.size) || !this.mayRaise()) return;
    for (const outlet of this.#outlets) {
      const codesToo = !this.#outlets.some((other) => other !== outlet && other.isPickingRelay);
      // The heartbeat moves nothing, and to hold it up for one slow reply would cut every load.
      this.#write(outlet, outlet.queuedOn, 1, dropping ? isHeartbeat : codesToo ? anything : isNoCode);
    }
  }

  #write(outlet: Outlet, queued: Set<DrivenName>, value: Bit, mayGo: (output: DrivenName) => boolean): void {
    if (outlet.writing || queued.size === 0) return;
    const changes: Levels<DrivenName> = {};
    const writing = { value, outputs: [] as DrivenName[], changes };
    for (const output of queued) {
      if (!mayGo(output)) continue;
      changes[output] = value;
      queued.delete(output);
      outlet.repeats.delete(output);
      writing.outputs.push(output);
    }
    if (!writing.outputs.length) return;
    outlet.writing = writing;
    outlet.device.write(changes, () => {
      // Otherwise the device was lost meanwhile, and confirmed nothing.
      if (outlet.writing !== writing) return;
      outlet.writing = undefined;
      outlet.confirmed(changes);
      this.#pump();
    });
  }
}
