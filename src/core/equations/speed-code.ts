import { code, drive, evacuation, gap, latWait, psd, psdWait, room } from './charts.js';
import { inGap, obstacle, unlocked } from './doorways.js';
import { served } from './dwell.js';
import { adcStuck, doorContactStuck, doorForced } from './latches.js';
import { evacuating, fresh, overridden } from './platform.js';
import { driveInService, PSD_OPEN } from './psd-orders.js';
import { all, any, anyDoor, anyOwnDoor, newPage, not } from './terms.js';

const { page, equation } = newPage('The speed code');

export { page };

// Any of the code's three relays may be the one that has failed, so all three drop.
const inhibited = equation(
  'inhibited',
  ['H5', 'H6'],
  'A relay has failed, or the platform is being evacuated.',
  any('RELAY_FAULT', evacuating),
);
const unsafe = equation(
  'unsafe',
  [17, 'H1', 'H5', 'H8', 'I8'],
  'A PSD is ordered open, or there is an alarm that OVERRIDE does not excuse.',
  any(gap.is('latched'), evacuation.is('latched'), doorContactStuck, PSD_OPEN),
);
const everyDoorLocked = equation(
  'everyDoorLocked',
  [18, 'I5'],
  'Every door is locked and clear, even one that is isolated.',
  not(anyDoor(any(not('DOOR_CLOSED_n'), 'DOOR_OBSTRUCTED_n'))),
);
const doorsMayMove = equation(
  'doorsMayMove',
  [16, 'I5'],
  'Staff have the local panel, or a drive is opening or has backed off.',
  any(psd.is('local'), anyDoor(any(drive.is('opening'), drive.is('backedOff')))),
);
const doorOnObstacle = equation(
  'doorOnObstacle',
  [16, 'H1'],
  'The drive has backed off, or one of its open doors senses an obstacle.',
  any(all(drive.is('backedOff'), driveInService), anyOwnDoor(all(obstacle, unlocked))),
);
const someoneCaught = equation(
  'someoneCaught',
  ['H1'],
  'Someone may be caught at the train. OVERRIDE does not excuse this.',
  all('OCC', any(inGap, all(served, not('LOCAL'), anyDoor(doorOnObstacle)))),
);
const stillWaiting = equation(
  'stillWaiting',
  [9, 'H3', 'H5'],
  'The code waits for LAT or for the PSDs. Losing TB does not end that wait.',
  any(latWait.is('waiting'), psdWait.is('waiting')),
);

export const ZSR = equation(
  'ZSR',
  [1, 2, 4, 9, 10],
  'The zero-speed relay is up, so a speed code is allowed.',
  all(fresh, room.is('ZSR'), not(inhibited)),
);
export const PADC = equation(
  'PADC',
  [17, 18, 'I5'],
  'All PSDs are proved closed.',
  all(fresh, everyDoorLocked, not(any('PSD_ALARM', doorsMayMove, doorForced, unsafe, inhibited))),
);

// Where back contacts are wired, ODR_UP stays on until the door code's relays are seen to drop.
export const platformProved = equation(
  'platformProved',
  [1, 6, 'I1', 'I2'],
  'Nothing on the platform holds the code back.',
  all(ZSR, any(PADC, overridden), not(any(unsafe, someoneCaught, stillWaiting, adcStuck, 'ODR_UP'))),
);
const trainDoorsProved = equation(
  'trainDoorsProved',
  [6, 15, 'H3', 'I3'],
  'A missing ADC is not awaited, and a train that has its code and still sends TB shows ADC.',
  all(not(code.is('adcAwaited')), any('ADC', not(code.is('watchesAdc')))),
);
export const ATC = equation(
  'ATC',
  [1, 6, 19],
  'The speed code is sent. LAT acts through the charts "code", "latWait" and "room".',
  all(code.is('released'), platformProved, trainDoorsProved),
);
