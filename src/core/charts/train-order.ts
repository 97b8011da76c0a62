// Rule 22: in a matched close, the platform orders the train's doors closed.

import { go, type StateConfig, statechart, whenStale } from './notation.js';

type Condition = 'matchedTrain' | 'matching' | 'matchBroken' | 'psdsStillClosing';
type Tag = 'TRAIN_CLOSE' | 'spent';
type State = StateConfig<Condition, Tag>;

/**
 * The order stands until both sets of doors are shut. PSDs that reopen at the last moment then reopen the
 * train's too.
 */
const order: State = {
  initial: 'none',
  states: {
    none: { always: go('psdsFirst', 'matching') },
    psdsFirst: { after: { psdsHeadStart: 'close' }, always: go('none', '!matching') },
    close: { tags: 'TRAIN_CLOSE', always: [whenStale('none'), go('none', '!matching', '!psdsStillClosing')] },
  },
};

/** After three reopenings the train closes by itself, so that each set's own tries can find the door that is jammed. */
const tries: State = {
  initial: 'noTrain',
  states: {
    noTrain: { always: go('train', 'matchedTrain') },
    train: {
      initial: 'first',
      always: go('noTrain', '!matchedTrain'),
      states: {
        first: { always: go('reopenedOnce', 'matchBroken') },
        reopenedOnce: { always: go('second', 'matching') },
        second: { always: go('reopenedTwice', 'matchBroken') },
        reopenedTwice: { always: go('third', 'matching') },
        third: { always: go('spent', 'matchBroken') },
        spent: { tags: 'spent' },
      },
    },
  },
};

export const trainOrder = statechart<Condition, Tag>({
  id: 'train',
  description: 'Order to the train',
  type: 'parallel',
  states: { order, tries },
});
