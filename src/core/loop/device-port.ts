import type { Bit } from '../../base/signals/catalogue.js';
import { entriesOf, factsOf, isDriven, isEmpty, type Levels, type OutputName } from '../../base/signals/names.js';
import { type Clock, Pending } from '../../base/time/clock.js';
import { formatDuration } from '../../base/time/duration.js';
import type { Debounce } from './debounce.js';
import type { Device, DeviceListener, DeviceNote, Failure } from './device.js';
import type { EdgeTimes } from './edge-times.js';
import type { StallWatch } from './stall-watch.js';

export interface PortEvents
  extends Pick<DeviceListener, 'alarm' | 'noted'>,
    Required<Pick<DeviceListener, 'stuck' | 'mayRaise'>> {
  /** Inputs changed, or the device's health did. */
  changed(inputs: Levels<string>): void;
  /** The driver has connected, with every output off (true), or has lost its connection (false). */
  reachable(reachable: boolean): void;
  /** `problem` is null when the device is healthy. */
  health(problem: string | null): void;
}

/**
 * Receives what one device reports, and passes it to the loop. It checks the age of the device's samples itself, so a
 * driver that has hung cannot look healthy.
 */
export class DevicePort implements DeviceListener {
  #reachable = false;
  #problem: string | null | undefined;
  #sampledAt = Number.NEGATIVE_INFINITY;
  /** Permissive changes that were read before a stall ended. They count only if a newer sample confirms them. */
  #unconfirmed: Levels<string> | undefined;
  readonly #watchdog: Pending;
  readonly #watchesStalls: boolean;

  constructor(
    readonly device: Device,
    private readonly signals: readonly string[],
    /** Whether the door sequence must stop when this device is lost. */
    readonly vital: boolean,
    private readonly clock: Clock,
    private readonly debounce: Debounce,
    private readonly stalls: StallWatch,
    private readonly edges: EdgeTimes,
    private readonly events: PortEvents,
  ) {
    this.#watchdog = new Pending(clock);
    this.#watchesStalls = vital && Number.isFinite(device.staleAfterMs) && !signals.every(isDriven);
  }

  /** Whether the device is healthy. This checks the sample's age itself, because the watchdog's timer may be late. */
  isFresh(now: number): boolean {
    if (this.#problem === null && now - this.#sampledAt > this.device.staleAfterMs) {
      this.#setProblem(`nothing fresh for ${formatDuration(this.device.staleAfterMs)}`);
    }
    return this.#problem === null;
  }

  /** Whether the process has stalled since this device's inputs were last read. */
  get predatesStall(): boolean {
    return this.#watchesStalls && this.stalls.stalledSince(this.#sampledAt);
  }

  sampled(reported: Levels<string>, at: number, _?: number, edgesAt?: Record<string, number>): void {
    const wasStalled = this.predatesStall;
    const first = !this.#reachable;
    const wasFresh = this.#problem === null;
    const now = this.clock.now();
    // Edges are not timed for a device in memory, which has no terminals, or for a first sample, which has no edges.
    if (!first && Number.isFinite(this.device.staleAfterMs)) this.edges.saw(reported, this.#sampledAt, now, edgesAt);
    this.#reachable = true;
    this.#sampledAt = at;
    if (first) this.events.reachable(true);
    const changes = wasStalled && !first ? this.#afterStall(reported) : reported;
    if (!wasFresh && now - at <= this.device.staleAfterMs) this.#setProblem(null);
    if (!this.#watchdog.waiting && this.#problem === null) this.#watch();
    if (first || wasStalled || wasFresh !== this.isFresh(now) || !isEmpty(changes)) {
      this.events.changed(first ? this.#initialInputs(changes) : this.debounce.filter(changes));
    }
  }

  /** Changes to the safe level pass at once. Permissive changes wait for a sample that was taken after the stall. */
  #afterStall(reported: Levels<string>): Levels<string> {
    const all = { ...this.#unconfirmed, ...reported };
    const waits = ([signal, value]: [string, Bit]) => this.predatesStall && value !== factsOf(signal).safe;
    this.#unconfirmed = Object.fromEntries(entriesOf(all).filter(waits));
    return Object.fromEntries(entriesOf(all).filter((change) => !waits(change)));
  }

  /**
   * A first sample shows how the inputs stand, and not that they changed, so it is not debounced. Delaying some of its
   * inputs would look like a train arriving. If a device that is not vital starts with CLOSE_REQ on, the request is
   * ignored, because it could be very old.
   */
  #initialInputs(inputs: Levels<string>): Levels<string> {
    const { CLOSE_REQ, ...others } = inputs;
    return CLOSE_REQ && !this.vital ? others : inputs;
  }

  lost({ reason }: Failure): void {
    this.#reachable = false;
    this.#unconfirmed = undefined;
    for (const signal of this.signals) {
      this.debounce.forget(signal);
      this.edges.forget(signal);
    }
    this.events.reachable(false);
    this.#setProblem(reason);
    this.events.changed({});
  }

  alarm(id: string, text: string | null): void {
    this.events.alarm(id, text);
  }

  noted(note: DeviceNote): void {
    this.events.noted(note);
  }

  stuck(output: OutputName, level: Bit | null): void {
    this.events.stuck(output, level);
  }

  mayRaise(): boolean {
    return this.events.mayRaise();
  }

  #watch(): void {
    const left = this.#sampledAt + this.device.staleAfterMs - this.clock.now();
    if (!Number.isFinite(left)) return;
    this.#watchdog.set(Math.max(left, 0) + 0.001, () => {
      if (this.isFresh(this.clock.now())) this.#watch();
      else this.events.changed({});
    });
  }

  #setProblem(problem: string | null): void {
    if (problem === this.#problem) return;
    this.#problem = problem;
    this.events.health(problem);
  }
}
