import { type DrivenName, entriesOf, type Levels } from '../../../base/signals/names.js';
import type { Clock } from '../../../base/time/clock.js';
import { formatMs } from '../../../base/time/duration.js';
import { until } from '../../../base/time/until.js';
import type { Device } from '../../../core/loop/device.js';
import { Outlet, OutputWriter } from '../../../core/loop/output-writer.js';
import type { DeviceContext } from '../../../devices/device.js';
import type { Rig } from '../../rig/rig.js';
import type { TheirController } from './controller.js';
import { Terminals } from './terminals.js';

/**
 * The least allowance for a write, and again for a read. It covers our own relays' movement, even on an instant device.
 */
const LEAST_MS = 25;
const TIMING_MS = 1000;

interface OwnDevice {
  device: Device;
  /** This is null while the device answers. */
  problem: string | null;
  sampledAt: number;
  writingSince: number | undefined;
}

/** Our own I/O, with its outputs on the controller's inputs and its inputs on the controller's relays. */
export class WiredTerminals extends Terminals {
  whyNoOutputs: string | undefined =
    "none of the controller's relays has been seen up. Check that it runs, and the wiring";
  readonly #writer = new OutputWriter(() => true);
  readonly #devices: OwnDevice[] = [];
  readonly #reactionMs: number;
  /** The slowest write, the longest wait for a sample, and the first fault since `watchBench` was last called. */
  #worst = { writeMs: 0, readMs: 0, fault: undefined as string | undefined };

  static async open(rig: Rig, controller: TheirController, context: Omit<DeviceContext, 'platform' | 'folder'>) {
    const terminals = new WiredTerminals(controller, context.clock);
    const platform = { train: () => null, level: () => false };
    for (const kind of new Set(rig.devices.map((device) => device.kind))) {
      const specs = rig.devices.filter((device) => device.kind === kind);
      for (const device of await kind.create(specs, { ...context, platform, folder: rig.folder })) {
        terminals.#attach(
          device,
          specs.find(({ name }) => name === device.name)?.wires.map(({ signal }) => signal) ?? [],
        );
      }
    }
    return terminals;
  }

  private constructor(
    controller: TheirController,
    private readonly clock: Clock,
  ) {
    super(controller);
    this.#reactionMs = controller.reactionMs;
  }

  get whyUnavailable(): string | undefined {
    const now = this.clock.now();
    const lost = this.#devices.find(
      ({ device, problem, sampledAt }) => problem || now - sampledAt > device.staleAfterMs,
    );
    return (
      lost &&
      `our own I/O is lost, so nothing can be said of the controller. ${lost.device.name}: ${lost.problem ?? 'it does not answer'}`
    );
  }

  /**
   * Waits for our devices, and measures how long they take to write `levels` and to read. Twice the slowest times are
   * then added to the reaction time that the controller is allowed.
   */
  async settle(levels: Levels<string>, waitMs: number, abort: AbortSignal): Promise<void> {
    const patience = { clock: this.clock, abort };
    if (!(await until(patience, () => !this.whyUnavailable, waitMs))) return;
    this.watchBench();
    this.show(levels);
    await until(patience, () => false, TIMING_MS);
    // The times are doubled because a write may have to wait for a scan, and for another write.
    const { writeMs, readMs } = this.#worst;
    this.allowanceMs = Math.ceil(Math.max(LEAST_MS, 2 * writeMs) + Math.max(LEAST_MS, 2 * readMs));
    await until(patience, () => !this.whyNoOutputs || !!this.whyUnavailable, waitMs);
  }

  override watchBench() {
    const worst = { writeMs: 0, readMs: 0, fault: this.whyUnavailable };
    this.#worst = worst;
    return (verdict: 'PASS' | 'FAIL') => {
      for (const own of this.#devices) this.#recordDelays(own);
      const slowMs = Math.max(worst.writeMs, worst.readMs);
      const slow = `our own I/O took ${formatMs(slowMs)}, where ${formatMs(this.allowanceMs)} is allowed`;
      if (verdict === 'FAIL' && slowMs > this.allowanceMs)
        worst.fault ??= this.whyUnavailable ?? `${slow}, so the fault may be ours`;

      if (worst.readMs > this.allowanceMs + this.#reactionMs)
        return worst.fault ?? this.whyUnavailable ?? `${slow}, so a breach could have gone unseen`;
      return worst.fault ?? this.whyUnavailable;
    };
  }

  /** Turns our relays off. The controller then sees open doors and a blocked line. */
  async close(): Promise<void> {
    await Promise.allSettled(this.#devices.map(({ device }) => device.close()));
  }

  protected put(inputs: Levels<string>): void {
    this.#writer.want(inputs as Levels<DrivenName>);
  }

  #recordDelays({ sampledAt, writingSince }: OwnDevice): void {
    const [now, worst] = [this.clock.now(), this.#worst];
    worst.readMs = Math.max(worst.readMs, now - sampledAt);
    worst.writeMs = Math.max(worst.writeMs, now - (writingSince ?? now));
  }

  #attach(device: Device, signals: string[]): void {
    const own: OwnDevice = {
      device,
      problem: 'it has not answered yet',
      sampledAt: Number.NEGATIVE_INFINITY,
      writingSince: undefined,
    };
    const write: Device['write'] = (changes, done) => {
      own.writingSince = this.clock.now();
      device.write(changes, () => {
        this.#recordDelays(own);
        own.writingSince = undefined;
        done();
      });
    };
    const outlet = new Outlet({ write }, false, new Set(signals), () => {});
    this.#writer.add(outlet);
    this.#devices.push(own);
    device.open({
      sampled: (changes, at) => {
        const wasLost = own.problem !== null;
        if (!wasLost) this.#recordDelays(own);
        Object.assign(own, { problem: null, sampledAt: at });
        if (entriesOf(changes).some(([, level]) => level)) this.whyNoOutputs = undefined;
        this.take(changes);
        if (!wasLost) return;
        this.#writer.setReachable(outlet, true);
        this.#writer.want({});
      },
      lost: ({ reason }) => {
        own.problem = reason;
        this.#worst.fault ??= this.whyUnavailable;
        this.#writer.setReachable(outlet, false);
      },
      alarm: (id, text) => {
        if (id === 'read-back' && text) this.#worst.fault ??= `our own relays did not hold. ${device.name}: ${text}`;
      },
      noted: () => {},
    });
  }
}
