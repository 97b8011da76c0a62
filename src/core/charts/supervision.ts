import { after, type Go, go as goTo, latchedUntilReset, statechart, whenStale } from './notation.js';

// H7 to H9. These run on every rig, and hold outputs back only under strict supervision.

type Condition =
  | 'switchedOn'
  | 'platformClears'
  | 'openOrder'
  | 'opening'
  | 'lately'
  | 'closed'
  | 'berthed'
  | 'dwell'
  | 'dwellBegan'
  | 'excused'
  | 'strict'
  | 'RESET';
const go: Go<Condition> = goTo;

/** H9: a bypass serves one train. */
export const bypass = statechart<'switchedOn' | 'platformClears'>({
  id: 'bypass',
  description: 'Bypass: OVERRIDE or GAP_BYPASS',
  initial: 'available',
  states: {
    available: { always: go('lapsed', 'switchedOn', 'platformClears') },
    lapsed: { tags: 'lapsed', always: go('available', '!switchedOn') },
  },
});

/** A door may take a moment to unlock, so H7 allows it 2 s after an order. */
export const lastOrder = statechart<'openOrder'>({
  id: 'order',
  description: "A drive's last open order",
  initial: 'none',
  states: {
    none: { always: go('standing', 'openOrder') },
    standing: { tags: 'lately', always: [whenStale('justEnded'), go('justEnded', '!openOrder')] },
    justEnded: { tags: 'lately', ...after('2 s', 'none'), always: go('standing', 'openOrder') },
  },
});

/** H7: someone may have gone through a door that opened by itself. */
export const doorLock = statechart<'closed' | 'opening' | 'lately' | 'openOrder' | 'berthed' | 'strict' | 'RESET'>({
  id: 'lock',
  description: 'Door lock',
  type: 'parallel',
  states: {
    door: {
      initial: 'open',
      states: {
        open: { always: go('locked', 'closed') },
        locked: {
          always: [go('open', '!closed', 'opening'), go('open', '!closed', 'lately'), go('forced', '!closed')],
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
          always: [go('latched', '#forced'), go('trusted', '!strict', 'closed')],
          states: {
            reset: latchedUntilReset('#trusted'),
            wayBack: {
              initial: 'keptOpen',
              states: { keptOpen: { tags: 'keptOpen', always: go('used', 'openOrder', 'berthed') }, used: {} },
            },
          },
        },
      },
    },
  },
});

/** H8, for a PSD's contact or for ADC. */
export const contact = statechart<'closed' | 'dwell' | 'dwellBegan' | 'excused' | 'strict' | 'RESET'>({
  id: 'contact',
  description: 'Door contact or ADC',
  type: 'parallel',
  states: {
    proof: {
      initial: 'believed',
      states: {
        believed: { always: go('notSeenOpen', 'dwellBegan', 'closed') },
        notSeenOpen: {
          tags: 'unseen',
          always: [go('believed', '!closed'), go('believed', '!dwell', 'excused'), go('failed', '!dwell')],
        },
        failed: { id: 'failed', always: go('believed') },
      },
    },
    latch: {
      initial: 'sound',
      states: {
        sound: { id: 'sound', always: go('stuck', '#failed') },
        stuck: { tags: 'latched', always: go('sound', '!strict', 'dwell'), ...latchedUntilReset('#sound') },
      },
    },
  },
});
