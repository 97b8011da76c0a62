import { doorNumbers } from '../../base/signals/names.js';
import { Pending } from '../../base/time/clock.js';
import type { TraceEvent } from '../../base/trace/records.js';
import type { PlantContext } from './context.js';
import { Leaf } from './leaf.js';
import type { PlantSettings } from './settings.js';

/** The assumed time for which a leaf still reports an obstacle as it backs off, so that a trace shows the obstacle. */
const EASING_MS = 200;

type Movement = Extract<TraceEvent, { kind: 'leaves' }> & { doors: number[] };

/** The platform's door leaves, following the controller's orders. */
export class ScreenDoors {
  readonly #doors;
  readonly #forcedOpen = new Set<number>();
  /** Leaves that start the same movement together share one trace record. */
  #movements: Movement[] = [];
  readonly #report: Pending;

  constructor(
    private readonly world: PlantContext,
    count: number,
    perDoor: boolean,
    { stroke, spread }: PlantSettings['psd'],
  ) {
    this.#report = new Pending(world.clock);
    this.#doors = doorNumbers(count).map((number) => {
      const closed = `DOOR_CLOSED_${number}` as const;
      const obstructed = `DOOR_OBSTRUCTED_${number}` as const;
      const easing = new Pending(world.clock);
      let wasObstructed = false;
      const leaf: Leaf = new Leaf(world.clock, stroke + (spread * number) / count, {
        setOff: (from, to, ms) => this.#setOff(number, from, to, ms),
        changed: () => {
          world.give(closed, leaf.shut);
          if (leaf.obstructed || leaf.order === 'close') {
            easing.cancel();
            world.give(obstructed, leaf.obstructed);
          } else if (wasObstructed) easing.set(EASING_MS, () => world.give(obstructed, false));
          wasObstructed = leaf.obstructed;
        },
      });
      world.give(closed, true);
      return {
        number,
        leaf,
        isolated: `DOOR_ISOLATED_${number}` as const,
        open: perDoor ? (`DOOR_OPEN_${number}` as const) : ('PSD_OPEN' as const),
        close: perDoor ? (`DOOR_CLOSE_${number}` as const) : ('PSD_CLOSE' as const),
      };
    });
  }

  obey(): void {
    const { level } = this.world;
    for (const { number, leaf, isolated, open, close } of this.#doors) {
      if (this.#forcedOpen.has(number)) leaf.drive('open');
      else if (level(isolated) || level(open) === level(close)) leaf.drive('stop');
      else leaf.drive(level(open) ? 'open' : 'close');
    }
  }

  obstruct(door: number, times: number): void {
    this.#doors[door - 1]?.leaf.obstruct(times);
  }

  /** Opens a leaf as its emergency release would, which frees the leaf from its drive. */
  forceOpen(door: number, forced: boolean): void {
    if (forced) this.#forcedOpen.add(door);
    else this.#forcedOpen.delete(door);
    this.obey();
  }

  #setOff(door: number, from: number, to: number, ms: number): void {
    const last = this.#movements.at(-1);
    // The comparison is loose, because in real time the leaves get their orders a few microseconds apart.
    if (last && Math.abs(last.to - to) < 0.01 && Math.abs(last.ms - ms) < 2 && !last.doors.includes(door)) {
      last.doors.push(door);
    } else this.#movements.push({ kind: 'leaves', doors: [door], from, to, ms });
    if (this.#report.waiting) return;
    this.#report.set(0, () => {
      for (const movement of this.#movements.splice(0)) this.world.emit(movement);
    });
  }
}
