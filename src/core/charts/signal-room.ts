// The signal room: it gives each train its dwell, and takes ZSR away meanwhile. Line 6 differs only at a blocked line.

import { describeVariant, type VariantName } from '../../base/platform/variants.js';
import { go, type StateConfig, type Statechart, statechart, type Term, whenStale } from './notation.js';

type Condition =
  | 'berthed'
  | 'berthLost'
  | 'vacant'
  | 'platformClear'
  | 'ADC'
  | 'LAT'
  | 'HDO'
  | 'ATC_UP'
  | 'psdsShut'
  | 'strict'
  | 'trainHadCode';
type Tag =
  | 'ZSR'
  | 'ODR'
  | 'ODL'
  | 'dwellDue'
  | 'uncounted'
  | 'dwellOwed'
  | 'served'
  | 'codeDropping'
  | 'dwell'
  | 'steadyLamp'
  | 'flashingLamp'
  | 'trainDoorsOpen'
  | 'berthLost'
  | 'lampNeedsLat';
type State = StateConfig<Condition, Tag>;
type Terms = Term<Condition>[];

/** Each train gets one dwell (rules 7 and 21, H3 and H4). The study calls this memory the DWOVRM bit. */
const train: State = {
  initial: 'unknown',
  states: {
    unknown: { always: [go('served', 'berthed'), go('due')] },
    due: {
      id: 'due',
      tags: 'dwellDue',
      initial: 'nextTrain',
      always: go('served', '#doorsEnabled'),
      states: {
        nextTrain: { always: go('uncounted', '#abandoned') },
        uncounted: { id: 'uncounted', tags: ['uncounted', 'dwellOwed'] },
      },
    },
    served: {
      tags: 'served',
      initial: 'present',
      states: {
        present: {
          always: [
            go('#uncounted', '#abandoned'),
            go('leaving', 'vacant', 'strict', 'trainHadCode'),
            go('#due', 'vacant'),
          ],
        },
        leaving: { after: { vacantConfirm: '#due' }, always: [whenStale('present'), go('present', '!vacant')] },
      },
    },
  },
};

/**
 * Rule 5 and H4: a dwell ends early when the train's doors open and then shut. The ADC that a train arrives with does
 * not end it, and nor does an ADC that comes back with a lost link.
 */
const doorsEnabled: State = {
  id: 'doorsEnabled',
  tags: ['ODR', 'ODL'],
  initial: 'firstSecond',
  always: [whenStale('interrupted'), go('interrupted', '!berthed')],
  states: {
    firstSecond: {
      after: { adcArrival: 'trainDoorsShut' },
      initial: 'noAdcYet',
      states: { noAdcYet: { always: go('adc', 'ADC') }, adc: { always: go('#trainDoorsOpen', 'berthed', '!ADC') } },
    },
    trainDoorsShut: { always: go('trainDoorsOpen', 'berthed', '!ADC') },
    trainDoorsOpen: {
      id: 'trainDoorsOpen',
      tags: 'trainDoorsOpen',
      always: [go('#ended', 'berthed', 'ADC', '!HDO'), go('trainDoorsShut', 'berthed', 'ADC')],
    },
  },
};

/** When the count has run out, the dwell ends if there is no hold and the terms of `endsDwell` hold. */
const dwell = (endsDwell: Terms): State => ({
  id: 'dwell',
  tags: 'dwell',
  type: 'parallel',
  states: {
    count: {
      initial: 'counting',
      states: {
        counting: {
          after: { dwell: 'runOut' },
          initial: 'steady',
          states: {
            steady: { tags: 'steadyLamp', after: { steadyLamp: 'warning' } },
            warning: { tags: 'flashingLamp' },
          },
        },
        runOut: { tags: 'flashingLamp', always: go('#ended', '#doorsEnabled', 'berthed', '!HDO', ...endsDwell) },
      },
    },
    berth: {
      initial: 'doorsEnabled',
      states: {
        doorsEnabled,
        interrupted: {
          always: [
            whenStale('lost', 'berthLost'),
            go('lost', 'berthLost'),
            go('#codeDropping', '#due', 'berthed'),
            go('doorsEnabled', 'berthed'),
          ],
        },
        lost: { id: 'lost', tags: 'berthLost' },
      },
    },
    doors: {
      initial: 'notMoved',
      states: {
        notMoved: {
          tags: 'dwellOwed',
          always: [go('moved', '!psdsShut'), go('moved', '#trainDoorsOpen'), go('#abandoned', '#lost')],
        },
        moved: { always: go('#ended', '#lost') },
      },
    },
  },
});

/** Rule 2: the study calls this "condition A". A train has berthed, and has not had its dwell. */
const conditionA = go('codeDropping', '#due', 'berthed');

/** `blocked` gives the tags after a dwell while the line ahead is not clear, and each condition that ends that wait. */
function signalRoom(id: VariantName, endsDwell: Terms, blocked: { tags: Tag[]; until: Terms }, tags: Tag[] = []) {
  const sequence: State = {
    initial: 'atRest',
    states: {
      atRest: { tags: 'ZSR', always: conditionA },
      // H6: where ATC can be read back, no door opens until it has been seen to drop.
      codeDropping: {
        id: 'codeDropping',
        tags: ['codeDropping', 'dwellOwed'],
        always: [go('abandoned', '!berthed'), go('dwell', '!ATC_UP')],
      },
      dwell: dwell(endsDwell),
      abandoned: { id: 'abandoned', always: go('ended') },
      ended: {
        id: 'ended',
        tags: blocked.tags,
        always: [conditionA, ...blocked.until.map((term) => go('atRest', term))],
      },
    },
  };
  return statechart<Condition, Tag>({
    id,
    description: describeVariant(id),
    type: 'parallel',
    tags,
    states: { train, sequence },
  });
}

export const SIGNAL_ROOMS: Record<VariantName, Statechart<Condition, Tag>> = {
  // Rule 9: the dwell ends on time, and the flashing lamp holds the train until the line clears.
  lctc: signalRoom('lctc', [], { tags: ['flashingLamp'], until: ['LAT'] }),
  // Rule 10: the doors stay open, under a dark lamp, until the driver closes them or the line clears.
  ato: signalRoom('ato', ['LAT'], { tags: [], until: ['LAT', 'platformClear'] }, ['lampNeedsLat']),
};
