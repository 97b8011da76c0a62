// The alarms that the logic raises, in words for staff. Nothing here changes an output.

import { capitalised, doorsAre } from '../../base/words.js';
import { adcContact, contact, drive, evacuation, gapBypass, jam, lock, override } from '../equations/charts.js';
import { berthed, evacuating, fresh, gapBypassed, overridden } from '../equations/platform.js';
import { all, not, type Term } from '../equations/terms.js';
import type { Logic } from '../scan/logic.js';
import type { Reader } from '../scan/scan.js';

const NUMBERS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine', 'ten'];

const openToTheTrack = all(fresh, not(berthed), not('DOOR_CLOSED_n'));

/** Such as "Doors 3 and 17 are open". With no doors there is nothing to say. */
export const sayOfDoors = (doors: number[], what: string): string | false =>
  doors.length > 0 && `${capitalised(doorsAre(doors))} ${what}`;

/** The alarms that stand on every rig, by id. */
export function alarmsOf(logic: Logic, on: Reader): [id: string, text: string][] {
  const holds = (term: Term, door = 0) => on(logic.circuit(term, door));
  const texts: Record<string, string | false> = {
    psd: on('PSD_ALARM') && 'The PSDs report a fault',
    override: holds(overridden) && 'OVERRIDE is on: the speed code does not wait for the PSDs',
    bypass:
      holds(gapBypassed) && 'GAP_BYPASS is on: nothing senses a person between the doors. Have staff watch the gap',
    track: sayOfDoors(
      logic.doorsWhere(openToTheTrack, on),
      'open to the track, with no train berthed. Keep people back from the edge',
    ),
    evacuation: holds(evacuating)
      ? 'EVACUATE is on: every PSD is ordered open. Stop trains on both tracks, and turn it off when the platform is safe'
      : holds(evacuation.is('latched')) &&
        'The PSDs were opened for an evacuation. Make sure that nobody is on the track, then reset',
  };
  const { closeTries } = logic.platform;
  const tries = `${NUMBERS[closeTries - 1]} ${closeTries === 1 ? 'try' : 'tries'}`;
  for (const doors of logic.drives.filter(([door]) => holds(drive.is('gaveUp'), door))) {
    const jammed = logic.doorsWhere(jam.is('jammed'), on, doors);
    texts[`jammed:${logic.chart(drive, doors[0]).name}`] =
      sayOfDoors(jammed, `still obstructed after ${tries}. Clear the doorway, then reset`) ||
      `The gap was not clear in ${tries}. Move people back, and the PSDs will close by themselves`;
  }
  return Object.entries(texts).flatMap(([id, text]): [string, string][] => (text ? [[id, text]] : []));
}

/** What H7 to H9 have found. Under strict supervision each is an alarm, and under basic supervision only a note. */
export function findingsOf(logic: Logic, on: Reader): { id: string; what: string; advice: string }[] {
  const lapsed = (name: string, chart: typeof override) => ({
    id: `lapsed:${name}`,
    what: on(logic.circuit(chart.is('lapsed'))) && `${name} is still on after its train has gone`,
    advice: 'It has lapsed: turn it off, and on again if it is needed',
  });
  return [
    {
      id: 'forced',
      what: sayOfDoors(logic.doorsWhere(lock.is('latched'), on), 'known to have opened with no order'),
      advice: 'Make sure that nobody is on the track side, then reset',
    },
    {
      id: 'stuck:doors',
      what: sayOfDoors(logic.doorsWhere(contact.is('latched'), on), 'not known to have opened in the dwell'),
      advice: 'The contact may be stuck: check that the door is locked, then reset',
    },
    {
      id: 'stuck:ADC',
      what: on(logic.circuit(adcContact.is('latched'))) && 'ADC did not fall in the dwell',
      advice: "It may be stuck: check the train's doors, then reset",
    },
    lapsed('OVERRIDE', override),
    lapsed('GAP_BYPASS', gapBypass),
  ].flatMap(({ id, what, advice }) => (what ? { id, what, advice } : []));
}
