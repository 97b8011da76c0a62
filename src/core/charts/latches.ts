// The two alarms that withhold the code on every rig until staff have looked, even under OVERRIDE.

import { go, statechart, untilReset, whenStale } from './notation.js';

type GapCondition = 'inGap' | 'OCC' | 'psdsShut' | 'obstacleAtLockedDoor' | 'psdsStandOpen' | 'RESET';

/**
 * Rule 17 and H1: someone may be shut in the gap. Stale inputs, the train leaving and isolating a door do not
 * end it.
 */
export const gapLatch = statechart<GapCondition, 'latched'>({
  id: 'gap',
  description: 'Gap latch',
  initial: 'clear',
  states: {
    clear: { id: 'clear', always: [go('latched', 'inGap', 'OCC', 'psdsShut'), go('latched', 'obstacleAtLockedDoor')] },
    latched: {
      tags: 'latched',
      type: 'parallel',
      states: {
        reset: untilReset('#clear', '!inGap'),
        psds: {
          initial: 'notAllOpen',
          states: {
            notAllOpen: { always: go('allOpen', 'psdsStandOpen') },
            allOpen: {
              after: { escapeTime: '#clear' },
              always: [whenStale('notAllOpen'), go('notAllOpen', '!psdsStandOpen')],
            },
          },
        },
      },
    },
  },
});

/** H5: after an evacuation people may be on the track. */
export const evacuation = statechart<'EVACUATE' | 'RESET', 'evacuating' | 'latched'>({
  id: 'evacuation',
  description: 'Evacuation',
  initial: 'normal',
  states: {
    normal: { id: 'normal', always: go('evacuating', 'EVACUATE') },
    evacuating: { tags: ['evacuating', 'latched'], always: go('trackNotInspected', '!EVACUATE') },
    trackNotInspected: { tags: 'latched', always: go('evacuating', 'EVACUATE'), ...untilReset('#normal') },
  },
});
