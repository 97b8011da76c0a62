import { Pending } from '../../base/time/clock.js';
import type { PlantSettings } from './settings.js';
import type { Surroundings } from './surroundings.js';
import type { Train } from './train.js';

export interface Habits {
  reaction: number;
  closesAfter: number | 'dwell' | 'never';
  leavesAfter: PlantSettings['driver']['leavesAfter'];
  /** TB is a real switch. Leaving under it would drop ADC with the train still berthed. */
  waitsForTb: boolean;
  isMatched(): boolean;
}

/** How long a driver stands before calling the control centre for leave to move. Assumed. */
const PATIENCE_MS = 120_000;

/** The person in the cab. Each habit is "when this has been so for that long, do this". */
export class Driver {
  readonly #habits: { wanted(): boolean; after: number; act(): void; pending: Pending }[] = [];
  #openedByHand = false;

  constructor(
    private readonly world: Surroundings,
    private readonly train: Train,
    { reaction, closesAfter, leavesAfter, waitsForTb, isMatched }: Habits,
    private readonly buttons: Record<'transmit' | 'workDoors', (button: 'close' | 'reopen') => void>,
  ) {
    const habit = (after: number, wanted: () => boolean, act: () => void) =>
      this.#habits.push({ wanted, after, act, pending: new Pending(world.clock) });
    const { doors } = train;
    const standing = () => train.phase === 'standing';

    habit(
      reaction,
      () => train.needsBerthing && train.speedCode,
      () => train.berthByHand(),
    );
    if (train.settings.open === 'manual') {
      habit(
        reaction,
        () => standing() && train.doorCode && !this.#openedByHand,
        () => this.pressOpen(),
      );
    }
    if (typeof closesAfter === 'number') {
      habit(
        closesAfter,
        () => doors.standingOpen && !world.level('HDO'),
        () => this.press('close'),
      );
    }
    // In a matched close, automatic doors that have been reopened ask again with no driver.
    const asksAgain = () => closesAfter !== 'never' || (isMatched() && train.settings.close === 'auto');
    habit(
      reaction,
      () => asksAgain() && doors.standingOpen && !train.doorCode,
      () => this.press('close'),
    );
    if (closesAfter !== 'never') {
      habit(
        5 * reaction,
        () => doors.waitingForSwitch,
        () => doors.workSwitch(),
      );
    }
    if (leavesAfter === 'never') return;
    const mayLeave = () => standing() && doors.shut && train.speedCode && !(waitsForTb && world.level('TB'));
    habit(
      leavesAfter,
      () => mayLeave() && train.served,
      () => train.start(),
    );
    // No door code has come, and none will: the signal room counts this train as served.
    habit(
      PATIENCE_MS,
      () => mayLeave() && !train.needsBerthing,
      () => train.start(),
    );
    // The code is waiting for a TB or an ADC that the train cannot send from where it stands.
    habit(
      PATIENCE_MS,
      () => standing() && doors.shut && !train.berthed && !train.speedCode && world.level('PADC') && world.level('ZSR'),
      () => train.moveOnSight(),
    );
  }

  look(): void {
    if (!this.train.doorCode) this.#openedByHand = false;
    for (const { wanted, after, act, pending } of this.#habits) {
      if (!wanted()) pending.cancel();
      else if (!pending.waiting) pending.set(after, act);
    }
  }

  /** The open button works only under the door code. */
  pressOpen(): void {
    this.#openedByHand = this.train.doorCode;
    if (this.train.doorCode) this.train.openDoors();
  }

  press(button: 'close' | 'reopen'): void {
    this.world.emit({ kind: 'button', button });
    this.buttons.workDoors(button);
    this.buttons.transmit(button);
  }
}
