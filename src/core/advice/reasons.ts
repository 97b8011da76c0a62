// Why the speed code is withheld. The causes are found in ATC's own equation. This file only gives them words.

import { SIGNAL_ROOM_DELAY } from '../../base/trace/records.js';
import { doorsAre } from '../../base/words.js';
import { code, drive, evacuation, gap, lock, psd, psdWait, room } from '../equations/charts.js';
import { inGap } from '../equations/doorways.js';
import { dwell, uncounted } from '../equations/dwell.js';
import { adcStuck, doorContactStuck, doorForced } from '../equations/latches.js';
import { berthed, overridden, platformClear, vacant } from '../equations/platform.js';
import { driveGaveUp, driveJammed, PSD_OPEN } from '../equations/psd-orders.js';
import { ATC, PADC } from '../equations/speed-code.js';
import { all, any, anyDoor, not, scopeOf, type Term } from '../equations/terms.js';
import type { Logic } from '../scan/logic.js';
import type { Situation } from '../scan/situation.js';
import { causesOf } from './causes.js';

/** What a reason's words may depend on. */
interface Facts {
  holds(term: Term): boolean;
  doors: number[];
  everyDoor: boolean;
}
type Words = string | ((facts: Facts) => string);

interface Reason {
  /** It is given only if one of these is among the terms that keep ATC off. */
  causes: Term[];
  /** This chooses between two wordings of one cause, or leaves out a cause that another reason already explains. */
  when?: Term;
  /** It names the doors at which this holds, and is left out if there are none. */
  doors?: Term;
  why: Words;
  advice: Words;
}

const INSPECT_TRACK = 'Make sure that nobody is on the track side, then reset';
const CLEAR_AND_RESET = 'Clear the doorway, then reset';
const WAIT_FOR_DWELL = 'Wait for the dwell to end';
const peopleMayBeOnTrack = any(doorForced, evacuation.is('latched'));
const aDriveGaveUp = anyDoor(driveGaveUp);
/** A drive that gave up with no door jammed needs no reset. It starts again by itself. */
const aDoorIsJammed = anyDoor(all(driveGaveUp, driveJammed));
/** An unlocked door is reason enough, so its drive's orders are told only when OVERRIDE excuses the door itself. */
const noDoorIsBlamed = any(overridden, not(anyDoor(not('DOOR_CLOSED_n'))));
/** OVERRIDE does not excuse these, so even then staff are told how the doors stand. */
const KEPT_OPEN = [PSD_OPEN, drive.is('backedOff')];

/** Nobody is told to move a train past open PSDs, or past people on the track. */
const orLeaveOnSight = ({ holds }: Facts) => (holds(PADC) ? ', or check its doors and have it leave on sight' : '');
const restoreLink = (facts: Facts) => `Restore the train's TWC link${orLeaveOnSight(facts)}`;

function waitForPsds({ holds }: Facts): string {
  if (holds(peopleMayBeOnTrack)) return INSPECT_TRACK;
  if (holds(dwell)) return WAIT_FOR_DWELL;
  if (holds(aDoorIsJammed)) return CLEAR_AND_RESET;
  if (holds(aDriveGaveUp)) return 'Clear the gap and the doorways, and the PSDs will close by themselves';
  return 'Wait for the PSDs. If one cannot lock, have staff check and guard it, then isolate it and use OVERRIDE';
}

const STALE: Reason = {
  causes: ['STALE'],
  why: 'the inputs are stale',
  advice: 'If this lasts, check the power and the cable of each device',
};

