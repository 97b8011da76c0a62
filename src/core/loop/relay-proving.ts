import type { Bit } from '../../base/signals/catalogue.js';
import { backContactOf, entriesOf, type Levels, type OutputName } from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import { formatDuration } from '../../base/time/duration.js';

interface Relay {
  name: OutputName;
  withinMs: number;
  ordered: boolean;
  /** Whether its back contact shows that the relay is on. */
  picked: boolean;
  failed: boolean;
  grace: Pending;
}

/**
 * Checks that each relay follows its order, by reading its back contact. A fault latches until a reset. Otherwise a
 * dead relay's fault would clear as soon as the relay was ordered off, because its contact would then agree.
 */
export class RelayProving {
  readonly #relays = new Map<string, Relay>();
  /**
   * Faults that no back contact showed: a stuck output, or a fault from an earlier run. The value is the level at which
   * the output is stuck. It is null if the fault now only waits for a reset.
   */
  readonly #otherFaults = new Map<string, Bit | null>();
  #fresh = false;

  constructor(
    clock: Clock,
    feedback: ReadonlyMap<OutputName, number>,
    private readonly report: (relay: string, fault: string | null) => void,
  ) {
    for (const [name, withinMs] of feedback) {
      const relay = { name, withinMs, ordered: false, picked: false, failed: false, grace: new Pending(clock) };
      this.#relays.set(name, relay).set(backContactOf(name), relay);
    }
  }

  get fault(): boolean {
    return (
      this.#otherFaults.size > 0 || (this.#relays.size > 0 && [...this.#relays.values()].some(({ failed }) => failed))
    );
  }

  get doorCodeUp(): boolean {
    return Boolean(this.#relays.get('ODR')?.picked || this.#relays.get('ODL')?.picked);
  }

  get speedCodeUp(): boolean {
    return this.#otherFaults.get('ATC') === 1 || Boolean(this.#relays.get('ATC')?.picked);
  }

  stuck(output: OutputName, level: Bit | null): void {
    if (level === null && !this.#otherFaults.has(output)) return;
    this.#otherFaults.set(output, level);
    if (level !== null)
      this.report(
        output,
        `${output} still reads ${level ? 'on' : 'off'} after being written again. Check the module, and look for a second master. Then reset`,
      );
  }

  failedEarlier(): void {
    this.#otherFaults.set('earlier', null);
    this.report('earlier', 'A relay fault stood when the controller last ran. Check every relay, then reset');
  }

  /** Call this with outputs when they are ordered, and with back contacts when they are read. */
  see(changes: Levels<string>): void {
    if (this.#relays.size === 0) return;
    for (const [signal, value] of entriesOf(changes)) {
      const relay = this.#relays.get(signal);
      if (!relay) continue;
      if (signal === relay.name) relay.ordered = value === 1;
      else relay.picked = value === 0;
      this.#judge(relay);
    }
  }

  /** Relays are not judged while the inputs are stale, because an old reading of a contact proves nothing. */
  setFresh(fresh: boolean): void {
    if (fresh === this.#fresh) return;
    this.#fresh = fresh;
    for (const relay of this.#relays.values()) this.#judge(relay);
  }

  reset(): void {
    for (const [name, level] of this.#otherFaults) {
      if (level !== null) continue;
      this.#otherFaults.delete(name);
      if (!this.#relays.get(name)?.failed) this.report(name, null);
    }
    for (const relay of this.#relays.values()) {
      if (!relay.failed || relay.ordered !== relay.picked) continue;
      relay.failed = false;
      this.report(relay.name, null);
    }
  }

  #judge(relay: Relay): void {
    if (!this.#fresh || relay.failed || relay.ordered === relay.picked) relay.grace.cancel();
    else if (!relay.grace.waiting) {
      relay.grace.set(relay.withinMs, () => {
        relay.failed = true;
        const [state, move] = relay.picked ? ['welded', 'drop'] : ['dead', 'pick'];
        const within = formatDuration(relay.withinMs);
        this.report(
          relay.name,
          `The ${relay.name} relay is ${state}: it did not ${move} within ${within}. Repair it, then reset`,
        );
      });
    }
  }
}
