// H7 to H9. These charts run on every rig, but hold outputs back only under strict supervision.

import { go, statechart, untilReset, whenStale } from './notation.js';

/** H9: a bypass serves one train. */
export const bypass = statechart<'switchedOn' | 'platformClears', 'lapsed'>({
  id: 'bypass',
  description: 'Bypass: OVERRIDE or GAP_BYPASS',
  initial: 'available',
  states: {
    available: { always: go('lapsed', 'switchedOn', 'platformClears') },
    lapsed: { tags: 'lapsed', always: go('available', '!switchedOn') },
  },
});

/** A door may take a moment to unlock, so H7 allows it 2 s after an order. */
export const lastOrder = statechart<'DOOR_OPEN_n', 'lately'>({
  id: 'order',
  description: "A drive's last open order",
  initial: 'none',
  states: {
    none: { always: go('standing', 'DOOR_OPEN_n') },
    standing: { tags: 'lately', always: [whenStale('justEnded'), go('justEnded', '!DOOR_OPEN_n')] },
    justEnded: { tags: 'lately', after: { unlockTime: 'none' }, always: go('standing', 'DOOR_OPEN_n') },
  },
});

type LockCondition = 'DOOR_CLOSED_n' | 'DOOR_OPEN_n' | 'orderedOpen' | 'orderedLately' | 'berthed' | 'strict' | 'RESET';

/** H7: someone may have gone through a door that opened by itself. */
export const doorLock = statechart<LockCondition, 'latched' | 'keptOpen'>({
  id: 'lock',
  description: 'Door lock',
  type: 'parallel',
  states: {
    door: {
      initial: 'open',
      states: {
        open: { always: go('locked', 'DOOR_CLOSED_n') },
        locked: {
          always: [
            go('open', '!DOOR_CLOSED_n', 'orderedOpen'),
            go('open', '!DOOR_CLOSED_n', 'orderedLately'),
            go('forced', '!DOOR_CLOSED_n'),
          ],
        },
        forced: { id: 'forced', always: go('open') },
      },
    },
    latch: {
      initial: 'trusted',
      states: {
        trusted: { id: 'trusted', always: go('latched', '#forced') },
        latched: {
          tags: 'latched',
          type: 'parallel',
          always: [go('latched', '#forced'), go('trusted', '!strict', 'DOOR_CLOSED_n')],
          states: {
            reset: untilReset('#trusted'),
            wayBack: {
              initial: 'keptOpen',
              states: { keptOpen: { tags: 'keptOpen', always: go('used', 'DOOR_OPEN_n', 'berthed') }, used: {} },
            },
          },
        },
      },
    },
  },
});

type ContactCondition = 'readsClosed' | 'dwell' | 'dwellBegan' | 'excused' | 'strict' | 'RESET';

/** H8: a contact that reads closed for a whole dwell may be stuck. It watches each PSD's contact, and ADC. */
export const contact = statechart<ContactCondition, 'unseen' | 'latched'>({
  id: 'contact',
  description: 'Door contact or ADC',
  type: 'parallel',
  states: {
    proof: {
      initial: 'believed',
      states: {
        believed: { always: go('notSeenOpen', 'dwellBegan', 'readsClosed') },
        notSeenOpen: {
          tags: 'unseen',
          always: [go('believed', '!readsClosed'), go('believed', '!dwell', 'excused'), go('failed', '!dwell')],
        },
        failed: { id: 'failed', always: go('believed') },
      },
    },
    latch: {
      initial: 'sound',
      states: {
        sound: { id: 'sound', always: go('stuck', '#failed') },
        stuck: { tags: 'latched', always: go('sound', '!strict', 'dwell'), ...untilReset('#sound') },
      },
    },
  },
});
