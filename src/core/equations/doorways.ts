// Isolating a door takes it out of its drive's reckoning only. It still counts for PADC and for H1.

import { berthed, evacuating, gapBypassed } from './platform.js';
import { all, any, anyDoor, newPage, not } from './terms.js';

const { page, equation } = newPage('The doorways and the gap');

export { page };

export const inService = equation('inService', ['H5'], 'The door is not isolated.', not('DOOR_ISOLATED_n'));
export const unlocked = equation(
  'unlocked',
  [18],
  'The door is in service, and not locked.',
  all(inService, not('DOOR_CLOSED_n')),
);
export const obstacle = equation(
  'obstacle',
  [16],
  'The door is in service, and has met an obstacle.',
  all(inService, 'DOOR_OBSTRUCTED_n'),
);
export const psdsShut = equation('psdsShut', [17, 'H2'], 'Every door in service is locked.', not(anyDoor(unlocked)));

export const inGap = equation(
  'inGap',
  [17, 'H1'],
  'The gap sensor is in use, and senses someone.',
  all('GAP', not(gapBypassed)),
);
export const gapAtTrain = equation(
  'gapAtTrain',
  ['H1'],
  'Someone is in the gap beside a berthed train.',
  all(inGap, berthed),
);
export const gapInStroke = equation(
  'gapInStroke',
  ['H1'],
  'Someone is in the gap, and the PSDs have not all locked.',
  all(gapAtTrain, not(psdsShut)),
);
export const doorwayBlocked = equation(
  'doorwayBlocked',
  [22],
  'It is not safe to close any door.',
  any(evacuating, inGap, anyDoor(obstacle)),
);
