// What the speed code remembers: whether it has been released since the last dwell, and whether it waits for ADC.

import { go, type StateConfig, statechart, whenStale } from './notation.js';

type Condition =
  | 'berthed'
  | 'TB'
  | 'ADC'
  | 'LAT'
  | 'stopping'
  | 'dwellBegan'
  | 'uncounted'
  | 'platformClear'
  | 'trainDoorsInUse'
  | 'platformProved';
type Tag = 'released' | 'watchesAdc' | 'adcAwaited' | 'adcOwed' | 'adcLeftOver' | 'delaying';
type State = StateConfig<Condition, Tag>;

const mayLeave = ['platformProved', 'ADC', 'LAT', '!uncounted'] as const;

/** Rules 6 and 19: when the code may come back after a dwell. ATC's equation takes it away without waiting for this. */
const code: State = {
  initial: 'released',
  states: {
    released: {
      id: 'released',
      tags: 'released',
      initial: 'noTrain',
      always: [go('withheld', 'stopping'), go('withheld', '#awaited', 'trainDoorsInUse', 'berthed', '!ADC')],
      states: {
        noTrain: {},
        // A leaving train's ADC counts for as long as it sends TB, even if the track circuit loses the train.
        leaving: { id: 'leaving', tags: 'watchesAdc', always: go('noTrain', '!TB') },
      },
    },
    withheld: {
      tags: 'adcOwed',
      initial: 'trainDoorsNotOpened',
      always: go('trainGone', 'platformClear', '!stopping'),
      states: {
        // Without TB, an ADC left over from the arrival says nothing of the doors.
        trainDoorsNotOpened: {
          tags: 'adcLeftOver',
          always: [go('trainDoorsOpened', '!ADC'), go('delaying', 'berthed', ...mayLeave)],
        },
        trainDoorsOpened: { always: [go('trainDoorsNotOpened', 'dwellBegan', 'ADC'), go('delaying', ...mayLeave)] },
        delaying: {
          tags: 'delaying',
          after: { signalRoomDelay: '#leaving' },
          always: [
            whenStale('trainDoorsOpened'),
            go('trainDoorsOpened', '!platformProved'),
            go('trainDoorsOpened', '!ADC'),
            go('trainDoorsOpened', '!LAT'),
          ],
        },
      },
    },
    trainGone: {
      initial: 'waiting',
      always: go('withheld', 'stopping', '!platformClear'),
      states: {
        waiting: { always: go('delaying', 'platformProved') },
        delaying: {
          tags: 'delaying',
          after: { signalRoomDelay: '#leaving' },
          always: [whenStale('waiting'), go('waiting', '!platformProved')],
        },
      },
    },
  },
};

/** H3: a wait for ADC goes on when TB is lost, unless the train had its code and is simply leaving the TWC loop. */
const adc: State = {
  initial: 'notAwaited',
  states: {
    notAwaited: {
      always: [go('awaited', 'berthed', '!ADC'), go('codeSent', 'berthed', '#released', 'platformProved')],
    },
    codeSent: {
      always: [
        whenStale('notAwaited'),
        go('notAwaited', '!berthed'),
        go('notAwaited', '!platformProved'),
        go('justFallen', '!ADC'),
      ],
    },
    justFallen: {
      tags: 'adcAwaited',
      after: { reopenConfirm: 'awaited' },
      always: [
        whenStale('awaited'),
        go('notAwaited', 'ADC'),
        go('notAwaited', '!TB'),
        go('awaited', '!platformProved'),
      ],
    },
    awaited: {
      id: 'awaited',
      tags: ['adcAwaited', 'adcOwed'],
      always: [go('notAwaited', 'ADC'), go('notAwaited', '!berthed', 'platformClear')],
    },
  },
};

export const speedCode = statechart<Condition, Tag>({
  id: 'code',
  description: 'Speed code',
  type: 'parallel',
  states: { code, adc },
});
