import { go, statechart, whenStale } from './notation.js';

/** Rule 3: the lamp that the driver sees is lit for the dwell, and flashes as the dwell is about to end. */
export const lamp = statechart<'lampSteady' | 'lampFlashing', 'DWELL_LAMP' | 'DLFR'>({
  id: 'lamp',
  description: 'Dwell lamp',
  initial: 'dark',
  states: {
    dark: { always: [go('steady', 'lampSteady'), go('flashing', 'lampFlashing')] },
    steady: { tags: 'DWELL_LAMP', always: go('dark', '!lampSteady') },
    flashing: {
      tags: 'DLFR',
      initial: 'on',
      always: [whenStale('dark'), go('dark', '!lampFlashing')],
      states: { on: { tags: 'DWELL_LAMP', after: { lampBlink: 'off' } }, off: { after: { lampBlink: 'on' } } },
    },
  },
});
