import { all, any, before, no, type Relay, type Term } from './relays.js';
import { type Check, check, type Scene } from './scene.js';

/** H3: losing an input grants nothing. */
export function lossChecks({ rack, strict, fresh, berthed, vacant, finished, longVacant, mayBeClear }: Scene): Check[] {
  const awaitsLat = rack.latch(all(berthed, no('LAT', 'ATC')), any('LAT', mayBeClear));
  const doorsOpen = all(berthed, no('ADC'));
  // A leaving train may lose ADC just before it loses TB. So if ADC falls while ATC is on, the doors count as open only
  // after `reopenConfirm`.
  const fellUnderCode = rack.latch(all(no('ADC'), rack.last('ATC')), 'ADC');
  const confirmed = rack.lasted(all(fresh, doorsOpen), 'reopenConfirm');
  const awaitsAdc = rack.latch(all(doorsOpen, no('ATC'), any(confirmed, no(fellUnderCode))), any('ADC', mayBeClear));
  const hadCode = rack.latch(all('ATC', finished, no(vacant)), longVacant);
  return [
    check(
      'A code that waited for LAT does not return without it',
      ['ATC', 'TB', 'OCC', 'LAT', 'ADC'],
      'ATC',
      awaitsLat,
    ),
    check('A code that waited for ADC does not return without it', ['ATC', 'TB', 'OCC', 'ADC'], 'ATC', awaitsAdc),
    check(
      'A train gets no second dwell',
      ['ODR', 'TB', 'OCC', 'DOOR_CLOSED_1'],
      'ODR',
      strict ? any(finished, hadCode) : finished,
    ),
  ];
}

/** H4: a glitch skips no station. */
export function glitchChecks({ rack, fresh, berthed, anyDoor }: Scene): Check[] {
  const steady = all(fresh, berthed);
  const wasSteady = rack.was(steady);
  const longLoss = rack.lasted(no(steady), '2 s');
  const wasInDwell: Term = (on) => on(before(inDwell));
  const counted = rack.lasted(any('ODR', all(wasInDwell, no(longLoss))), 'dwell');

  const hadAdc = rack.last('ADC');
  const adcFell = rack.relay((on, up) => on(steady) && (up || (on(wasSteady) && on(hadAdc) && !on('ADC'))));
  const driverClosed = all('ADC', no(hadAdc), wasSteady, any(adcFell, rack.lasted(steady, '1 s')));
  // A dwell may end once its count has run out or the driver has closed the doors, unless HDO holds it.
  const mayEnd = rack.relay(
    (on, up) => on(wasInDwell) && (up || (on(steady) && !on('HDO') && (on(counted) || on(driverClosed)))),
  );
  // H6 turns ODR off while ATC is stuck on. The signals then no longer show whether the dwell is running.
  const dwellMasked = rack.latch(all('ATC_UP', wasInDwell), 'ZSR');
  const continues = no(longLoss, all(steady, mayEnd));
  const inDwell: Relay = rack.relay(
    (on, up) => !on(dwellMasked) && ((on('ODR') && on(steady)) || (up && on(continues))),
  );
  const running = all(inDwell, no(mayEnd));

  const closeAsked = rack.latch(any('CLOSE_REQ', 'LOCAL'), no(inDwell));
  const anyDoorOpen = any(
    anyDoor(({ closed }) => no(closed)),
    all(berthed, no('ADC')),
  );
  const moved = rack.latch(anyDoorOpen, all('ZSR', no(wasInDwell)));
  // The train is owed a new dwell if a long loss of inputs ended its dwell before any door had opened.
  const dwellOwed = rack.relay(
    (on, up) => ((on(wasInDwell) && on(longLoss) && !on(before(mayEnd))) || up) && !on(moved) && !on('ODR'),
  );
  const needs = ['ODR', 'TB', 'OCC', 'ADC'] as const;
  return [
    check(
      'A dwell ends only on its count, on the train closing its doors, or after a loss of 2 s',
      needs,
      running,
      steady,
      no('ODR'),
    ),
    check('A glitch in a dwell brings no code', ['ATC', ...needs], running, no(steady), any('ATC', 'ZSR')),
    check(
      'A glitch in a dwell closes no PSD',
      ['PSD_CLOSE', 'CLOSE_REQ', ...needs],
      running,
      'PSD_CLOSE',
      no(closeAsked),
    ),
    check('A dwell in which no door moved starts again', [...needs, 'DOOR_CLOSED_1'], dwellOwed, steady, no('ATC_UP')),
  ];
}
