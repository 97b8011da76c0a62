import { SIGNAL_ROOM_DELAY } from '../../base/trace/records.js';
import { capitalised, doorsAre } from '../../base/words.js';
import type { Logic } from '../scan/logic.js';
import { perSituation } from '../scan/situation.js';
import type { Reader, Stage } from '../scan/stage.js';

/** What a situation means for staff. It changes no output. */
export interface Explanation {
  /** By id. */
  alarms: Map<string, string>;
  /** What strict supervision would have latched, on a rig that does not have it. */
  remarks: string[];
  withheld: { reasons: string[]; advice: string[] };
  /** The same for two that withhold alike. */
  key: string;
  gapLatched: boolean;
}

type Reason = [why: string, advice: string];

export const explainer = (logic: Logic, strict: boolean) =>
  perSituation(({ read, on }): Explanation => {
    const supervised = supervisionAlarms(logic, read);
    const reasons = on.has('ATC') ? [] : whyWithheld(logic, read);
    const latched = strict ? supervised.map(([id, what, mend]) => [id, `${what}. ${mend}`] as const) : [];
    return {
      alarms: new Map([...alarmsOf(logic, read), ...latched]),
      remarks: strict ? [] : supervised.map(([, what]) => `${what}. Strict supervision would act on that`),
      key: reasons.join(),
      gapLatched: read(logic.gap.is('latched')),
      withheld: { reasons: reasons.map(([why]) => why), advice: [...new Set(reasons.map(([, advice]) => advice))] },
    };
  });

type Doors = Logic['doors'];
export const doorsWhere = (doors: Doors, test: (door: Doors[number]) => unknown): number[] =>
  doors.filter(test).map(({ door }) => door);
const say = (doors: number[], what: string) => doors.length > 0 && `${capitalised(doorsAre(doors))} ${what}`;
const standing = <Row extends unknown[]>(rows: (Row | false | '')[]) => rows.filter((row) => typeof row === 'object');

function alarmsOf({ doors, drives, wires, evacuation }: Logic, on: Reader): [id: string, text: string][] {
  const unguarded = on('STALE') || on(wires.berthed) ? [] : doorsWhere(doors, ({ closed }) => !on(closed));
  const texts = {
    psd: on('PSD_ALARM') && 'The PSDs report a fault',
    override: on(wires.overridden) && 'OVERRIDE is on: the speed code does not wait for the PSDs',
    bypass:
      on(wires.gapBypassed) && 'GAP_BYPASS is on: nothing senses a person between the doors. Have staff watch the gap',
    track: say(unguarded, 'open to the track, with no train berthed. Keep people back from the edge'),
    evacuation: on(evacuation.is('evacuating'))
      ? 'EVACUATE is on: every PSD is ordered open. Stop trains on both tracks, and turn it off when the platform is safe'
      : on(evacuation.is('latched')) &&
        'The PSDs were opened for an evacuation. Make sure that nobody is on the track, then reset',
  };
  const jams = drives.flatMap(({ drive, doors }): [string, string][] => {
    const jammed = say(
      doorsWhere(doors, ({ jam }) => on(jam.is('jammed'))),
      'still obstructed after three tries. Clear the doorway, then reset',
    );
    const text =
      jammed || 'The gap was not clear in three tries. Move people back, and the PSDs will close by themselves';
    return on(drive.is('gaveUp')) ? [[`jammed:${drive.name}`, text]] : [];
  });
  return [...Object.entries(texts).flatMap(([id, text]): [string, string][] => (text ? [[id, text]] : [])), ...jams];
}

function supervisionAlarms(logic: Logic, on: Reader) {
  const forced = say(
    doorsWhere(logic.doors, ({ lock }) => on(lock.is('latched'))),
    'known to have opened with no order',
  );
  const stuck = say(
    doorsWhere(logic.doors, ({ contact }) => on(contact.is('latched'))),
    'not known to have opened in the dwell',
  );
  const lapsed = (name: string, { is }: Stage): [string, string, string] | false =>
    on(is('lapsed')) && [
      `lapsed:${name}`,
      `${name} is still on after its train has gone`,
      'It has lapsed: turn it off, and on again if it is needed',
    ];
  return standing<[id: string, what: string, mend: string]>([
    forced && ['forced', forced, 'Make sure that nobody is on the track side, then reset'],
    stuck && ['stuck:doors', stuck, 'The contact may be stuck: check that the door is locked, then reset'],
    on(logic.adcContact.is('latched')) && [
      'stuck:ADC',
      'ADC did not fall in the dwell',
      "It may be stuck: check the train's doors, then reset",
    ],
    lapsed('OVERRIDE', logic.override),
    lapsed('GAP_BYPASS', logic.gapBypass),
  ]);
}

