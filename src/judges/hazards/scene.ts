import type { Platform } from '../../base/platform/settings.js';
import { doorNumbers, type OutputName, type SignalName } from '../../base/signals/names.js';
import { all, any, no, Rack, type Term } from './relays.js';

/** What the monitors must know of a platform. */
export interface Watched extends Pick<Platform, 'doors' | 'doorOrders' | 'supervision'> {}

/** One thing that must hold. */
export interface Check {
  text: string;
  /** It cannot be judged without these. The first is the output that it governs. */
  needs: readonly [OutputName, ...SignalName[]];
  broken: Term;
}

export const check = (text: string, needs: Check['needs'], ...broken: Term[]): Check => ({
  text,
  needs,
  broken: all(...broken),
});

export type Scene = ReturnType<typeof sceneOf>;

/** The words that several hazards use. */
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
  /** The doors have opened for this train's dwell, and that dwell is over. */
  const served = rack.latch(all('ODR', berthed, psdsOpen), vacant);
  const finished = rack.latch(all(served, no('ODR'), any('ZSR', 'ATC')), vacant);
  // Generous on purpose: the platform is taken as clear whenever the rule could allow it.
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
    /** The doors that share each pair of orders. */
    drives: perDoor ? doors.map((door) => [door]) : [doors],
    inGap: all('GAP', no('GAP_BYPASS')),
    resetPressed: all('RESET', no(rack.last('RESET'))),
    finished,
    longVacant,
    mayBeClear: any(longVacant, all(vacant, adcShown)),
  };
}
