import { adcContact, contact, lock, order, room } from './charts.js';
import { inService, psdsShut } from './doorways.js';
import { uncounted } from './dwell.js';
import { gapBypassed, strict } from './platform.js';
import { DOOR_OPEN_n } from './psd-orders.js';
import { all, any, anyDoor, newPage, not } from './terms.js';

const { page, equation } = newPage('The gap latch, forced doors and stuck contacts');

export { page };

export const obstacleAtLockedDoor = equation(
  'obstacleAtLockedDoor',
  ['H1'],
  'A locked door senses something, which may be a person in the gap.',
  all('OCC', not(gapBypassed), anyDoor(all('DOOR_CLOSED_n', 'DOOR_OBSTRUCTED_n'))),
);
export const psdsStandOpen = equation(
  'psdsStandOpen',
  ['H1'],
  'Every door in service is open under an open order, so anyone in the gap can get out.',
  all(not(psdsShut), not(anyDoor(all(inService, any('DOOR_CLOSED_n', not(DOOR_OPEN_n)))))),
);

export const orderedLately = equation(
  'orderedLately',
  ['H7'],
  'The drive has had an open order in the last 2 s.',
  order.was('lately'),
);
export const doorForced = equation(
  'doorForced',
  ['H7'],
  'A door has opened with no order, and staff have not reset it. OVERRIDE excuses this.',
  all(strict, anyDoor(lock.is('latched'))),
);
export const adcStuck = equation(
  'adcStuck',
  ['H8'],
  'ADC did not fall in a dwell, and staff have not reset it.',
  all(strict, adcContact.is('latched')),
);
export const doorContactStuck = equation(
  'doorContactStuck',
  ['H8'],
  "A door's contact did not open in a dwell, and staff have not reset it.",
  all(strict, anyDoor(contact.is('latched'))),
);

// One machine serves the doors' contacts and ADC, so each says here what its two conditions are.
export const contactWiring = {
  readsClosed: equation('contact.readsClosed', ['H8'], "This chart watches the door's contact.", 'DOOR_CLOSED_n'),
  excused: equation('contact.excused', ['H8'], 'The door did not have to open.', any(uncounted, not(inService))),
};
export const adcContactWiring = {
  readsClosed: equation(
    'adcContact.readsClosed',
    ['H8'],
    "The train's doors are not seen open in the dwell.",
    not(room.is('trainDoorsOpen')),
  ),
  excused: equation('adcContact.excused', ['H8'], "The train's doors did not have to open.", uncounted),
};
