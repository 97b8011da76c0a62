import type { Logic } from './scan/logic.js';
import { perSituation } from './scan/situation.js';
import type { Stage, State } from './scan/stage.js';

/** Something that must outlast a restart. It stands while its stage has the tag, and is restored to the path. */
export interface Latch {
  /** As the state file has it, so it never changes. */
  name: string;
  stage: Stage;
  tag: string;
  path: string;
}

export const DWELL_OWED = 'dwell-owed';

export function latchesOf(logic: Logic): Latch[] {
  const latch = (name: string, stage: Stage, tag: string, path: string) => ({ name, stage, tag, path });
  return [
    latch('train', logic.track, 'occupied', 'occupied'),
    latch(DWELL_OWED, logic.room, 'dwellOwed', 'train.due.uncounted'),
    latch('adc-owed', logic.code, 'adcOwed', 'code.withheld'),
    latch('lat-owed', logic.latWait, 'waiting', 'waiting'),
    latch('psds-owed', logic.psdWait, 'waiting', 'waiting'),
    latch('gap', logic.gap, 'latched', 'latched'),
    latch('evacuation', logic.evacuation, 'latched', 'trackNotInspected'),
    latch('override-lapsed', logic.override, 'lapsed', 'lapsed'),
    latch('gap-bypass-lapsed', logic.gapBypass, 'lapsed', 'lapsed'),
    latch('adc-unseen', logic.adcContact, 'unseen', 'proof.notSeenOpen'),
    latch('adc-stuck', logic.adcContact, 'latched', 'latch.stuck'),
    ...logic.drives.flatMap(({ doors }) =>
      doors.flatMap(({ door, jam, lock, contact }) => [
        latch(`jammed-${door}`, jam, 'jammed', 'jammed'),
        latch(`forced-${door}`, lock, 'latched', 'latch.latched'),
        latch(`unseen-${door}`, contact, 'unseen', 'proof.notSeenOpen'),
        latch(`stuck-${door}`, contact, 'latched', 'latch.stuck'),
      ]),
    ),
  ];
}

/** The state that a controller starts in, with these latches standing. */
export function restored(logic: Logic, names: readonly string[]): State {
  const state = [...logic.initial];
  const put = (stage: Stage, path: string) => {
    state[stage.index] = stage.chart.stateAt(path);
  };
  for (const { name, stage, path } of latchesOf(logic)) if (names.includes(name)) put(stage, path);
  for (const { drive, doors } of logic.drives) {
    if (doors.some(({ door }) => names.includes(`jammed-${door}`))) put(drive, 'gaveUp');
  }
  return state;
}

const OF_SUPERVISION = /forced|stuck|unseen|lapsed/;

/** Gives the names of the latches that stand. Those of supervision hold nothing back unless it is strict. */
export function latchReader(logic: Logic, strict: boolean) {
  const latches = latchesOf(logic)
    .filter(({ name }) => strict || !OF_SUPERVISION.test(name))
    .map(({ name, stage, tag }) => ({ name, stands: stage.is(tag) }));
  return perSituation(({ read }) => latches.flatMap(({ name, stands }) => (read(stands) ? name : [])));
}
