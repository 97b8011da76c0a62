import type { PlantContext } from './context.js';
import { Leaf } from './leaf.js';

const RETRIES = 3;

/** A train's doors. Obstructed, they reopen and close again three times, then wait for the driver's switch. */
export class TrainDoors {
  readonly #leaf: Leaf;
  #retries = 0;
  #retrying = false;
  #waitingForSwitch = false;

  constructor(
    private readonly world: PlantContext,
    strokeMs: number,
    private readonly changed: () => void,
  ) {
    this.#leaf = new Leaf(world.clock, strokeMs, {
      setOff: (from, to, ms) => world.emit({ kind: 'leaves', doors: 'train', from, to, ms }),
      changed: () => this.#react(),
    });
  }

  get shut(): boolean {
    return this.#leaf.shut;
  }

  /** True if the doors are fully open, and are not about to close by themselves. */
  get standingOpen(): boolean {
    return this.#leaf.fullyOpen && !this.#retrying && !this.#waitingForSwitch;
  }

  /** True if an obstacle has made the doors reopen. */
  get backedOff(): boolean {
    return this.#retrying || this.#waitingForSwitch;
  }

  get waitingForSwitch(): boolean {
    return this.#waitingForSwitch;
  }

  get state(): 'shut' | 'open' | 'moving' | 'waiting' {
    if (this.#waitingForSwitch) return 'waiting';
    if (this.shut) return 'shut';
    return this.standingOpen ? 'open' : 'moving';
  }

  open(): void {
    this.#retrying = false;
    this.#leaf.drive('open');
  }

  close(): void {
    if (this.#waitingForSwitch || this.#retrying || this.#leaf.order === 'close') return;
    this.#retries = 0;
    this.#leaf.drive('close');
  }

  workSwitch(): void {
    this.#waitingForSwitch = false;
    this.close();
  }

  obstruct(times: number): void {
    this.#leaf.obstruct(times);
  }

  #react(): void {
    if (this.#leaf.obstructed) {
      this.#retrying = this.#retries++ < RETRIES;
      this.#waitingForSwitch = !this.#retrying;
      const text = this.#retrying
        ? `A train door is obstructed: try ${this.#retries} of ${RETRIES}`
        : "A train door is still obstructed, and waits for the driver's switch";
      this.world.emit({ kind: 'note', text });
      this.#leaf.drive('open');
    } else if (this.#retrying && this.#leaf.fullyOpen) {
      this.#retrying = false;
      this.#leaf.drive('close');
    } else this.changed();
  }
}
