// What is remembered of one train, so that losing TB or OCC grants it nothing.

import { go, statechart } from './notation.js';

/** H3 and H5: if a berthed train's code waits for something, it waits on when TB is lost, until the platform clears. */
export const awaited = statechart<'berthed' | 'heldBack' | 'met' | 'platformClear', 'waiting'>({
  id: 'wait',
  description: 'A wait for LAT, or for the PSDs',
  initial: 'none',
  states: {
    none: { always: go('waiting', 'berthed', 'heldBack') },
    waiting: {
      tags: 'waiting',
      always: [
        go('none', 'berthed', '!heldBack'),
        go('none', '!berthed', 'met'),
        go('none', '!berthed', 'platformClear'),
      ],
    },
  },
});

/** H3: only a train that has shown ADC since its doors were last open can clear the platform at once. */
export const trainDoors = statechart<'adcShown' | 'doorsReopened' | 'platformClear', 'proved'>({
  id: 'proof',
  description: "Proof of the train's doors",
  initial: 'unproved',
  states: {
    unproved: { always: go('proved', 'adcShown', '!doorsReopened', '!platformClear') },
    proved: { tags: 'proved', always: [go('unproved', 'doorsReopened'), go('unproved', 'platformClear')] },
  },
});

/** H1 and H3: a train that has had its code may be moving. */
export const departure = statechart<
  'berthed' | 'served' | 'ATC' | 'vacant' | 'psdsReopened',
  'hadCode' | 'mayBeMoving'
>({
  id: 'departure',
  description: 'Departure',
  initial: 'noCodeYet',
  states: {
    noCodeYet: { always: go('hadCode', 'ATC', 'served', '!vacant') },
    hadCode: {
      tags: 'hadCode',
      initial: 'mayBeMoving',
      always: go('noCodeYet', '!served', '!berthed'),
      states: {
        mayBeMoving: { tags: 'mayBeMoving', always: go('reopened', 'psdsReopened') },
        reopened: { always: go('mayBeMoving', 'ATC', '!psdsReopened') },
      },
    },
  },
});
