import { InputError } from '../../base/errors.js';
import { type Bit, entriesOf, type Levels } from '../../base/signals/names.js';
import type { Clock } from '../../base/time/clock.js';
import { formatDuration } from '../../base/time/duration.js';
import { until } from '../../base/time/until.js';
import type { Device, DeviceListener, DeviceNote, Failure } from '../../core/loop/device.js';
import type { ProbeContext } from '../../devices/device.js';
import { otherFailure } from '../../devices/failure.js';
import type { RigDevice } from '../rig/connections.js';

/** Every driver has reported its fault within this time. An Arduino takes the longest, because it must start up. */
const VERDICT_MS = 12_000;
/** A device that has failed gets this long to try again, since one timeout proves little. */
const SECOND_CHANCE_MS = 1200;
const MOST_ROUND_TRIPS = 1000;

/** A probe tells each driver that no train is berthed, so that a door link transmits nothing. */
const EMPTY_PLATFORM = { train: () => null, level: () => false };

/** Listens to one device, and keeps what it last said. */
export class Probe implements DeviceListener {
  device: Device | undefined;
  /** This is null while the device answers. */
  failure: Failure | null = otherFailure(`It gave no answer in ${formatDuration(VERDICT_MS)}.`);
  /** Why the device was last lost after it had been answering. */
  lastDrop: string | undefined;
  levels: Levels<string> = {};
  sampledAt = Number.NEGATIVE_INFINITY;
  samples = 0;
  /** Whether an output has read back at a different level from the one that was written. */
  misread = false;
  train: string | null = null;
  readonly roundTripsMs: number[] = [];
  readonly alarms = new Map<string, string>();
  onChange: ((signal: string, level: Bit) => void) | undefined;
  onHealth: (() => void) | undefined;
  #failedAt: number | undefined;

  constructor(
    readonly spec: RigDevice,
    private readonly clock: Clock,
  ) {}

  get problem(): string | undefined {
    return this.failure?.reason;
  }

  get isUp(): boolean {
    return this.failure === null;
  }

  get unsteady(): boolean {
    return this.lastDrop !== undefined || this.alarms.has('lost-replies');
  }

  /** Whether the device answers, or has failed and has had time to try again. */
  get isDecided(): boolean {
    if (this.isUp || !this.device) return true;
    return this.#failedAt !== undefined && this.clock.now() - this.#failedAt >= SECOND_CHANCE_MS;
  }

  sampled(changes: Levels<string>, at: number, roundTripMs?: number): void {
    const wasUp = this.isUp;
    this.failure = null;
    this.#failedAt = undefined;
    this.sampledAt = at;
    this.samples++;
    if (roundTripMs !== undefined && this.roundTripsMs.push(roundTripMs) > MOST_ROUND_TRIPS) this.roundTripsMs.shift();
    Object.assign(this.levels, changes);
    if (!wasUp) this.onHealth?.();
    else for (const [signal, level] of entriesOf(changes)) this.onChange?.(signal, level);
  }

  lost(failure: Failure): void {
    const isNews = failure.reason !== this.problem;
    if (this.isUp) this.lastDrop = failure.reason;
    this.#failedAt ??= this.clock.now();
    this.failure = failure;
    this.levels = {};
    if (isNews) this.onHealth?.();
  }

  alarm(id: string, text: string | null): void {
    if (text === null) this.alarms.delete(id);
    else this.alarms.set(id, text);
    this.misread ||= id === 'read-back' && text !== null;
  }

  noted(note: DeviceNote): void {
    if ('train' in note) this.train = note.train;
  }
}

/** Opens the devices with exactly the wires given, and closes them whatever `work` does. */
export async function withProbes<Result>(
  specs: readonly RigDevice[],
  context: ProbeContext,
  work: (probes: Probe[]) => Promise<Result>,
): Promise<Result> {
  const probes = specs.map((spec) => new Probe(spec, context.clock));
  for (const kind of new Set(specs.map((spec) => spec.kind))) {
    const ofKind = probes.filter(({ spec }) => spec.kind === kind);
    try {
      const wanted = ofKind.map(({ spec }) => spec);
      const devices = await kind.create(wanted, { ...context, platform: EMPTY_PLATFORM });
      for (const probe of ofKind) probe.device = devices.find(({ name }) => name === probe.spec.name);
    } catch (error) {
      // An InputError, such as a missing key, affects only this kind of device. The others can still be examined.
      if (!(error instanceof InputError)) throw error;
      for (const probe of ofKind)
        probe.failure = (kind.explainCreateError ?? otherFailure)(error.message.replace('\n  ', '. '));
    }
  }
  try {
    for (const probe of probes) probe.device?.open(probe);
    return await work(probes);
  } finally {
    await Promise.allSettled(probes.map(({ device }) => device?.close()));
  }
}

/** Waits until each device has answered or has failed. */
export async function waitUntilDecided(probes: readonly Probe[], context: ProbeContext): Promise<void> {
  const slowest = Math.max(0, ...probes.map(({ device }) => device?.staleAfterMs ?? 0).filter(Number.isFinite));
  await until(context, () => probes.every((probe) => probe.isDecided), VERDICT_MS + slowest);
}

/** Removes a device's outputs, because a driver turns off every output that it is given. */
export function inputsOnly(device: RigDevice): RigDevice {
  const wires = device.wires.filter(({ direction }) => direction === 'input');
  const spare = !wires.length && device.kind.spareInput?.(device.wires);
  return { ...device, wires: spare ? [{ ...spare, terminal: 'spare', debounceMs: 0 }] : wires };
}
