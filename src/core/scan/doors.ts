import type { Platform } from '../../base/platform/settings.js';
import { allOf, anyOf, not, type Source, type Wire } from './stage.js';

/** One door's inputs. Isolation takes a door out of the drives' reckoning only: it still counts for PADC and H1. */
export function doorWires(door: number) {
  const closed = `DOOR_CLOSED_${door}` as const;
  const obstructed = `DOOR_OBSTRUCTED_${door}` as const;
  const inService = not(`DOOR_ISOLATED_${door}`);
  return {
    door,
    closed,
    obstructed,
    inService,
    open: allOf(inService, not(closed)),
    obstacle: allOf(inService, obstructed),
  };
}
export type Door = ReturnType<typeof doorWires>;

export const anyDoor = <Each extends Door>(doors: readonly Each[], test: (door: Each) => Source): Wire =>
  anyOf(...doors.map(test));

/** The doors that share each pair of orders. */
export const groupsFor = <Each>(platform: Platform, doors: Each[]): Each[][] =>
  platform.doorOrders === 'per-door' ? doors.map((door) => [door]) : [doors];
