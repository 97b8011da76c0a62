// Whether a train is at the platform. A track circuit and a TWC link can both blink, so neither is believed at once.

import { go, statechart, whenStale } from './notation.js';

/**
 * H3: the platform clears at once behind a train whose doors were proved shut. Otherwise it waits, in case of a
 * blink.
 */
export const track = statechart<'vacant' | 'doorsProved', 'clear' | 'occupied'>({
  id: 'track',
  description: 'Platform track',
  initial: 'clear',
  states: {
    clear: { tags: 'clear', always: go('occupied', '!vacant') },
    occupied: { tags: 'occupied', always: go('readsVacant', 'vacant') },
    readsVacant: {
      tags: 'occupied',
      after: { vacantConfirm: 'clear' },
      always: [whenStale('occupied'), go('occupied', '!vacant'), go('clear', 'doorsProved')],
    },
  },
});

/** H4: TB, OCC or the inputs themselves may be lost for under 2 s without ending a dwell. */
export const berth = statechart<'berthed', 'lost'>({
  id: 'berth',
  description: 'Berth',
  initial: 'lost',
  states: {
    lost: { tags: 'lost', always: go('berthed', 'berthed') },
    berthed: { always: [whenStale('interrupted'), go('interrupted', '!berthed')] },
    interrupted: { after: { lossLimit: 'lost' }, always: go('berthed', 'berthed') },
  },
});
