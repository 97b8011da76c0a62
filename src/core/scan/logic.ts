import { orderedDoors, type Platform } from '../../base/platform/settings.js';
import { LINE_VARIANTS, type VariantName } from '../../base/platform/variants.js';
import type { INPUTS } from '../../base/signals/catalogue.js';
import {
  type DoorOutput,
  doorNumbers,
  type InputName,
  type OutputName,
  type PlatformOutput,
} from '../../base/signals/names.js';
import { awaited, departure, trainDoors } from '../charts/departure.js';
import { doorDrive, jam } from '../charts/door-drive.js';
import { lamp } from '../charts/lamp.js';
import { evacuation, gapLatch } from '../charts/latches.js';
import { psdUnit } from '../charts/psd-unit.js';
import { SIGNAL_ROOMS, type SignalRoomCondition } from '../charts/signal-room.js';
import { speedCode } from '../charts/speed-code.js';
import { bypass, contact, doorLock, lastOrder } from '../charts/supervision.js';
import { berth, track } from '../charts/track.js';
import { trainOrder } from '../charts/train-order.js';
import { Chart } from './chart.js';
import { anyDoor, type Door, doorWires, groupsFor } from './doors.js';
import { allOf, anyOf, not, type Source, Stage, type State, type Wire } from './stage.js';

const ROOMS = Object.fromEntries(
  Object.entries(SIGNAL_ROOMS).map(([name, machine]) => [name, new Chart(machine)]),
) as Record<VariantName, Chart<SignalRoomCondition>>;
const CHARTS = {
  psd: new Chart(psdUnit),
  drive: new Chart(doorDrive),
  trainOrder: new Chart(trainOrder),
  code: new Chart(speedCode),
  track: new Chart(track),
  berth: new Chart(berth),
  lamp: new Chart(lamp),
  jam: new Chart(jam),
  gap: new Chart(gapLatch),
  evacuation: new Chart(evacuation),
  wait: new Chart(awaited),
  proof: new Chart(trainDoors),
  departure: new Chart(departure),
  bypass: new Chart(bypass),
  order: new Chart(lastOrder),
  lock: new Chart(doorLock),
  contact: new Chart(contact),
};
export const MACHINES = Object.values({ ...ROOMS, ...CHARTS }).map((chart) => chart.machine);

type Condition = SignalRoomCondition | NonNullable<(typeof CHARTS)[keyof typeof CHARTS]['machine']['conditions']>;
/** The inputs that no chart names, and only the wiring reads. */
type ReadHere =
  'OVERRIDE' | 'GAP' | 'GAP_BYPASS' | 'CLOSE_REQ' | 'PSD_ALARM' | 'DOOR_CLOSED' | 'DOOR_OBSTRUCTED' | 'DOOR_ISOLATED';
// An input that the logic does not read is reported here, by name.
({}) satisfies Record<Exclude<keyof typeof INPUTS, Condition | ReadHere>, 'read by a chart'>;

/** The charts of one platform, in the order of the pass. */
function stagesFor(platform: Platform) {
  const variant = LINE_VARIANTS[platform.line];
  const doors = doorNumbers(platform.doors).map((door) => ({
    ...doorWires(door),
    jam: new Stage(`jam${door}`, CHARTS.jam),
    lock: new Stage(`lock${door}`, CHARTS.lock),
    contact: new Stage(`contact${door}`, CHARTS.contact),
  }));
  const drives = groupsFor(platform, doors).map((group, index) => {
    const number = platform.doorOrders === 'per-door' ? index + 1 : '';
    return {
      doors: group,
      drive: new Stage(`drive${number}`, CHARTS.drive),
      order: new Stage(`order${number}`, CHARTS.order),
    };
  });
  const first = {
    track: new Stage('track', CHARTS.track),
    berth: new Stage('berth', CHARTS.berth),
    override: new Stage('override', CHARTS.bypass),
    gapBypass: new Stage('gapBypass', CHARTS.bypass),
    evacuation: new Stage('evacuation', CHARTS.evacuation),
    room: new Stage(variant, ROOMS[variant]),
    lamp: new Stage('lamp', CHARTS.lamp),
    psd: new Stage('psd', CHARTS.psd),
  };
  const last = {
    trainOrder: new Stage('trainOrder', CHARTS.trainOrder),
    adcContact: new Stage('adcContact', CHARTS.contact),
    gap: new Stage('gap', CHARTS.gap),
    latWait: new Stage('latWait', CHARTS.wait),
    psdWait: new Stage('psdWait', CHARTS.wait),
    code: new Stage('code', CHARTS.code),
    proof: new Stage('proof', CHARTS.proof),
    departure: new Stage('departure', CHARTS.departure),
  };
  const ofDrives = drives.flatMap(({ drive, order, doors }) => [
    drive,
    order,
    ...doors.flatMap(({ jam, lock, contact }) => [jam, lock, contact]),
  ]);
  const stages = [...Object.values(first), ...ofDrives, ...Object.values(last)] as Stage[];
  for (const [index, stage] of stages.entries()) stage.index = index;
  // A door's own charts would swell the trace, and its alarms say all that they know.
  const traced = [
    first.track,
    first.evacuation,
    first.room,
    first.psd,
    ...drives.map(({ drive }) => drive),
    last.gap,
    last.code,
  ] as Stage[];
  return { ...first, ...last, doors, drives, stages, traced };
}

