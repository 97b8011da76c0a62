import { after, type Go, go as goTo, statechart, whenStale } from './notation.js';

type Condition = 'steady' | 'flashing';
const go: Go<Condition> = goTo;

/** Rule 3. */
export const lamp = statechart<Condition>({
  id: 'lamp',
  description: 'Dwell lamp',
  initial: 'dark',
  states: {
    dark: { always: [go('steady', 'steady'), go('flashing', 'flashing')] },
    steady: { tags: 'DWELL_LAMP', always: go('dark', '!steady') },
    flashing: {
      tags: 'DLFR',
      initial: 'on',
      always: [whenStale('dark'), go('dark', '!flashing')],
      states: { on: { tags: 'DWELL_LAMP', ...after('0.5 s', 'off') }, off: after('0.5 s', 'on') },
    },
  },
});
