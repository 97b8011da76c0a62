import { after, type Go, go as goTo, type StateConfig, statechart, whenStale } from './notation.js';

type Condition = 'berthed' | 'matching' | 'struck' | 'psdsClosing';
const go: Go<Condition> = goTo;

/** It stands until both sets are shut, so that PSDs which reopen at the last moment still take the train's doors with them. */
const order: StateConfig = {
  initial: 'none',
  states: {
    none: { always: go('psdsFirst', 'matching') },
    psdsFirst: { ...after('psdsHeadStart', 'close'), always: go('none', '!matching') },
    close: { tags: 'TRAIN_CLOSE', always: [whenStale('none'), go('none', '!matching', '!psdsClosing')] },
  },
};

/** After three reopenings the train closes by itself, so that each set's own tries can find the door that is jammed. */
const tries: StateConfig = {
  initial: 'noTrain',
  states: {
    noTrain: { always: go('train', 'berthed') },
    train: {
      initial: 'first',
      always: go('noTrain', '!berthed'),
      states: {
        first: { always: go('struckOnce', 'struck') },
        struckOnce: { always: go('second', 'matching') },
        second: { always: go('struckTwice', 'struck') },
        struckTwice: { always: go('third', 'matching') },
        third: { always: go('spent', 'struck') },
        spent: { tags: 'spent' },
      },
    },
  },
};

/** Rule 22: the platform's order to the train's doors. */
export const trainOrder = statechart<Condition>({
  id: 'train',
  description: 'Order to the train',
  type: 'parallel',
  states: { order, tries },
});
