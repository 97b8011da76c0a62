import { Pending } from '../../base/time/clock.js';
import type { PlantContext } from './context.js';
import type { PlantSettings } from './settings.js';
import type { Train } from './train.js';

export interface Habits {
  reaction: number;
  closesAfter: number | 'dwell' | 'never';
  leavesAfter: PlantSettings['driver']['leavesAfter'];
  /**
   * True if TB is a real switch. The driver then waits for it to turn off, because leaving earlier would drop ADC while
   * the train still shows as berthed.
   */
  waitsForTb: boolean;
  isMatched(): boolean;
}

/** The assumed time that a driver waits before asking the control centre for permission to move. */
const CALL_CENTRE_AFTER_MS = 120_000;

/** The simulated train driver. Each habit is an action that the driver takes once its condition has held for a time. */
export class Driver {
  readonly #habits: { wanted(): boolean; after: number; act(): void; pending: Pending }[] = [];
  #openedByHand = false;

  constructor(
    private readonly world: PlantContext,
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
    // The driver leaves in the end if no door code comes. None will, when the signal room counts this train as served.
    habit(
      CALL_CENTRE_AFTER_MS,
      () => mayLeave() && !train.needsBerthing,
      () => train.start(),
    );
    // The driver moves on sight in the end if the speed code is waiting for a TB or an ADC that the train cannot send
    // from where it stands.
    habit(
      CALL_CENTRE_AFTER_MS,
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

  /** The open button works only while the train is receiving the door code. */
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
