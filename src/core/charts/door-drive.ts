import { after, type Go, go as goTo, latchedUntilReset, type StateConfig, statechart, whenStale } from './notation.js';

type Condition =
  | 'openOrder'
  | 'closeOrder'
  | 'shut'
  | 'obstacle'
  | 'inTheGap'
  | 'gapInStroke'
  | 'jammed'
  | 'openToTrack'
  | 'LOCAL'
  | 'LOCAL_CLOSE'
  | 'RESET';
const go: Go<Condition> = goTo;

/** An obstacle still reported when a try begins fails that try, so the door never drives onto it. */
const attempt = (failed: string): StateConfig => ({
  tags: 'closing',
  always: [go(failed, 'closeOrder', 'obstacle'), go(failed, 'closeOrder', 'gapInStroke'), go('locked', 'shut')],
});

/** H5: with no train, a door that is clear does not wait long. */
const untilTrainGoes = (next: string): StateConfig => ({
  initial: 'waiting',
  states: {
    waiting: { always: go('noTrain', 'openToTrack') },
    noTrain: { ...after('2 s', next), always: [whenStale('waiting'), go('waiting', '!openToTrack')] },
  },
});

const backOff = (next: string): StateConfig => ({
  tags: ['backedOff', 'unsettled'],
  ...after('retryWait', next),
  ...untilTrainGoes(`#${next}`),
});

const gaveUp: StateConfig = {
  id: 'gaveUp',
  tags: ['gaveUp', 'backedOff', 'unsettled'],
  type: 'parallel',
  // It gave up on GAP alone, or the door that jammed has been isolated.
  always: go('idle', '!jammed', '!obstacle', '!inTheGap'),
  states: {
    reset: latchedUntilReset('#idle'),
    train: untilTrainGoes('#idle'),
    localPanel: {
      initial: 'notAsked',
      states: {
        notAsked: { always: go('closeAsked', 'LOCAL', 'LOCAL_CLOSE', 'closeOrder') },
        closeAsked: {
          always: [go('notAsked', '!LOCAL'), go('notAsked', '!closeOrder'), go('#idle', '!obstacle', '!inTheGap')],
        },
      },
    },
  },
};

/** Rule 16 and H1, for the doors that share one pair of orders: the whole platform, or one door. */
export const doorDrive = statechart<Condition>({
  id: 'drive',
  description: 'Door drive',
  initial: 'idle',
  states: {
    idle: {
      id: 'idle',
      always: [go('open', 'openOrder'), go('close.locked', 'closeOrder', 'shut'), go('close', 'closeOrder')],
    },
    open: {
      tags: ['opening', 'unsettled'],
      always: [whenStale('idle'), go('close', 'closeOrder'), go('idle', '!openOrder')],
    },
    close: {
      initial: 'firstTry',
      always: [whenStale('idle'), go('idle', '!closeOrder')],
      states: {
        firstTry: attempt('firstWait'),
        firstWait: backOff('secondTry'),
        secondTry: { id: 'secondTry', ...attempt('secondWait') },
        secondWait: backOff('thirdTry'),
        thirdTry: { id: 'thirdTry', ...attempt('#gaveUp') },
        locked: { tags: 'locked', always: [go('firstTry', '!shut'), go('firstTry', 'closeOrder', 'gapInStroke')] },
      },
    },
    gaveUp,
  },
});

type JamCondition = 'givingUp' | 'gaveUp' | 'obstructed';
const jamGo: Go<JamCondition> = goTo;

/** Which door made its drive give up. Isolating that one lets the others close. */
export const jam = statechart<JamCondition>({
  id: 'jam',
  description: 'Jammed door',
  initial: 'free',
  states: {
    free: { always: jamGo('jammed', 'givingUp', 'obstructed') },
    jammed: { tags: 'jammed', always: jamGo('free', '!gaveUp') },
  },
});
