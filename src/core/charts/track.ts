import { after, type Go, go as goTo, statechart, whenStale } from './notation.js';

type Condition = 'vacant' | 'doorsProved';
const go: Go<Condition | 'berthed'> = goTo;

/** H3: a track circuit and a TWC link can both blink, so a train whose doors are not proved is slow to go. */
export const track = statechart<Condition>({
  id: 'track',
  description: 'Platform track',
  initial: 'clear',
  states: {
    clear: { tags: 'clear', always: go('occupied', '!vacant') },
    occupied: { tags: 'occupied', always: go('readsVacant', 'vacant') },
    readsVacant: {
      tags: 'occupied',
      ...after('2 s', 'clear'),
      always: [whenStale('occupied'), go('occupied', '!vacant'), go('clear', 'doorsProved')],
    },
  },
});

/** H4: TB, OCC or the inputs themselves may be lost for under 2 s without ending a dwell. */
export const berth = statechart<'berthed'>({
  id: 'berth',
  description: 'Berth',
  initial: 'lost',
  states: {
    lost: { tags: 'lost', always: go('berthed', 'berthed') },
    berthed: { always: [whenStale('interrupted'), go('interrupted', '!berthed')] },
    interrupted: { ...after('2 s', 'lost'), always: go('berthed', 'berthed') },
  },
});
