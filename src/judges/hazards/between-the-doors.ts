import { all, any, no } from './relays.js';
import { type Check, check, type Scene } from './scene.js';

/** H1: nobody between the doors is carried off. */
export function gapChecks({
  rack,
  fresh,
  berthed,
  vacant,
  anyDoor,
  psdsOpen,
  inGap,
  resetPressed,
  finished,
}: Scene): Check[] {
  const atLockedDoor = all(
    no('GAP_BYPASS'),
    anyDoor((door) => all(door.obstructed, door.closed, door.wasClosed)),
  );
  const notHeldOpen = anyDoor((door) => all(no(door.isolated), any(door.closed, no(door.openOrder))));
  const stoodOpen = rack.lasted(all(fresh, psdsOpen, no(notHeldOpen)), '2 s');
  // The gap alarm. It ends on RESET with the gap clear, or when every door in service has been held open for 2 s.
  const latched = rack.latch(
    all('OCC', any(all(inGap, no(psdsOpen)), atLockedDoor)),
    any(all(resetPressed, no(inGap)), stoodOpen),
    'gap',
  );
  const inStroke = all(fresh, berthed, inGap, psdsOpen);
  const hadCode = rack.latch(all('ATC', no(vacant)), 'ODR');
  const excused = any(hadCode, 'LOCAL', 'ATC_UP', 'PSD_OPEN');
  const wasClosing = rack.was(all('PSD_CLOSE', no('LOCAL')));
  const mustReopen = rack.relay((on, up) => on(inStroke) && !on(excused) && (up || on(wasClosing)));

  // A train may be moving once it has had its speed code after its dwell.
  const mayBeMoving = rack.latch(
    all('ATC', finished, berthed, no('LOCAL')),
    any(vacant, all(berthed, no('ADC')), 'LOCAL', 'EVACUATE'),
  );
  const obstacleAtOpenDoor = anyDoor((door) => all(door.obstacle, door.open));
  return [
    check('No code with someone in the gap', ['ATC', 'GAP', 'OCC'], 'ATC', 'OCC', inGap),
    check(
      'No code until the gap has been reset, or the PSDs have stood open for 2 s',
      ['ATC', 'GAP', 'OCC', 'DOOR_CLOSED_1'],
      'ATC',
      latched,
    ),
    check(
      'No PSD is driven shut on someone in the gap',
      ['PSD_CLOSE', 'GAP', 'TB', 'OCC', 'DOOR_CLOSED_1'],
      inStroke,
      anyDoor((door) => door.closeOrder),
    ),
    check(
      'GAP in the closing stroke reopens the PSDs',
      ['PSD_OPEN', 'PSD_CLOSE', 'GAP', 'TB', 'OCC', 'DOOR_CLOSED_1'],
      mustReopen,
    ),
    check(
      'Nothing opens on a train that may be moving',
      ['PSD_OPEN', 'ATC', 'ODR', 'TB', 'OCC', 'ADC', 'DOOR_CLOSED_1'],
      'PSD_OPEN',
      mayBeMoving,
    ),
    check(
      'An obstacle drops the code of a train that may be moving',
      ['ATC', 'ODR', 'TB', 'OCC', 'DOOR_CLOSED_1'],
      'ATC',
      'OCC',
      mayBeMoving,
      obstacleAtOpenDoor,
    ),
  ];
}

/** H2: open train doors never face shut PSDs. */
export function facingChecks({ rack, fresh, berthed, anyDoor }: Scene): Check[] {
  const allShut = no(anyDoor(({ closed }) => no(closed)));
  const inService = anyDoor(({ isolated }) => no(isolated));
  const facing = all(fresh, berthed, allShut, inService, no('ADC', 'LOCAL', 'PSD_OPEN', 'ATC_UP'));
  const text = "The PSDs open to a train's open doors within followTimeout and reopenConfirm";
  return [
    check(
      text,
      ['PSD_OPEN', 'TB', 'OCC', 'ADC', 'DOOR_CLOSED_1'],
      rack.lasted(facing, 'followTimeout + reopenConfirm'),
    ),
  ];
}
