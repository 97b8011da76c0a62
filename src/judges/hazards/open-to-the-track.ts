import { all, any, no, type Term } from './relays.js';
import { type Check, check, type Scene } from './scene.js';

/** H5: PSDs are not left open to the track. */
export function trackChecks({
  rack,
  strict,
  fresh,
  berthed,
  drives,
  anyDoor,

  resetPressed,
  mayBeClear,
}: Scene): Check[] {
  const evacuating = all(fresh, 'EVACUATE');
  const evacuated = rack.latch('EVACUATE', resetPressed, 'evacuation');
  // If RESET rises in the same instant as EVACUATE falls, a controller may accept or ignore it. Both must pass, so
  // `evacuated` takes the reset, and `mayBeEvacuated` does not.
  const mayBeEvacuated = rack.latch(any('EVACUATE', rack.last('EVACUATE')), resetPressed, 'evacuation');
  const awaitsPsds = rack.latch(
    all('PSD_OPEN', berthed, 'ADC', no('ODR', 'EVACUATE', 'ATC_UP')),
    any('PADC', mayBeClear, berthed),
  );
  const overdue = drives.map((doors) => {
    const some = (test: (door: (typeof doors)[number]) => Term) => any(...doors.map(test));
    // Under H7, a door that may have opened with no order is kept open, so it needs no close order.
    const keptOpen = some(({ number, closed, wasClosed, openOrder }) =>
      strict
        ? rack.latch(
            all(wasClosed, no(closed, rack.was(openOrder))),
            any(resetPressed, all(openOrder, berthed)),
            `forced-${number}`,
          )
        : () => false,
    );
    const unordered = all(
      fresh,
      some(({ open }) => open),
      no(some((door) => any(door.obstacle, door.closeOrder))),
    );
    const asked = all('LOCAL', 'LOCAL_CLOSE', no('LOCAL_OPEN', 'GAP'));
    return {
      noTrain: rack.lasted(all(unordered, no(berthed, 'LOCAL', mayBeEvacuated, keptOpen)), '3 s'),
      local: rack.lasted(all(unordered, asked, no(mayBeEvacuated, keptOpen)), 'retryWait'),
    };
  });
  const doorNeeds = ['PSD_CLOSE', 'TB', 'OCC', 'DOOR_CLOSED_1'] as const;
  return [
    check(
      'Losing TB does not release a code that an open order held back',
      ['ATC', 'PSD_OPEN', 'PADC', 'ODR', 'TB', 'OCC', 'ADC'],
      'ATC',
      awaitsPsds,
    ),
    check(
      'With no train berthed, a clear door is ordered closed within 3 s',
      doorNeeds,
      any(...overdue.map(({ noTrain }) => noTrain)),
    ),
    check('LOCAL_CLOSE closes a clear door', [...doorNeeds, 'LOCAL'], any(...overdue.map(({ local }) => local))),
    check(
      'EVACUATE opens every PSD',
      ['PSD_OPEN', 'EVACUATE'],
      evacuating,
      anyDoor(({ openOrder }) => no(openOrder)),
    ),
    check('EVACUATE takes ZSR away', ['ZSR', 'EVACUATE'], evacuating, 'ZSR'),
    check('No PADC or code after an evacuation, until RESET', ['ATC', 'EVACUATE'], evacuated, any('PADC', 'ATC')),
    check(
      'No PSD is shut on the track after an evacuation, until RESET',
      ['PSD_CLOSE', 'EVACUATE', 'TB', 'OCC'],
      evacuated,
      no(berthed),
      anyDoor(({ closeOrder }) => closeOrder),
    ),
  ];
}

/**
 * H6: the wires do what the logic decided. Only the logic's part is checked here. The drivers and the bench do the
 * rest.
 */
export function wireChecks({ anyDoor }: Scene): Check[] {
  const opening = any(
    'ODR',
    'ODL',
    all(
      anyDoor(({ openOrder }) => openOrder),
      no('EVACUATE'),
    ),
  );
  return [
    check('No door is opened while ATC reads on', ['PSD_OPEN', 'ATC_UP'], 'ATC_UP', opening),
    check(
      'No code with a relay that does not follow its order',
      ['ATC', 'RELAY_FAULT'],
      'RELAY_FAULT',
      any('ZSR', 'PADC', 'ATC'),
    ),
  ];
}
