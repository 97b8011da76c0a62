// Rule 16 and H1. A drive works the doors that share one pair of orders: the whole platform, or with per-door orders
// one door. It backs off from an obstacle, tries again, and in the end gives up.

import { go, type StateConfig, type Statechart, statechart, whenStale } from './notation.js';

type Condition =
  | 'openWanted'
  | 'closeWanted'
  | 'driveShut'
  | 'driveObstructed'
  | 'driveJammed'
  | 'gapAtTrain'
  | 'gapInStroke'
  | 'openToTrack'
  | 'LOCAL'
  | 'LOCAL_CLOSE'
  | 'RESET';
type Tag = 'opening' | 'closing' | 'locked' | 'backedOff' | 'gaveUp' | 'resettable';
type State = StateConfig<Condition, Tag>;

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth', 'tenth'];

/** A try fails at once if the obstacle is still reported, so the door is never driven onto it. */
const attempt = (failed: string): State => ({
  tags: 'closing',
  always: [
    go(failed, 'closeWanted', 'driveObstructed'),
    go(failed, 'closeWanted', 'gapInStroke'),
    go('locked', 'driveShut'),
  ],
});

/** H5: with no train at the platform, a door that is clear does not stay open for long. */
const untilTrainGoes = (next: string): State => ({
  initial: 'waiting',
  states: {
    waiting: { always: go('noTrain', 'openToTrack') },
    noTrain: { after: { noTrainLimit: next }, always: [whenStale('waiting'), go('waiting', '!openToTrack')] },
  },
});

const backOff = (next: string): State => ({
  tags: 'backedOff',
  after: { retryWait: next },
  ...untilTrainGoes(`#${next}`),
});

/**
 * The states `firstTry`, `firstWait`, `secondTry` and so on. The last try has no wait, since the drive then
 * gives up.
 */
function triesOf(tries: number): Record<string, State> {
  const states: Record<string, State> = {};
  for (const [index, ordinal] of ORDINALS.slice(0, tries).entries()) {
    const isLast = index === tries - 1;
    states[`${ordinal}Try`] = { id: `${ordinal}Try`, ...attempt(isLast ? '#gaveUp' : `${ordinal}Wait`) };
    if (!isLast) states[`${ordinal}Wait`] = backOff(`${ORDINALS[index + 1]}Try`);
  }
  return states;
}

const gaveUp: State = {
  id: 'gaveUp',
  tags: ['gaveUp', 'backedOff'],
  type: 'parallel',
  // No reset is needed if it gave up on GAP alone, or if the door that jammed has been isolated.
  always: go('idle', '!driveJammed', '!driveObstructed', '!gapAtTrain'),
  states: {
    reset: {
      initial: 'resetHeld',
      states: {
        resetHeld: { always: go('awaitingReset', '!RESET') },
        awaitingReset: { tags: 'resettable', always: go('#idle', 'RESET') },
      },
    },
    train: untilTrainGoes('#idle'),
    localPanel: {
      initial: 'notAsked',
      states: {
        notAsked: { always: go('closeAsked', 'LOCAL', 'LOCAL_CLOSE', 'closeWanted') },
        closeAsked: {
          always: [
            go('notAsked', '!LOCAL'),
            go('notAsked', '!closeWanted'),
            go('#idle', '!driveObstructed', '!gapAtTrain'),
          ],
        },
      },
    },
  },
};

const driveWith = (tries: number) =>
  statechart<Condition, Tag>({
    id: 'drive',
    description: 'Door drive',
    initial: 'idle',
    states: {
      idle: {
        id: 'idle',
        always: [go('open', 'openWanted'), go('close.locked', 'closeWanted', 'driveShut'), go('close', 'closeWanted')],
      },
      open: { tags: 'opening', always: [whenStale('idle'), go('close', 'closeWanted'), go('idle', '!openWanted')] },
      close: {
        initial: 'firstTry',
        always: [whenStale('idle'), go('idle', '!closeWanted')],
        states: {
          ...triesOf(tries),
          locked: {
            tags: 'locked',
            always: [go('firstTry', '!driveShut'), go('firstTry', 'closeWanted', 'gapInStroke')],
          },
        },
      },
      gaveUp,
    },
  });

const drives: Statechart<Condition, Tag>[] = [];

/** A chart keeps no count, so each number of tries has a machine of its own. */
export function doorDrive(tries: number): Statechart<Condition, Tag> {
  drives[tries] ??= driveWith(tries);
  return drives[tries];
}

/** It remembers which door made its drive give up. Isolating that door lets the others close. */
export const jam = statechart<'driveGivesUp' | 'driveGaveUp' | 'obstacle', 'jammed'>({
  id: 'jam',
  description: 'Jammed door',
  initial: 'free',
  states: {
    free: { always: go('jammed', 'driveGivesUp', 'obstacle') },
    jammed: { tags: 'jammed', always: [go('free', '!driveGaveUp'), go('free', 'driveGivesUp', '!obstacle')] },
  },
});
