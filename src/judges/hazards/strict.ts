import type { SignalName } from '../../base/signals/names.js';
import { all, any, before, no, type Term } from './relays.js';
import { type Check, check, type Scene } from './scene.js';

/** H7: nobody is left on the track side. */
export function forcedDoorChecks({ rack, berthed, doors, resetPressed }: Scene): Check[] {
  const watched = doors.map(({ number, closed, wasClosed, open, openOrder, closeOrder }) => {
    const everOrdered = rack.relay((on, up) => up || on(openOrder));
    const recentlyOrdered = all(everOrdered, no(before(rack.lasted(all(everOrdered, no(openOrder)), '2 s'))));
    const opened = all(wasClosed, no(closed, openOrder, recentlyOrdered));
    const latched = rack.latch(opened, resetPressed, `forced-${number}`);
    const keptOpen = rack.latch(opened, any(resetPressed, all(openOrder, berthed)), `forced-${number}`);
    return { latched, drivenShut: all(keptOpen, open, closeOrder) };
  });
  return [
    check(
      'No PADC after a PSD opens with no order, until RESET',
      ['PADC', 'PSD_OPEN', 'DOOR_CLOSED_1'],
      'PADC',
      any(...watched.map(({ latched }) => latched)),
    ),
    check(
      'That PSD is not driven shut with no train berthed',
      ['PSD_CLOSE', 'PSD_OPEN', 'TB', 'OCC', 'DOOR_CLOSED_1'],
      no(berthed),
      any(...watched.map(({ drivenShut }) => drivenShut)),
    ),
  ];
}

/** H8: a contact that never moves is not believed. */
export function contactChecks({ rack, fresh, berthed, vacant, doors, resetPressed }: Scene): Check[] {
  // A dwell that loses its train or its inputs for 2 s may not count as a dwell. H4 judges that case.
  const lost = rack.lasted(no(all(fresh, berthed)), '2 s');
  const opened = rack.latch('ODR', any(vacant, lost));
  const began = all('ODR', no(before(opened)), rack.last('ZSR'));
  // Makes a latch that picks if a dwell ends before `seen` or `excused` has been true. RESET clears it.
  const neverSeenOpen = (seen: Term, excused: Term) => {
    const waiting = rack.relay(
      (on, up) => !on(lost) && (on('STALE') ? up : (on(began) || up) && !on(seen) && !on(excused) && !on(resetPressed)),
    );
    const over = all(waiting, berthed, 'ZSR');
    return rack.latch(over, resetPressed);
  };
  const stuck = doors.map(({ closed, isolated }) => neverSeenOpen(no(closed), isolated));
  const needs = ['ATC', 'ODR', 'ZSR', 'TB', 'OCC'] as const;
  return [
    check(
      'No code until RESET if a PSD was not seen open in the dwell',
      [...needs, 'DOOR_CLOSED_1'],
      'ATC',
      any(...stuck),
    ),
    check(
      'No code until RESET if ADC was not seen to fall in the dwell',
      [...needs, 'ADC'],
      'ATC',
      neverSeenOpen(all(berthed, no('ADC')), () => false),
    ),
  ];
}

/** H9: a bypass serves one train. */
export function bypassChecks({ rack, berthed, vacant, fresh, finished, longVacant }: Scene): Check[] {
  const proved = rack.latch(
    all('ATC', finished, berthed),
    any('PSD_OPEN', 'ODR', 'ATC_UP', all(berthed, no('ADC')), rack.last(vacant)),
  );
  const clear = any(longVacant, all(fresh, vacant, proved));
  const lapsed = (bypass: SignalName) => {
    const used = rack.latch(all(bypass, 'OCC'), no(bypass));
    return rack.latch(all(used, clear), no(bypass));
  };
  return [
    check(
      'OVERRIDE lapses when its train has gone',
      ['ATC', 'PADC', 'OVERRIDE', 'TB', 'OCC'],
      'ATC',
      no('PADC'),
      lapsed('OVERRIDE'),
    ),
    check(
      'GAP_BYPASS lapses when its train has gone',
      ['ATC', 'GAP', 'GAP_BYPASS', 'TB', 'OCC'],
      'ATC',
      'GAP',
      'OCC',
      lapsed('GAP_BYPASS'),
    ),
  ];
}
