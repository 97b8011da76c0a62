// These drive no output. Each step's condition holds at every later step too, so the chart of the stop can follow them.

import { departure, psd, room } from './charts.js';
import { psdsShut } from './doorways.js';
import { stopping, trainDoorsInUse } from './dwell.js';
import { berthed, overridden, vacant } from './platform.js';
import { PSD_OPEN } from './psd-orders.js';
import { ATC, PADC } from './speed-code.js';
import { all, any, newPage, not } from './terms.js';

const { page, equation } = newPage('Where the stop is');

export { page };

export const trainLeaving = equation(
  'trainLeaving',
  [6, 19],
  'The train has left its berth. One that only loses TB before its code is still at its stop.',
  all(not(berthed), not(stopping), any(ATC, departure.is('mayBeMoving'), vacant)),
);
export const trainShut = equation(
  'trainShut',
  [5, 6],
  "The dwell is over, and the train's doors are shut.",
  all('ADC', not(stopping)),
);
export const psdsToldToShut = equation(
  'psdsToldToShut',
  [4, 12],
  "The train's doors are shut, and no PSD is ordered open.",
  all(trainShut, not(PSD_OPEN)),
);
export const psdsProved = equation(
  'psdsProved',
  [6],
  'Both sets of doors are proved shut, or OVERRIDE stands in for the PSDs.',
  all(psdsToldToShut, any(PADC, overridden)),
);
export const closeBegun = equation(
  'closeBegun',
  [4, 5, 13, 22],
  'The dwell has ended, or the driver has started the close.',
  any(trainShut, psd.is('matching'), not(any(trainDoorsInUse, room.is('codeDropping')))),
);
export const doorsOpened = equation(
  'doorsOpened',
  [2],
  'A door is open, or the close has begun.',
  any(not('ADC'), not(psdsShut), closeBegun),
);
