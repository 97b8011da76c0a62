import { berth, evacuation, gapBypass, override, track } from './charts.js';
import { all, any, newPage, not, setting } from './terms.js';

const { page, equation } = newPage('The platform, its train and its switches');

export { page };

export const fresh = equation('fresh', [20, 'I7'], 'Every vital input has been read lately.', not('STALE'));
export const strict = equation(
  'strict',
  ['H7', 'H8', 'H9'],
  'The rig asks for strict supervision.',
  setting('supervision', 'strict'),
);
export const matched = equation(
  'matched',
  [22],
  'The platform leads the close of both sets of doors.',
  setting('close', 'matched'),
);

export const berthed = equation('berthed', [2], 'A train stands at the platform.', all('OCC', 'TB'));
export const berthLost = equation('berthLost', [19, 'H4'], 'No train has been seen berthed for 2 s.', berth.is('lost'));
export const vacant = equation('vacant', [7], 'Neither input shows a train.', not(any('OCC', 'TB')));
export const platformClear = equation(
  'platformClear',
  [7, 'H3'],
  'The last train is taken to have gone.',
  track.is('clear'),
);
export const platformClears = equation(
  'platformClears',
  ['H9'],
  'The train has gone in this very scan.',
  all(platformClear, not(track.was('clear'))),
);

export const overridden = equation(
  'overridden',
  [6, 'H9'],
  'OVERRIDE is on, and has not lapsed.',
  all('OVERRIDE', not(all(strict, override.is('lapsed')))),
);
export const gapBypassed = equation(
  'gapBypassed',
  ['H1', 'H9'],
  'GAP_BYPASS is on, and has not lapsed.',
  all('GAP_BYPASS', not(all(strict, gapBypass.is('lapsed')))),
);
export const evacuating = equation('evacuating', ['H5'], 'An evacuation is under way.', evacuation.is('evacuating'));

// One machine serves both switches, so each says here what `switchedOn` is.
export const overrideWiring = {
  switchedOn: equation('override.switchedOn', ['H9'], 'This chart watches OVERRIDE.', 'OVERRIDE'),
};
export const gapBypassWiring = {
  switchedOn: equation('gapBypass.switchedOn', ['H9'], 'This chart watches GAP_BYPASS.', 'GAP_BYPASS'),
};
