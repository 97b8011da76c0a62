import { type Clock, Pending } from '../../base/time/clock.js';
import type { TraceRecord } from '../../base/trace/records.js';
import { SwitchOwners } from '../../core/loop/operator.js';
import type { RemoteBench } from '../sidecar/serve.js';
import { CENTRE } from './protocol.js';

/** How long the hold lasts without the broker. This is longer than a broker's restart, and is about one dwell. */
const LAPSE_MS = 30_000;
const ALARM = 'centre:hold';

/**
 * Ends the centre's hold when the centre can no longer be reached to release it. It also stops the centre from changing
 * a hold that was set at the platform.
 */
export class CentreHold {
  readonly #owners = new SwitchOwners();
  readonly #lapse: Pending;
  #reachable = false;
  #lapsed = false;

  constructor(
    private readonly bench: RemoteBench,
    clock: Clock,
  ) {
    this.#lapse = new Pending(clock);
  }

  /** Why the centre may not change the hold now, or undefined if it may. */
  get whyRefused(): string | undefined {
    const owner = this.#owners.get('hold');
    return owner && owner !== CENTRE ? `the doors are held from the ${owner}, and must be released there` : undefined;
  }

  see(record: TraceRecord): void {
    this.#owners.see(record);
    if (record.kind === 'control') this.#review();
  }

  setReachable(reachable: boolean): void {
    this.#reachable = reachable;
    if (reachable && this.#lapsed) {
      this.#lapsed = false;
      this.bench.alarm(ALARM, null);
    }
    this.#review();
  }

  #review(): void {
    const stranded = !this.#reachable && !this.#lapsed && this.#owners.get('hold') === CENTRE;
    if (stranded === this.#lapse.waiting) return;
    if (!stranded) {
      this.#lapse.cancel();
      this.bench.alarm(ALARM, null);
      return;
    }
    const limit = `${LAPSE_MS / 1000} s`;
    this.bench.alarm(ALARM, `The control centre holds the doors but cannot be reached. Its hold ends after ${limit}`);
    this.#lapse.set(LAPSE_MS, () => {
      this.#lapsed = true;
      this.bench.alarm(ALARM, `The control centre's hold was ended, after ${limit} without the broker`);
      void this.#release();
    });
  }

  /** A loop that has hung refuses the release, but may recover. In that case the timer starts again. */
  async #release(): Promise<void> {
    await this.bench.operate({ action: 'hold', on: false }, `${CENTRE}, on losing the broker`);
    if (this.#owners.get('hold') !== CENTRE) return;
    this.#lapsed = false;
    this.#review();
  }
}
