import { after, type Go, go as goTo, type StateConfig, statechart, whenStale } from './notation.js';

type Condition =
  | 'berthed'
  | 'OCC'
  | 'ADC'
  | 'dwell'
  | 'dwellBegan'
  | 'dwellEnded'
  | 'held'
  | 'request'
  | 'matched'
  | 'mayOpen'
  | 'inTheWay'
  | 'triesSpent'
  | 'REOPEN_REQ'
  | 'LOCAL'
  | 'LOCAL_OPEN'
  | 'LOCAL_CLOSE'
  | 'psdsShut';
const go: Go<Condition> = goTo;

const open: StateConfig = {
  id: 'open',
  tags: ['open', 'trainDoorsInUse'],
  type: 'parallel',
  states: {
    // Rules 4 and 12: they close as the dwell ends, or else when ADC comes.
    reason: {
      initial: 'reopened',
      states: {
        reopened: {
          always: [whenStale('#noOrder'), go('dwell', 'dwell'), go('#closed', 'ADC'), go('#closing', '!berthed')],
        },
        dwell: {
          always: [
            whenStale('#noOrder', '!dwell'),
            go('dwellOver', '!dwell', 'matched', 'berthed', '!ADC'),
            go('#closing', '!dwell'),
          ],
        },
        dwellOver: {
          always: [
            whenStale('reopened'),
            go('reopened', 'ADC'),
            go('reopened', '!berthed'),

            go('#matching', '#fullyOpen'),
          ],
        },
      },
    },
    // Rule 13: or when the request rises. One that was already high must fall first.
    button: {
      initial: 'pressed',
      states: {
        pressed: { always: go('released', '!request') },
        released: {
          always: [
            whenStale('pressed'),
            go('asked', 'request', '!held', 'matched'),
            go('#requested', 'request', '!held'),
            go('pressed', 'request'),
          ],
        },
        // Any later, the train may be closing by itself.
        asked: {
          ...after('1 s', 'pressed'),
          always: [
            whenStale('pressed'),
            go('pressed', 'REOPEN_REQ'),
            go('pressed', 'held'),
            go('pressed', 'dwellBegan'),
            go('#matching', '#fullyOpen'),
          ],
        },
      },
    },
    // Rule 22: a PSD that is not fully open would have less far to go, and so lock first.
    stroke: {
      initial: 'notTimed',
      states: {
        notTimed: { always: go('opening', 'matched', 'mayOpen') },
        opening: { ...after('psdStroke', 'fullyOpen'), always: [whenStale('notTimed'), go('notTimed', '!mayOpen')] },
        fullyOpen: { id: 'fullyOpen', always: [whenStale('notTimed'), go('notTimed', '!mayOpen')] },
      },
    },
  },
};

/** Rule 14: the PSDs are closing on trust that the train's doors follow. */
const closing: StateConfig = {
  id: 'closing',
  tags: ['close', 'holdShut'],
  initial: 'awaitingAdc',
  always: [whenStale('closed'), go('open', 'dwellBegan'), go('closed', 'ADC'), go('closed', '!OCC')],
  states: {
    awaitingAdc: {
      ...after('followTimeout', 'overdue'),
      initial: 'ordered',
      states: {
        // The driver can take back a request, but never the signal room's order.
        requested: { id: 'requested', always: [go('ordered', 'dwellEnded'), go('#open', 'REOPEN_REQ', 'berthed')] },
        ordered: {},
      },
    },
    overdue: { always: go('#open', 'berthed', '!ADC') },
  },
};

/** Rule 22: the platform closes both sets of doors, the slower first. Whatever reopens one set reopens both. */
const matching: StateConfig = {
  id: 'matching',
  tags: 'matching',
  initial: 'trainFirst',
  always: [
    go('closed', 'ADC'),
    go('closing', '!berthed'),
    go('open', 'REOPEN_REQ'),
    go('open', 'inTheWay'),
    go('open', 'triesSpent'),
  ],
  states: {
    trainFirst: {
      tags: ['open', 'trainDoorsInUse'],
      ...after('trainsHeadStart', 'psdsClosing'),
      always: [whenStale('#open'), go('#open', 'held')],
    },
    psdsClosing: { tags: ['close', 'holdShut'], ...after('followTimeout', '#open'), always: whenStale('#closed') },
  },
};

/** Rule 15: closed, and watching for a berthed train's doors to open again. */
const closed: StateConfig = {
  id: 'closed',
  tags: 'close',
  initial: 'noTrain',
  always: go('open', 'dwellBegan'),
  states: {
    noTrain: { always: go('train', 'berthed') },
    train: {
      tags: 'holdShut',
      initial: 'doorsShut',
      always: [whenStale('noTrain'), go('noTrain', '!berthed')],
      states: {
        doorsShut: { always: go('doorsOpen', '!ADC') },
        doorsOpen: { ...after('reopenConfirm', '#open'), always: go('doorsShut', 'ADC') },
      },
    },
  },
};

/** People may be boarding a train that we did not open to. The PSDs stay as found, unless all are shut (H2). */
const asFound: StateConfig = {
  tags: 'trainDoorsInUse',
  initial: 'psdsOpen',
  always: [whenStale('noOrder'), go('open', 'dwellBegan'), go('closed', 'ADC'), go('closed', '!berthed')],
  states: {
    psdsOpen: { always: go('psdsShut', 'psdsShut') },
    psdsShut: { ...after('reopenConfirm', '#open'), always: go('psdsOpen', '!psdsShut') },
  },
};

/** Staff have the doors. They too can open them only to a berthed train. */
const local: StateConfig = {
  tags: ['local', 'trainDoorsInUse'],
  initial: 'stopped',
  always: [whenStale('automatic'), go('automatic', '!LOCAL')],
  states: {
    stopped: { always: [go('open', 'LOCAL_OPEN', 'berthed'), go('close', 'LOCAL_CLOSE', '!LOCAL_OPEN')] },
    open: { tags: 'open', always: [go('stopped', '!berthed'), go('close', 'LOCAL_CLOSE', '!LOCAL_OPEN')] },
    close: { tags: 'close', always: go('stopped', 'LOCAL_OPEN') },
  },
};

export const psdUnit = statechart<Condition>({
  id: 'psd',
  description: 'PSD control unit',
  initial: 'automatic',
  states: {
    automatic: {
      initial: 'noOrder',
      always: go('local', 'LOCAL'),
      states: {
        noOrder: { id: 'noOrder', always: [go('open', 'dwell'), go('asFound', 'berthed', '!ADC'), go('closed')] },
        asFound,
        open,
        matching,
        closing,
        closed,
      },
    },
    local,
  },
});
