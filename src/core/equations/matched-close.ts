import { psd, train } from './charts.js';
import { doorwayBlocked, psdsShut } from './doorways.js';
import { berthed, fresh, matched, overridden } from './platform.js';
import { PSD_OPEN } from './psd-orders.js';
import { all, any, newPage, not } from './terms.js';

const { page, equation } = newPage('The matched close');

export { page };

export const matchedTrain = equation(
  'matchedTrain',
  [22],
  'A berthed train takes its close order from the platform.',
  all(matched, berthed),
);
export const matching = equation('matching', [22], 'A matched close is under way.', all(matched, psd.is('matching')));
export const matchBroken = equation(
  'matchBroken',
  [22],
  'A person, an obstacle or the driver has ended the matched close in this very scan.',
  all(matched, psd.was('matching'), not(psd.is('matching')), any(doorwayBlocked, 'REOPEN_REQ')),
);
export const reopeningsSpent = equation(
  'reopeningsSpent',
  [22],
  'The matched close has been broken off three times, so the train now closes by itself.',
  train.was('spent'),
);
export const psdsStillClosing = equation(
  'psdsStillClosing',
  [22],
  'The PSDs have not yet locked, and nothing is in their way.',
  all(matchedTrain, psd.is('holdShut'), not(any(psdsShut, PSD_OPEN, doorwayBlocked, overridden))),
);

export const TRAIN_CLOSE = equation(
  'TRAIN_CLOSE',
  [22],
  "The train's doors are ordered closed.",
  all(fresh, train.is('TRAIN_CLOSE')),
);
