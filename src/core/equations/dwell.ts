import { departure, lamp, psd, room } from './charts.js';
import { berthed, berthLost, fresh } from './platform.js';
import { all, any, newPage, not } from './terms.js';

const { page, equation } = newPage('The dwell, the door code and the lamp');

export { page };

export const dwell = equation(
  'dwell',
  [2, 19],
  'A dwell is running. A short loss of the berth does not end it.',
  all(room.is('dwell'), not(berthLost)),
);
export const dwellBegan = equation(
  'dwellBegan',
  [2, 'H4'],
  'The dwell has begun in this very scan.',
  all(dwell, berthed, any(room.was('dwellDue'), room.was('berthLost'))),
);
export const dwellEnded = equation(
  'dwellEnded',
  [4, 5],
  'The dwell has ended in this very scan.',
  all(room.was('dwell'), not(dwell)),
);
export const dwellHeld = equation(
  'dwellHeld',
  [8, 'H4'],
  'The dwell is held by staff, or is interrupted.',
  all(dwell, any('HDO', not(berthed))),
);
export const stopping = equation(
  'stopping',
  [2, 'H6'],
  'A dwell is running, or will start as soon as ATC reads off.',
  any(room.is('dwell'), room.is('codeDropping')),
);
export const served = equation('served', [7], 'This train has been given its dwell.', room.is('served'));
export const uncounted = equation(
  'uncounted',
  ['H4'],
  'The dwell was lost before any door moved, so the train is owed another.',
  room.is('uncounted'),
);
export const trainHadCode = equation(
  'trainHadCode',
  ['H3'],
  'The train has had its code, and no dwell is running.',
  all(departure.was('hadCode'), not(room.was('dwell'))),
);
export const trainDoorsInUse = equation(
  'trainDoorsInUse',
  [15, 'H3'],
  "People may be using the train's doors.",
  psd.is('trainDoorsInUse'),
);

const lampAllowed = equation(
  'lampAllowed',
  [10],
  'On Line 6 the lamp is dark while the line ahead is blocked.',
  any('LAT', not(room.is('lampNeedsLat'))),
);
export const lampSteady = equation(
  'lampSteady',
  [2],
  'The lamp should be lit.',
  all(room.is('steadyLamp'), lampAllowed),
);
export const lampFlashing = equation(
  'lampFlashing',
  [3, 9],
  'The lamp should flash.',
  all(room.is('flashingLamp'), lampAllowed),
);

export const DWELL_LAMP = equation(
  'DWELL_LAMP',
  [2, 3],
  "The driver's lamp is lit.",
  all(fresh, lamp.is('DWELL_LAMP')),
);
export const DLFR = equation('DLFR', [3, 9], "The lamp's flasher relay is up.", all(fresh, lamp.is('DLFR')));
export const ODL = equation(
  'ODL',
  [2, 11, 'H6'],
  'The door code is sent to the train.',
  all(fresh, room.is('ODL'), not('ATC_UP')),
);
export const ODR = equation(
  'ODR',
  [2, 4, 'H6'],
  'The open-door relay is up.',
  all(fresh, room.is('ODR'), not('ATC_UP')),
);