export type Logic = ReturnType<typeof logicFor>;

/** Wires the statecharts together for one platform. Each chart's conditions are defined in its `wire` call. */
export function logicFor(platform: Platform) {
  const charts = stagesFor(platform);
  const { track, evacuation, room, lamp, psd, gap, code, departure, doors } = charts;
  const strict: Wire = () => platform.supervision === 'strict';
  const berthed = allOf('OCC', 'TB');
  const vacant = not(anyOf('OCC', 'TB'));
  const platformClear = track.is('clear');
  const psdsShut = not(anyDoor(doors, ({ open }) => open));

  track.wire({ vacant, doorsProved: charts.proof.was('proved') });
  const inForce = (stage: typeof charts.override, switchedOn: InputName) => {
    stage.wire({ switchedOn, platformClears: allOf(platformClear, not(track.was('clear'))) });
    return allOf(switchedOn, not(allOf(strict, stage.is('lapsed'))));
  };
  const overridden = inForce(charts.override, 'OVERRIDE');
  const gapBypassed = inForce(charts.gapBypass, 'GAP_BYPASS');
  const inGap = allOf('GAP', not(gapBypassed));
  const evacuating = evacuation.is('evacuating');

  const berthLost = charts.berth.wire({ berthed }).is('lost');
  room.wire({
    berthed,
    berthLost,
    vacant,
    platformClear,
    psdsShut,
    strict,
    trainHadCode: allOf(departure.was('hadCode'), not(room.was('dwell'))),
  });
  const dwell = allOf(room.is('dwell'), not(berthLost));
  const dwellBegan = allOf(dwell, berthed, anyOf(room.was('dwellDue'), room.was('berthLost')));
  const stopping = anyOf(room.is('dwell'), room.is('codeDropping'));
  const lit = anyOf('LAT', not(room.is('lampNeedsLat')));
  lamp.wire({ steady: allOf(room.is('steadyLamp'), lit), flashing: allOf(room.is('flashingLamp'), lit) });

  const mayOpen = allOf(berthed, not('ATC_UP'));
  const matched: Wire = () => platform.close === 'matched';
  const inTheDoorway = anyOf(
    evacuating,
    inGap,
    anyDoor(doors, ({ obstacle }) => obstacle),
  );
  psd.wire({
    berthed,
    matched,
    mayOpen,
    inTheWay: inTheDoorway,
    triesSpent: charts.trainOrder.was('spent'),
    psdsShut,
    dwell,
    dwellBegan,
    dwellEnded: allOf(room.was('dwell'), not(dwell)),
    held: allOf(dwell, anyOf('HDO', not(berthed))),
    request: (on) => platform.close !== 'sequential' && on('CLOSE_REQ'),
  });

  // H1: once the train may be moving, an obstacle opens nothing. Nor does it with no train, which I4 forbids.
  const mayBackOff = anyOf(psd.is('open'), allOf(psd.is('close'), not(departure.was('mayBeMoving'))));
  const trackUnsafe = allOf(evacuation.is('latched'), not(berthed));
  const drives = charts.drives.map(({ doors, drive, order }) => {
    const inService = anyDoor(doors, (door) => door.inService);
    const obstacle = anyDoor(doors, (door) => door.obstacle);
    const openOrder = anyOf(evacuating, allOf(psd.is('open'), inService));
    const closeOrder = allOf(psd.is('close'), inService, not(evacuating), not(trackUnsafe));
    drive.wire({
      openOrder,
      closeOrder,
      shut: not(anyDoor(doors, ({ open }) => open)),
      obstacle,
      inTheGap: allOf(inGap, berthed),
      gapInStroke: allOf(inGap, berthed, not(psdsShut)),
      jammed: anyDoor(doors, (door) => allOf(door.jam.was('jammed'), anyOf(door.inService, not(inService)))),
      openToTrack: allOf(not(berthed), not('LOCAL'), inService, not(obstacle)),
    });
    const backsOff = allOf(drive.is('backedOff'), mayBackOff, inService, mayOpen);
    const opening = anyOf(evacuating, allOf(openOrder, mayOpen));
    const open = anyOf(opening, backsOff);
    order.wire({ openOrder: open });
    for (const { jam, lock, contact, closed, obstacle, inService } of doors) {
      const gaveUp = drive.is('gaveUp');
      jam.wire({ gaveUp, givingUp: allOf(gaveUp, not(drive.was('gaveUp'))), obstructed: obstacle });
      lock.wire({ closed, opening, lately: order.was('lately'), openOrder: open, berthed, strict });
      contact.wire({ closed, dwell, dwellBegan, excused: anyOf(room.is('uncounted'), not(inService)), strict });
    }
    // H7: the way back from the track is not shut on someone.
    const keptOpen = (test: (door: Door) => Source) =>
      allOf(
        strict,
        not(berthed),
        anyDoor(doors, (door) => allOf(door.lock.is('keptOpen'), test(door))),
      );
    const closing = allOf(drive.is('closing'), not(keptOpen((door) => door.open)));
    const holding = allOf(
      drive.is('locked'),
      psd.is('holdShut'),
      not(room.is('codeDropping')),
      not(keptOpen((door) => door.inService)),
    );
    const struck = anyOf(
      allOf(drive.is('backedOff'), inService),
      anyDoor(doors, (door) => allOf(door.obstacle, door.open)),
    );
    return { doors, drive, open, backsOff, struck, close: allOf(closeOrder, anyOf(closing, holding)) };
  });
  const PSD_OPEN = anyOf(...drives.map(({ open }) => open));

  charts.trainOrder.wire({
    berthed: allOf(matched, berthed),
    matching: allOf(matched, psd.is('matching')),
    struck: allOf(matched, psd.was('matching'), not(psd.is('matching')), anyOf(inTheDoorway, 'REOPEN_REQ')),
    psdsClosing: allOf(matched, berthed, psd.is('holdShut'), not(anyOf(psdsShut, PSD_OPEN, inTheDoorway, overridden))),
  });
  charts.adcContact.wire({
    closed: not(room.is('trainDoorsOpen')),
    dwell,
    dwellBegan,
    excused: room.is('uncounted'),
    strict,
  });
  gap.wire({
    gap: inGap,
    psdsShut,
    obstacleAtLockedDoor: allOf(
      'OCC',
      not(gapBypassed),
      anyDoor(doors, (door) => allOf(door.closed, door.obstructed)),
    ),
    psdsStandOpen: allOf(
      not(psdsShut),
      ...drives.map(({ doors, open }) =>
        not(anyDoor(doors, (door) => allOf(door.inService, anyOf(door.closed, not(open))))),
      ),
    ),
  });

  const forced = allOf(
    strict,
    anyDoor(doors, ({ lock }) => lock.is('latched')),
  );
  const doorContactStuck = allOf(
    strict,
    anyDoor(doors, ({ contact }) => contact.is('latched')),
  );
  const adcStuck = allOf(strict, charts.adcContact.is('latched'));
  // Any of the code's three relays may be the welded one, so all three drop.
  const inhibited = anyOf('RELAY_FAULT', evacuating);
  const ZSR = allOf(room.is('ZSR'), not(inhibited));
  /** What OVERRIDE cannot stand in for. */
  const unsafe = anyOf(gap.is('latched'), evacuation.is('latched'), doorContactStuck, PSD_OPEN);
  const unproved = anyDoor(doors, (door) => anyOf(not(door.closed), door.obstructed));
  const unsettled = anyOf(psd.is('local'), ...drives.map(({ drive }) => drive.is('unsettled')));
  const PADC = not(anyOf(inhibited, unsafe, unproved, unsettled, forced, 'PSD_ALARM'));

  charts.latWait.wire({ berthed, heldBack: not('LAT'), met: 'LAT', platformClear });
  const openWins = anyOf(allOf(psd.is('local'), psd.is('open')), ...drives.map(({ backsOff }) => backsOff));
  charts.psdWait.wire({ berthed, heldBack: allOf(PSD_OPEN, openWins), met: PADC, platformClear });
  const struck = allOf(room.is('served'), not('LOCAL'), anyOf(...drives.map(({ struck }) => struck)));
  const inTheWay = allOf('OCC', anyOf(inGap, struck));
  const waiting = anyOf(charts.latWait.is('waiting'), charts.psdWait.is('waiting'));
  // Where back contacts are wired, the door code's relays must be seen to drop before the speed code returns.
  const platformProved = allOf(ZSR, anyOf(PADC, overridden), not(anyOf('ODR_UP', unsafe, adcStuck, inTheWay, waiting)));
  const trainDoorsInUse = psd.is('trainDoorsInUse');
  code.wire({
    berthed,
    stopping,
    dwellBegan,
    uncounted: room.is('uncounted'),
    platformClear,
    trainDoorsInUse,
    platformProved,
  });
  const ATC = allOf(
    code.is('released'),
    platformProved,
    not(code.is('adcAwaited')),
    anyOf('ADC', not(code.is('watchesAdc'))),
  );

  const reopened = anyOf(
    stopping,
    allOf(berthed, anyOf(PSD_OPEN, allOf(trainDoorsInUse, code.is('adcOwed'), not('ADC')))),
  );
  const adcShown = allOf(
    'ADC',
    not(vacant),
    room.is('served'),
    not(adcStuck),
    anyOf(berthed, allOf(code.was('adcOwed'), not(code.was('adcLeftOver')))),
  );
  charts.proof.wire({ adcShown, reopened, platformClear });
  departure.wire({
    berthed,
    served: room.is('served'),
    ATC,
    vacant,
    reopened: allOf(berthed, anyOf(psd.is('open'), evacuating)),
  });

  const doorCode = (tag: string) => allOf(room.is(tag), not('ATC_UP'));
  const before = {
    ODR: doorCode('ODR'),
    ODL: doorCode('ODL'),
    DLFR: lamp.is('DLFR'),
    DWELL_LAMP: lamp.is('DWELL_LAMP'),
  };
  const PSD_CLOSE = allOf(not(PSD_OPEN), anyOf(...drives.map(({ close }) => close)));
  const proved: Record<Exclude<PlatformOutput, keyof typeof before | 'PSD_OPEN'>, Source> = {
    PSD_CLOSE,
    TRAIN_CLOSE: charts.trainOrder.is('TRAIN_CLOSE'),
    ZSR,
    PADC,
    ATC,
  };
  const orders = drives.flatMap(({ open, close }, index) => {
    const own: Record<DoorOutput, Source> = { DOOR_OPEN: open, DOOR_CLOSE: close };
    const named = Object.entries(own).map(([order, source]) => [`${order}_${index + 1}`, source]);
    return [...(orderedDoors(platform) ? named : []), ['PSD_OPEN', open]];
  });
  /** What feeds each output, in the order that they go on. One that is listed twice is fed by either. */
  const feeds = [...Object.entries(before), ...orders, ...Object.entries(proved)] as [OutputName, Source][];

  return {
    ...charts,
    initial: charts.stages.map(({ chart }) => chart.initial) as State,
    feeds: feeds.map(([output, source]) => [output, allOf(not('STALE'), source)] as const),
    /** For those who explain the outputs. */
    wires: {
      berthed,
      overridden,
      gapBypassed,
      inGap,
      struck,
      forced,
      doorContactStuck,
      adcStuck,
      PSD_OPEN,
      PADC,
      ATC,
      dwell,
      dwellBegan,
    },
  };
}
