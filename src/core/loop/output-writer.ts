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

/** One device's queue of output changes, and the write that is under way on it. */
export class Outlet {
  reachable = false;
  /** These two sets hold the changes that are not sent yet. Every other output is as wanted, or is being written. */
  readonly queuedOff = new Set<DrivenName>();
  readonly queuedOn = new Set<DrivenName>();
  /** The outputs in `queuedOn` that were already turned on, and are only being written again. */
  readonly repeats = new Set<DrivenName>();
  writing: { value: Bit; outputs: DrivenName[]; changes: Levels<DrivenName> } | undefined;

  constructor(
    readonly device: Pick<Device, 'write' | 'withdraw'>,
    /** Whether the device's relays could drop without the driver knowing, for example after a power cut. */
    readonly mayDropUnseen: boolean,
    readonly carries: ReadonlySet<string>,
    readonly confirmed: (changes: Levels<DrivenName>) => void,
  ) {}

  queueChange(output: DrivenName, on: boolean): void {
    // If the opposite change has not been sent yet, the two cancel out. A repeat does not cancel: its relay is on.
    const wasUnsent = (on ? this.queuedOff : this.queuedOn).delete(output) && !this.repeats.delete(output);
    if (!wasUnsent) (on ? this.queuedOn : this.queuedOff).add(output);
    if (on || !this.device.withdraw || !this.writing?.changes[output]) return;
    delete this.writing.changes[output];
    this.device.withdraw(output);
  }

  /** Queues a relay that should already be on to be written again, in case it has dropped. */
  repeat(relay: DrivenName): void {
    if (!this.mayDropUnseen || !this.reachable || !this.carries.has(relay) || this.queuedOn.has(relay)) return;
    this.queuedOn.add(relay);
    this.repeats.add(relay);
  }

  /**
   * Whether a permissive output is still waiting to go off. The lamp does not count, so that a lamp module that has
   * hung cannot delay a door.
   */
  get isDropping(): boolean {
    return this.#hasPending(0, isPermissive);
  }

  /** Whether a relay is still waiting to go on. Codes on other devices wait for it, because they may depend on it. */
  get isPickingRelay(): boolean {
    return this.#hasPending(1, isRelay);
  }

  #hasPending(value: Bit, counts: (output: DrivenName) => boolean): boolean {
    for (const output of value ? this.queuedOn : this.queuedOff) if (counts(output)) return true;
    return this.writing?.value === value && this.writing.outputs.some(counts);
  }
}

/**
 * Writes the wanted outputs to the devices. No output goes on until every permissive output that is going off has been
 * confirmed off, on every device. The heartbeat is the only exception.
 */
export class OutputWriter {
  readonly wanted = new Set<DrivenName>();
  readonly #outlets: Outlet[] = [];
  #pumping = false;
  #runAgain = false;

  /** No output is turned on while `mayRaise` returns false. Call `want` once it returns true again. */
  constructor(private readonly mayRaise: () => boolean) {}

  /** Adds a device. The one that carries ATC is always written first. */
  add(outlet: Outlet): void {
    if (outlet.carries.has('ATC')) this.#outlets.unshift(outlet);
    else this.#outlets.push(outlet);
  }

  /** A device that has just connected has every output off, so the wanted ones are queued. Call `want` afterwards. */
  setReachable(outlet: Outlet, reachable: boolean): void {
    if (outlet.reachable === reachable) return;
    outlet.reachable = reachable;
    outlet.writing = undefined;
    outlet.queuedOff.clear();
    outlet.queuedOn.clear();
    outlet.repeats.clear();
    if (reachable) for (const output of this.wanted) if (outlet.carries.has(output)) outlet.queuedOn.add(output);
  }

  /** Changes the wanted outputs, and starts writing. Each device receives its changes in the order given. */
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
    // H6: when a code goes on, the relays that it depends on are written again, in case one has dropped unnoticed.
    for (const name in changes) {
      for (const relay of changes[name as DrivenName] ? relaysUnder(name) : []) {
        if (this.wanted.has(relay) && !(relay in changes)) for (const outlet of this.#outlets) outlet.repeat(relay);
      }
    }
    this.#pump();
  }

  #pump(): void {
    // A device in memory confirms from inside `write`, which calls this method again. That call only sets the flag.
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
      // The heartbeat does not wait for outputs to go off. It moves nothing, and if one slow reply delayed it, the
      // timer relay would cut the supply to every load.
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
      // If this is no longer the current write, the device was lost during it, and has confirmed nothing.
      if (outlet.writing !== writing) return;
      outlet.writing = undefined;
      outlet.confirmed(changes);
      this.#pump();
    });
  }
}
