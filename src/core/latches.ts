// What must outlast a restart, and how the charts are put back as they were.

import * as charts from './equations/charts.js';
import { strict } from './equations/platform.js';
import { all, type TagTerm, type Term } from './equations/terms.js';
import type { Logic } from './scan/logic.js';
import type { Chart, Circuit, State } from './scan/scan.js';
import { perSituation } from './scan/situation.js';

export interface Latch {
  /** The state file has this name, so it never changes. */
  name: string;
  /** The latch is kept while this conducts. */
  stands: Circuit;
  /** The state to which each chart is put back, as a dotted path. */
  restores: [Chart, string][];
  /** Restoring it could open doors, so it is never assumed when a state file cannot be read. */
  opensDoors: boolean;
}

interface Kind {
  tag: TagTerm;
  path: string;
  /** It holds nothing back under basic supervision, so is not kept there. */
  onlyIfStrict?: true;
  opensDoors?: true;
}

const {
  adcContact,
  code,
  contact,
  drive,
  evacuation,
  gap,
  gapBypass,
  jam,
  latWait,
  lock,
  override,
  psdWait,
  room,
  track,
} = charts;

export const DWELL_OWED = 'dwell-owed';

// biome-ignore format: a row for each latch
const OF_THE_PLATFORM: Record<string, Kind> = {
  train: { tag: track.is('occupied'), path: 'occupied' },
  [DWELL_OWED]: { tag: room.is('dwellOwed'), path: 'train.due.uncounted', opensDoors: true },
  'adc-owed': { tag: code.is('adcOwed'), path: 'code.withheld' },
  'lat-owed': { tag: latWait.is('waiting'), path: 'waiting' },
  'psds-owed': { tag: psdWait.is('waiting'), path: 'waiting' },
  gap: { tag: gap.is('latched'), path: 'latched' },
  evacuation: { tag: evacuation.is('latched'), path: 'trackNotInspected' },
  'override-lapsed': { tag: override.is('lapsed'), path: 'lapsed', onlyIfStrict: true },
  'gap-bypass-lapsed': { tag: gapBypass.is('lapsed'), path: 'lapsed', onlyIfStrict: true },
  'adc-unseen': { tag: adcContact.is('unseen'), path: 'proof.notSeenOpen', onlyIfStrict: true },
  'adc-stuck': { tag: adcContact.is('latched'), path: 'latch.stuck', onlyIfStrict: true },
};

const OF_EACH_DOOR: Record<string, Kind> = {
  jammed: { tag: jam.is('jammed'), path: 'jammed', opensDoors: true },
  forced: { tag: lock.is('latched'), path: 'latch.latched', onlyIfStrict: true },
  unseen: { tag: contact.is('unseen'), path: 'proof.notSeenOpen', onlyIfStrict: true },
  stuck: { tag: contact.is('latched'), path: 'latch.stuck', onlyIfStrict: true },
};

export function latchesOf(logic: Logic): Latch[] {
  const latch = (name: string, { tag, path, onlyIfStrict, opensDoors }: Kind, door = 0): Latch => {
    const stands: Term = onlyIfStrict ? all(strict, tag) : tag;
    const restores: Latch['restores'] = [[logic.chart(tag.chart, door), path]];
    // A door is jammed only while its drive has given up.
    if (tag.chart === jam) restores.push([logic.chart(drive, door), 'gaveUp']);
    return { name, stands: logic.circuit(stands, door), restores, opensDoors: opensDoors ?? false };
  };
  return [
    ...Object.entries(OF_THE_PLATFORM).map(([name, kind]) => latch(name, kind)),
    ...logic.doors.flatMap((door) =>
      Object.entries(OF_EACH_DOOR).map(([name, kind]) => latch(`${name}-${door}`, kind, door)),
    ),
  ];
}

/** The state that a controller starts in, with these latches standing. */
export function restored(logic: Logic, names: readonly string[]): State {
  const state = [...logic.initial];
  for (const { name, restores } of names.length ? latchesOf(logic) : []) {
    for (const [chart, path] of names.includes(name) ? restores : []) state[chart.index] = chart.stepper.stateAt(path);
  }
  return state;
}

/** Gives the names of the latches that stand in a situation. */
export function latchReader(logic: Logic) {
  const latches = latchesOf(logic);
  return perSituation(({ read }) => latches.flatMap(({ name, stands }) => (read(stands) ? name : [])));
}
