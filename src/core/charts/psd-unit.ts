// The PSD control unit: it decides whether the platform's doors should be open or closed. The drives carry that out.

import { go, type StateConfig, statechart, whenStale } from './notation.js';

type Condition =
  | 'berthed'
  | 'OCC'
  | 'ADC'
  | 'dwell'
  | 'dwellBegan'
  | 'dwellEnded'
  | 'dwellHeld'
  | 'closeRequested'
  | 'matched'
  | 'mayOpen'
  | 'doorwayBlocked'
  | 'reopeningsSpent'
  | 'REOPEN_REQ'
  | 'LOCAL'
  | 'LOCAL_OPEN'
  | 'LOCAL_CLOSE'
  | 'psdsShut';
type Tag = 'open' | 'close' | 'holdShut' | 'matching' | 'local' | 'trainDoorsInUse';
type State = StateConfig<Condition, Tag>;

const open: State = {
  id: 'open',
  tags: ['open', 'trainDoorsInUse'],
  type: 'parallel',
  states: {
    // Rules 4 and 12: the PSDs close as the dwell ends. If they were reopened after it, they close when ADC comes.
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
    // Rule 13: they also close when the driver's request rises. A request that was already at 1 must fall first.
    button: {
      initial: 'pressed',
      states: {
        pressed: { always: go('released', '!closeRequested') },
        released: {
          always: [
            whenStale('pressed'),
            go('asked', 'closeRequested', '!dwellHeld', 'matched'),
            go('#requested', 'closeRequested', '!dwellHeld'),
            go('pressed', 'closeRequested'),
          ],
        },
        // A request expires, because by then the train may be closing by itself.
        asked: {
          after: { requestExpiry: 'pressed' },
          always: [
            whenStale('pressed'),
            go('pressed', 'REOPEN_REQ'),
            go('pressed', 'dwellHeld'),
            go('pressed', 'dwellBegan'),
            go('#matching', '#fullyOpen'),
          ],
        },
      },
    },
    // Rule 22: a matched close waits until the PSDs are fully open. One with less far to go would lock first.
    stroke: {
      initial: 'notTimed',
      states: {
        notTimed: { always: go('opening', 'matched', 'mayOpen') },
        opening: { after: { psdStroke: 'fullyOpen' }, always: [whenStale('notTimed'), go('notTimed', '!mayOpen')] },
        fullyOpen: { id: 'fullyOpen', always: [whenStale('notTimed'), go('notTimed', '!mayOpen')] },
      },
    },
  },
};

/** Rule 14: the PSDs are closing before ADC has come. If the train's doors do not follow in time, they reopen. */
const closing: State = {
  id: 'closing',
  tags: ['close', 'holdShut'],
  initial: 'awaitingAdc',
  always: [whenStale('closed'), go('open', 'dwellBegan'), go('closed', 'ADC'), go('closed', '!OCC')],
  states: {
    awaitingAdc: {
      after: { followTimeout: 'overdue' },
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
const matching: State = {
  id: 'matching',
  tags: 'matching',
  initial: 'trainFirst',
  always: [
    go('closed', 'ADC'),
    go('closing', '!berthed'),
    go('open', 'REOPEN_REQ'),
    go('open', 'doorwayBlocked'),
    go('open', 'reopeningsSpent'),
  ],
  states: {
    trainFirst: {
      tags: ['open', 'trainDoorsInUse'],
      after: { trainsHeadStart: 'psdsClosing' },
      always: [whenStale('#open'), go('#open', 'dwellHeld')],
    },
    psdsClosing: { tags: ['close', 'holdShut'], after: { followTimeout: '#open' }, always: whenStale('#closed') },
  },
};

/** Rule 15: the PSDs are ordered closed. They reopen if a berthed train's doors open again. */
const closed: State = {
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
        doorsOpen: { after: { reopenConfirm: '#open' }, always: go('doorsShut', 'ADC') },
      },
    },
  },
};

/** After a restart or stale inputs, people may be boarding. The PSDs stay as they are, unless all are shut (H2). */
const asFound: State = {
  tags: 'trainDoorsInUse',
  initial: 'psdsOpen',
  always: [whenStale('noOrder'), go('open', 'dwellBegan'), go('closed', 'ADC'), go('closed', '!berthed')],
  states: {
    psdsOpen: { always: go('psdsShut', 'psdsShut') },
    psdsShut: { after: { reopenConfirm: '#open' }, always: go('psdsOpen', '!psdsShut') },
  },
};

/** Staff work the PSDs from the local panel. They too can open them only to a berthed train. */
const local: State = {
  tags: ['local', 'trainDoorsInUse'],
  initial: 'stopped',
  always: [whenStale('automatic'), go('automatic', '!LOCAL')],
  states: {
    stopped: { always: [go('open', 'LOCAL_OPEN', 'berthed'), go('close', 'LOCAL_CLOSE', '!LOCAL_OPEN')] },
    open: { tags: 'open', always: [go('stopped', '!berthed'), go('close', 'LOCAL_CLOSE', '!LOCAL_OPEN')] },
    close: { tags: 'close', always: go('stopped', 'LOCAL_OPEN') },
  },
};

export const psdUnit = statechart<Condition, Tag>({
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