/** The most basic reason comes first. */
const REASONS: Reason[] = [
  STALE,
  { causes: ['RELAY_FAULT'], why: 'a relay has failed', advice: 'Repair the relay, then reset' },
  {
    causes: [evacuation.is('latched')],
    why: 'the platform has been evacuated',
    advice: 'Turn EVACUATE off, inspect the track, then reset',
  },
  {
    causes: [not(room.is('ZSR'))],
    when: room.is('codeDropping'),
    why: 'ATC has not been seen to drop',
    advice: 'If this lasts, check the ATC relay: no door opens until it drops',
  },
  {
    causes: [not(room.is('ZSR'))],
    when: all(dwell, not(berthed)),
    why: 'the dwell is interrupted',
    advice: 'Wait: it goes on if TB and OCC return within 2 s',
  },
  {
    causes: [not(room.is('ZSR'))],
    when: all(dwell, berthed, 'HDO'),
    why: 'the doors are held open',
    advice: 'Release the hold when the train may go',
  },
  {
    causes: [not(room.is('ZSR'))],
    when: all(dwell, berthed, not('HDO')),
    why: 'the dwell is running',
    advice: WAIT_FOR_DWELL,
  },
  {
    causes: [uncounted],
    why: 'the train has not had its dwell',
    advice: (facts) => `Have it berth again${orLeaveOnSight(facts)}`,
  },
  {
    causes: ['ODR_UP'],
    when: not(dwell),
    why: 'the door relay has not been seen to drop',
    advice: 'If this lasts, check the ODR and ODL relays',
  },
  { causes: [not('LAT')], why: 'the line ahead is not clear', advice: 'Wait for the line ahead' },
  {
    causes: [not('ADC')],
    why: "the train's doors are not closed",
    advice: (facts) =>
      facts.holds(berthed) ? 'Have the driver close the doors when the dwell is over' : restoreLink(facts),
  },
  {
    causes: [not(berthed)],
    when: all('ADC', code.is('adcLeftOver')),
    why: 'TB is lost, so ADC cannot be trusted',
    advice: restoreLink,
  },
  {
    causes: [psdWait.is('waiting')],
    when: not(berthed),
    why: 'the PSDs were still ordered open when the train lost its berth',
    advice: 'Get every PSD closed',
  },
  {
    causes: [gap.is('latched')],
    why: 'the gap alarm is latched',
    advice: 'Inspect the gap, then reset. For a failed sensor, use GAP_BYPASS first',
  },
  {
    causes: [inGap],
    when: not(any(dwell, gap.is('latched'))),
    why: 'something is in the gap',
    advice: 'Move people back from the gap',
  },
  {
    causes: [doorContactStuck, adcStuck],
    why: 'a contact did not move in the dwell',
    advice: 'Check that every door is locked, then reset',
  },
  {
    causes: [not('DOOR_CLOSED_n'), ...KEPT_OPEN],
    doors: not('DOOR_CLOSED_n'),
    why: ({ doors, everyDoor }) => (everyDoor ? 'no door is locked' : `${doorsAre(doors)} not locked`),
    advice: waitForPsds,
  },
  {
    causes: [PSD_OPEN, drive.is('opening')],
    when: noDoorIsBlamed,
    why: 'the PSDs are ordered open',
    advice: waitForPsds,
  },
  {
    causes: ['DOOR_OBSTRUCTED_n', ...KEPT_OPEN],
    doors: 'DOOR_OBSTRUCTED_n',
    why: ({ doors }) => `${doorsAre(doors)} obstructed`,
    advice: 'Clear the doorway',
  },
  {
    causes: [drive.is('backedOff')],
    when: aDoorIsJammed,
    why: 'a door gave up on an obstacle, and waits for a reset',
    advice: CLEAR_AND_RESET,
  },
  {
    causes: [drive.is('backedOff')],
    when: all(not(aDoorIsJammed), noDoorIsBlamed),
    why: 'a door is waiting to try again',
    advice: waitForPsds,
  },
  { causes: [lock.is('latched')], why: 'a door opened with no order', advice: INSPECT_TRACK },
  {
    causes: ['PSD_ALARM'],
    why: 'the PSDs report a fault',
    advice: 'Repair the fault, or inspect the PSDs and use OVERRIDE',
  },
  {
    causes: [psd.is('local'), psd.is('open')],
    when: psd.is('local'),
    why: 'staff have the local panel',
    advice: 'Turn the local panel off when the work is done',
  },
  {
    causes: [not(platformClear)],
    when: vacant,
    why: 'the platform has not been clear for 2 s',
    advice: 'Wait for the platform to clear',
  },
  {
    causes: [not(code.is('released'))],
    when: code.is('delaying'),
    why: SIGNAL_ROOM_DELAY,
    advice: 'Wait for the signal room',
  },
];

export interface Withheld {
  reasons: string[];
  advice: string[];
}

/** Gives the reasons that ATC's equation is false, and what staff should do. Both lists are empty while it is true. */
export function reasonsFor(logic: Logic) {
  // Each cause is an input, a tag or an equation at one level, and there is one for each door that has it.
  const wired = REASONS.map((reason) => ({
    reason,
    causes: reason.causes.flatMap((cause) => {
      const level = typeof cause === 'string' || cause.kind !== 'not';
      const doors = scopeOf(cause) === 'platform' ? [0] : logic.doors;
      return doors.map((door) => ({ level, circuit: logic.circuit(level ? cause : cause.term, door) }));
    }),
  }));
  return (situation: Situation): Withheld => {
    const holds = (term: Term) => situation.read(logic.circuit(term));
    const found = causesOf(logic, situation, logic.circuit(ATC));
    const [reasons, advice] = [[] as string[], new Set<string>()];
    for (const { reason, causes } of wired) {
      const isCause = causes.some(({ circuit, level }) => found.get(circuit) === level);
      if (!isCause || (reason.when && !holds(reason.when))) continue;
      const doors = reason.doors ? logic.doorsWhere(reason.doors, situation.read) : [];
      if (reason.doors && !doors.length) continue;
      const facts = { holds, doors, everyDoor: doors.length > 1 && doors.length === logic.doors.length };
      const say = (words: Words) => (typeof words === 'string' ? words : words(facts));
      reasons.push(say(reason.why));
      advice.add(say(reason.advice));
      // Nothing else can be believed while the inputs are stale.
      if (reason === STALE) break;
    }
    return { reasons, advice: [...advice] };
  };
}
