import { after, type Go, go as goTo, latchedUntilReset, statechart, whenStale } from './notation.js';

type GapCondition = 'gap' | 'OCC' | 'psdsShut' | 'obstacleAtLockedDoor' | 'psdsStandOpen' | 'RESET';
const go: Go<GapCondition | 'EVACUATE'> = goTo;

/** Rule 17 and H1. The latch outlasts stale inputs and the train, and no door's isolation reaches it. */
export const gapLatch = statechart<GapCondition>({
  id: 'gap',
  description: 'Gap latch',
  initial: 'clear',
  states: {
    clear: { id: 'clear', always: [go('latched', 'gap', 'OCC', 'psdsShut'), go('latched', 'obstacleAtLockedDoor')] },
    latched: {
      tags: 'latched',
      type: 'parallel',
      states: {
        reset: latchedUntilReset('#clear', '!gap'),
        psds: {
          initial: 'notAllOpen',
          states: {
            notAllOpen: { always: go('allOpen', 'psdsStandOpen') },
            allOpen: {
              ...after('2 s', '#clear'),
              always: [whenStale('notAllOpen'), go('notAllOpen', '!psdsStandOpen')],
            },
          },
        },
      },
    },
  },
});

/** H5: after an evacuation people may be on the track. */
export const evacuation = statechart<'EVACUATE' | 'RESET'>({
  id: 'evacuation',
  description: 'Evacuation',
  initial: 'normal',
  states: {
    normal: { id: 'normal', always: go('evacuating', 'EVACUATE') },
    evacuating: { tags: ['evacuating', 'latched'], always: go('trackNotInspected', '!EVACUATE') },
    trackNotInspected: { tags: 'latched', always: go('evacuating', 'EVACUATE'), ...latchedUntilReset('#normal') },
  },
});
