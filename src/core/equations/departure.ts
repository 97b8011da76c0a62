import { code, proof, psd } from './charts.js';
import { served, stopping, trainDoorsInUse } from './dwell.js';
import { adcStuck } from './latches.js';
import { berthed, evacuating, vacant } from './platform.js';
import { backsOff, PSD_OPEN } from './psd-orders.js';
import { PADC } from './speed-code.js';
import { all, any, anyDoor, newPage, not } from './terms.js';

const { page, equation } = newPage('What is remembered of a departing train');

export { page };

const adcHasRisen = equation(
  'adcHasRisen',
  [19, 'H3'],
  'The code waits for ADC, and this ADC is not the one that the train arrived with.',
  all(code.was('adcOwed'), not(code.was('adcLeftOver'))),
);
export const adcShown = equation(
  'adcShown',
  ['H3'],
  'A train that has had its dwell shows an ADC that can be believed.',
  all('ADC', not(vacant), served, not(adcStuck), any(berthed, adcHasRisen)),
);
export const doorsReopened = equation(
  'doorsReopened',
  ['H3'],
  'Doors are open, or about to be, so an earlier ADC proves nothing.',
  any(stopping, all(berthed, any(PSD_OPEN, all(trainDoorsInUse, code.is('adcOwed'), not('ADC'))))),
);
export const doorsProved = equation(
  'doorsProved',
  ['H3'],
  "The train's doors were last seen shut.",
  proof.was('proved'),
);
export const psdsReopened = equation(
  'psdsReopened',
  ['H1'],
  'The PSDs are being opened to the train, so it counts as standing again.',
  all(berthed, any(psd.is('open'), evacuating)),
);

// One machine serves both waits, so each says here what starts it and what ends it.
export const latWaitWiring = {
  heldBack: equation('latWait.heldBack', [9, 10, 'H3'], 'The line ahead is blocked.', not('LAT')),
  met: equation('latWait.met', ['H3'], 'The line ahead is clear.', 'LAT'),
};
export const psdWaitWiring = {
  heldBack: equation(
    'psdWait.heldBack',
    ['H5'],
    'Staff or an obstacle keep the PSDs under an open order.',
    all(PSD_OPEN, any(all(psd.is('local'), psd.is('open')), anyDoor(backsOff))),
  ),
  met: equation('psdWait.met', ['H5'], 'The PSDs have closed.', PADC),
};