/** The most basic reason comes first. */
function whyWithheld(logic: Logic, on: Reader): Reason[] {
  const { room, code, wires } = logic;
  if (on('STALE')) return [['the inputs are stale', 'If this lasts, check the power and the cable of each device']];
  const berthed = on(wires.berthed);
  const owed = on(code.is('adcOwed'));
  const dwelling = on(wires.dwell);
  // Nobody is told to move a train past open PSDs, or people on the track.
  const moveOn = on(wires.PADC) ? ', or check its doors and have it leave on sight' : '';
  return standing<Reason>([
    on('RELAY_FAULT') && ['a relay has failed', 'Repair the relay, then reset'],
    on(logic.evacuation.is('latched')) && [
      'the platform has been evacuated',
      'Turn EVACUATE off, inspect the track, then reset',
    ],
    on(room.is('codeDropping')) && [
      'ATC has not been seen to drop',
      'If this lasts, check the ATC relay: no door opens until it drops',
    ],
    dwelling && !berthed && ['the dwell is interrupted', 'Wait: it goes on if TB and OCC return within 2 s'],
    dwelling &&
      berthed &&
      (on('HDO')
        ? ['the doors are held open', 'Release the hold when the train may go']
        : ['the dwell is running', 'Wait for the dwell to end']),
    owed && on(room.is('uncounted')) && ['the train has not had its dwell', `Have it berth again${moveOn}`],
    !dwelling &&
      on('ODR_UP') && ['the door relay has not been seen to drop', 'If this lasts, check the ODR and ODL relays'],
    !on('LAT') &&
      (owed || on(logic.latWait.is('waiting')) || on(room.is('lineBlocked'))) && [
        'the line ahead is not clear',
        'Wait for the line ahead',
      ],
    !on('ADC') &&
      (owed || on(code.is('adcAwaited')) || on(code.is('watchesAdc'))) && [
        "the train's doors are not closed",
        berthed ? 'Have the driver close the doors when the dwell is over' : `Restore the train's TWC link${moveOn}`,
      ],
    on('ADC') &&
      !berthed &&
      on(code.is('adcLeftOver')) && ['TB is lost, so ADC cannot be trusted', `Restore the train's TWC link${moveOn}`],
    !berthed &&
      on(logic.psdWait.is('waiting')) && [
        'the PSDs were still ordered open when the train lost its berth',
        'Get every PSD closed',
      ],
    on(logic.gap.is('latched'))
      ? ['the gap alarm is latched', 'Inspect the gap, then reset. For a failed sensor, use GAP_BYPASS first']
      : !dwelling && on('OCC') && on(wires.inGap) && ['something is in the gap', 'Move people back from the gap'],
    (on(wires.doorContactStuck) || on(wires.adcStuck)) && [
      'a contact did not move in the dwell',
      'Check that every door is locked, then reset',
    ],
    ...(on(wires.PADC) || (on(wires.overridden) && !on(wires.PSD_OPEN) && !on(wires.struck))
      ? []
      : whyNoPadc(logic, on, dwelling)),
    owed &&
      !berthed &&
      !on('TB') &&
      !on('OCC') && ['the platform has not been clear for 2 s', 'Wait for the platform to clear'],
    on(code.is('delaying')) && [SIGNAL_ROOM_DELAY, 'Wait for the signal room'],
  ]);
}

function whyNoPadc({ doors, drives, wires, evacuation }: Logic, on: Reader, dwelling: boolean): (Reason | false)[] {
  const unlocked = doorsWhere(doors, ({ closed }) => !on(closed));
  const obstructed = doorsWhere(doors, ({ obstructed }) => on(obstructed));
  const anyDrive = (tag: string) => drives.some(({ drive }) => on(drive.is(tag)));
  const inspect = 'Make sure that nobody is on the track side, then reset';
  const clear = 'Clear the doorway, then reset';
  const stuckOpen = anyDrive('gaveUp')
    ? clear
    : 'Wait for the PSDs. If one cannot lock, have staff check and guard it, then isolate it and use OVERRIDE';
  const wait =
    on(wires.forced) || on(evacuation.is('latched')) ? inspect : dwelling ? 'Wait for the dwell to end' : stuckOpen;
  const everyDoor = unlocked.length === doors.length && doors.length > 1;
  return [
    unlocked.length > 0 && [everyDoor ? 'no door is locked' : `${doorsAre(unlocked)} not locked`, wait],
    (!unlocked.length || on(wires.overridden)) &&
      (on(wires.PSD_OPEN) || anyDrive('opening')) && ['the PSDs are ordered open', wait],
    obstructed.length > 0 && [`${doorsAre(obstructed)} obstructed`, 'Clear the doorway'],
    anyDrive('gaveUp')
      ? ['a door gave up on an obstacle, and waits for a reset', clear]
      : (!unlocked.length || on(wires.overridden)) && anyDrive('backedOff') && ['a door is waiting to try again', wait],
    on(wires.forced) && ['a door opened with no order', inspect],
    on('PSD_ALARM') && ['the PSDs report a fault', 'Repair the fault, or inspect the PSDs and use OVERRIDE'],
    on('LOCAL') && ['staff have the local panel', 'Turn the local panel off when the work is done'],
  ];
}
