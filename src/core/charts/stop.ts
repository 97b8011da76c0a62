// The whole stop in one chart. It drives no output. It follows the other charts, so that a page or a log can say where
// a stop is. It steps on when the next step's condition holds, and steps back when its own no longer does.

import { go, statechart } from './notation.js';

type Condition =
  | 'berthed'
  | 'doorsOpened'
  | 'closeBegun'
  | 'trainShut'
  | 'psdsToldToShut'
  | 'psdsProved'
  | 'ATC'
  | 'trainLeaving'
  | 'platformClear';

/** The tag marks the steps that make up close-to-ATC. */
export const stop = statechart<Condition, 'closeToAtc'>({
  id: 'stop',
  description: 'The stop',
  initial: 'atRest',
  states: {
    atRest: { always: go('atPlatform', 'berthed') },
    atPlatform: {
      initial: 'berthed',
      always: go('leaving', 'trainLeaving'),
      states: {
        berthed: { always: go('doorsOpen', 'doorsOpened') },
        doorsOpen: { always: [go('trainClosing', 'closeBegun'), go('berthed', '!doorsOpened')] },
        trainClosing: { always: [go('ADC', 'trainShut'), go('doorsOpen', '!closeBegun')] },
        ADC: { tags: 'closeToAtc', always: [go('psdsClosing', 'psdsToldToShut'), go('trainClosing', '!trainShut')] },
        psdsClosing: { tags: 'closeToAtc', always: [go('PADC', 'psdsProved'), go('ADC', '!psdsToldToShut')] },
        PADC: { tags: 'closeToAtc', always: [go('code', 'ATC'), go('psdsClosing', '!psdsProved')] },
        code: { always: go('PADC', '!ATC') },
      },
    },
    leaving: { always: [go('atRest', 'platformClear'), go('atPlatform', 'berthed')] },
  },
});
