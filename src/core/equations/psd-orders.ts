// The PSD unit says whether the doors should be open or closed. These equations turn that into each drive's orders.

import { departure, drive, evacuation, jam, lock, psd, room } from './charts.js';
import { inService, obstacle, unlocked } from './doorways.js';
import { berthed, evacuating, fresh, strict } from './platform.js';
import { all, any, anyDoor, anyOwnDoor, newPage, not, setting } from './terms.js';

const { page, equation } = newPage('The orders to the PSDs');

export { page };

export const closeRequested = equation(
  'closeRequested',
  [12, 13],
  'The driver asks for the doors to close, and the rig listens.',
  all(not(setting('close', 'sequential')), 'CLOSE_REQ'),
);
export const mayOpen = equation(
  'mayOpen',
  ['I4', 'H6'],
  'A train is berthed, and ATC does not read on.',
  all(berthed, not('ATC_UP')),
);
const mayBackOff = equation(
  'mayBackOff',
  [16, 'H1'],
  'An obstacle may reopen a door. It may not once the train could be moving.',
  any(psd.is('open'), all(psd.is('close'), not(departure.was('mayBeMoving')))),
);
const peopleOnTrack = equation(
  'peopleOnTrack',
  ['H5'],
  'People may be on the track after an evacuation.',
  all(evacuation.is('latched'), not(berthed)),
);

export const driveInService = equation(
  'driveInService',
  ['H5'],
  'The drive has a door that is not isolated.',
  anyOwnDoor(inService),
);
export const driveShut = equation(
  'driveShut',
  [16],
  "Each of the drive's doors in service is locked.",
  not(anyOwnDoor(unlocked)),
);
export const driveObstructed = equation(
  'driveObstructed',
  [16],
  "One of the drive's doors in service has met an obstacle.",
  anyOwnDoor(obstacle),
);
export const driveGaveUp = equation('driveGaveUp', [16], 'The drive has used all its tries.', drive.is('gaveUp'));
export const driveGivesUp = equation(
  'driveGivesUp',
  [16],
  "The drive's last try has failed in this very scan. With only one try, that can be the scan of a reset.",
  all(driveGaveUp, any(not(drive.was('gaveUp')), all(drive.was('resettable'), 'RESET'))),
);
export const driveJammed = equation(
  'driveJammed',
  [16, 'H5'],
  'A door made the drive give up. Isolating that door ends this, if the drive has another to close.',
  anyOwnDoor(all(jam.was('jammed'), any(inService, not(driveInService)))),
);
export const openToTrack = equation(
  'openToTrack',
  ['H5'],
  'No train is berthed, and nothing keeps the doors open.',
  all(not(berthed), not('LOCAL'), driveInService, not(driveObstructed)),
);

export const openWanted = equation(
  'openWanted',
  [2, 'H5'],
  'The drive should open its doors.',
  any(evacuating, all(psd.is('open'), driveInService)),
);
export const closeWanted = equation(
  'closeWanted',
  [4, 'H5'],
  'The drive should close its doors.',
  all(psd.is('close'), driveInService, not(evacuating), not(peopleOnTrack)),
);
export const orderedOpen = equation(
  'orderedOpen',
  ['I4', 'H5'],
  'The doors open to a berthed train, or for an evacuation.',
  any(evacuating, all(openWanted, mayOpen)),
);
export const backsOff = equation(
  'backsOff',
  [16],
  'The doors reopen, because something is in their way.',
  all(drive.is('backedOff'), mayBackOff, driveInService, mayOpen),
);

const wayBack = equation(
  'wayBack',
  ['H7'],
  'Someone may have gone through this door to the track, and must be able to return.',
  all(strict, not(berthed), inService, lock.is('keptOpen')),
);
const drivingShut = equation(
  'drivingShut',
  [16, 'H7'],
  'The drive is closing its doors.',
  all(drive.is('closing'), not(anyOwnDoor(all(wayBack, unlocked)))),
);
const holdingShut = equation(
  'holdingShut',
  [4, 'H7'],
  'The drive holds its doors shut until the train leaves.',
  all(drive.is('locked'), psd.is('holdShut'), not(room.is('codeDropping')), not(anyOwnDoor(wayBack))),
);

export const DOOR_CLOSE_n = equation(
  'DOOR_CLOSE_n',
  [4, 12, 13],
  "The drive's close order. It is an output only with per-door orders.",
  all(fresh, closeWanted, any(drivingShut, holdingShut)),
);
export const DOOR_OPEN_n = equation(
  'DOOR_OPEN_n',
  [2, 16],
  "The drive's open order. It is an output only with per-door orders.",
  all(fresh, any(orderedOpen, backsOff)),
);
export const PSD_OPEN = equation('PSD_OPEN', [2, 14, 15, 16], 'PSDs are ordered open.', anyDoor(DOOR_OPEN_n));
export const PSD_CLOSE = equation(
  'PSD_CLOSE',
  [4, 12, 13, 'I6'],
  'The PSDs are ordered closed.',
  all(not(PSD_OPEN), anyDoor(DOOR_CLOSE_n)),
);
