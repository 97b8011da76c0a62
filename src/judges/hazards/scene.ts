import type { Platform } from '../../base/platform/settings.js';
import { doorNumbers, type OutputName, type SignalName } from '../../base/signals/names.js';
import { all, any, no, Rack, type Term } from './relays.js';

/** What the monitors must know of a platform. */
export interface Watched extends Pick<Platform, 'doors' | 'doorOrders' | 'supervision'> {}

/** One rule of a hazard. */
export interface Check {
  text: string;
  /** The signals that a trace must have for the rule to be judged. The first is the output that the rule governs. */
  needs: readonly [OutputName, ...SignalName[]];
  broken: Term;
}

/** Makes a rule that is broken when all of the `broken` terms are true at once. */
export const check = (text: string, needs: Check['needs'], ...broken: Term[]): Check => ({
  text,
  needs,
  broken: all(...broken),
});

export type Scene = ReturnType<typeof sceneOf>;

/** Builds the conditions that several hazards share, such as `berthed`, and the rack that holds their relays. */
export function sceneOf({ doors: count, doorOrders, supervision }: Watched) {
  const rack = new Rack();
  const perDoor = doorOrders === 'per-door';
  const fresh = no('STALE');
  const berthed = all('TB', 'OCC');
  const vacant = no('TB', 'OCC');
  const doors = doorNumbers(count).map((number) => {
    const closed = `DOOR_CLOSED_${number}` as const;
    const obstructed = `DOOR_OBSTRUCTED_${number}` as const;
    const isolated = `DOOR_ISOLATED_${number}` as const;
    const openOrder: Term = perDoor ? `DOOR_OPEN_${number}` : 'PSD_OPEN';
    const closeOrder: Term = perDoor ? `DOOR_CLOSE_${number}` : 'PSD_CLOSE';
    const [open, obstacle] = [no(closed, isolated), all(obstructed, no(isolated))];
    return {
      number,
      closed,
      obstructed,
      isolated,
      openOrder,
      closeOrder,
      open,
      obstacle,
      wasClosed: rack.last(closed),
    };
  });
  const anyDoor = (test: (door: (typeof doors)[number]) => Term) => any(...doors.map(test));
  const psdsOpen = anyDoor(({ open }) => open);
  /** `served` means that the PSDs have opened for this train's dwell. `finished` means that the dwell is also over. */
  const served = rack.latch(all('ODR', berthed, psdsOpen), vacant);
  const finished = rack.latch(all(served, no('ODR'), any('ZSR', 'ATC')), vacant);
  // This feeds `mayBeClear`, which is lenient on purpose. The platform counts as clear whenever the rule could allow
  // it, so that a correct controller is never failed.
  const adcShown = rack.latch(all('ADC', no('ODR', vacant)), any('ODR', all('PSD_OPEN', berthed, no('ADC'))));
  const longVacant = rack.lasted(all(fresh, vacant), '2 s');
  return {
    rack,
    strict: supervision === 'strict',
    fresh,
    berthed,
    vacant,
    doors,
    anyDoor,
    psdsOpen,
    /** The doors in groups. Each group shares one open order and one close order. */
    drives: perDoor ? doors.map((door) => [door]) : [doors],
    inGap: all('GAP', no('GAP_BYPASS')),
    resetPressed: all('RESET', no(rack.last('RESET'))),
    finished,
    longVacant,
    mayBeClear: any(longVacant, all(vacant, adcShown)),
  };
}
