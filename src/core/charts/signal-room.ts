import { describeVariant, type VariantName } from '../../base/platform/variants.js';
import {
  after,
  type Go,
  go as goTo,
  type StateConfig,
  type Statechart,
  statechart,
  type Term,
  whenStale,
} from './notation.js';

export type SignalRoomCondition =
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
type Terms = Term<SignalRoomCondition>[];
const go: Go<SignalRoomCondition> = goTo;

/** The DWOVRM bit: one dwell for each train (rules 7 and 21, H3 and H4). */
const train: StateConfig = {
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
        leaving: { ...after('2 s', '#due'), always: [whenStale('present'), go('present', '!vacant')] },
      },
    },
  },
};

/** Rule 5 and H4: only the train's own doors end a dwell, never the ADC that it arrives with or a link coming back. */
const doorsEnabled: StateConfig = {
  id: 'doorsEnabled',
  tags: ['ODR', 'ODL'],
  initial: 'firstSecond',
  always: [whenStale('interrupted'), go('interrupted', '!berthed')],
  states: {
    firstSecond: {
      ...after('1 s', 'trainDoorsShut'),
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

/** `endsDwell` is what the count's end needs besides no hold. */
const dwell = (endsDwell: Terms): StateConfig => ({
  id: 'dwell',
  tags: 'dwell',
  type: 'parallel',
  states: {
    count: {
      initial: 'counting',
      states: {
        counting: {
          ...after('dwell', 'runOut'),
          initial: 'steady',
          states: {
            steady: { tags: 'steadyLamp', ...after('steadyLamp', 'warning') },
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

const conditionA = go('codeDropping', '#due', 'berthed');

/** `blocked` is the state of a train that has had its dwell, with the line ahead not clear. */
function signalRoom(id: VariantName, endsDwell: Terms, blocked: { tags: string[]; until: Terms }, tags: string[] = []) {
  const sequence: StateConfig = {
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
        tags: ['lineBlocked', ...blocked.tags],
        always: [conditionA, ...blocked.until.map((term) => go('atRest', term))],
      },
    },
  };
  return statechart<SignalRoomCondition>({
    id,
    description: describeVariant(id),
    type: 'parallel',
    tags,
    states: { train, sequence },
  });
}

export const SIGNAL_ROOMS: Record<VariantName, Statechart<SignalRoomCondition>> = {
  // Rule 9: the dwell ends on time, and the flashing lamp holds the train until the line clears.
  lctc: signalRoom('lctc', [], { tags: ['flashingLamp'], until: ['LAT'] }),
  // Rule 10: the doors stay open, under a dark lamp, until the driver closes them or the line clears.
  ato: signalRoom('ato', ['LAT'], { tags: [], until: ['LAT', 'platformClear'] }, ['lampNeedsLat']),
};
