import fc from 'fast-check';
import { defineRig } from '../../src/app/rig/rig.js';
import { inputNames } from '../../src/base/signals/names.js';
import { Controller } from '../../src/core/controller.js';

const DOORS = 2;
const doorsAt = (level) => ({ DOOR_CLOSED_1: level, DOOR_CLOSED_2: level });
const STOP = [
  { OCC: 1 },
  { TB: 1, ADC: 1 },
  { ADC: 0, ...doorsAt(0) },
  { CLOSE_REQ: 1 },
  { CLOSE_REQ: 0 },
  { ADC: 1 },
  doorsAt(1),
  { TB: 0, ADC: 0 },
  { OCC: 0 },
];

const definition = fc.record({
  doors: fc.constant(DOORS),
  line: fc.constantFrom(5, 6),
  close: fc.constantFrom('sequential', 'simultaneous', 'matched'),
  doorOrders: fc.constantFrom('common', 'per-door'),
  supervision: fc.constantFrom('basic', 'strict'),
  closeTries: fc.constantFrom(3, 1, 4),
  timing: fc.record({ signalRoomDelay: fc.constantFrom('0s', '2s'), lampWarning: fc.constantFrom('10s', '3s') }),
});
const suspects = fc.array(fc.constantFrom(...inputNames(DOORS), 'TB', 'ADC'), { minLength: 3, maxLength: 3 });
const wait = fc.constantFrom(1, 101, 701, 2003, 3001, 9001, 21_001);

/** A rig, and [milliseconds, inputs] for it: ordinary stops, while three of the inputs also change at random. */
export const randomRun = fc
  .tuple(definition, suspects, fc.array(fc.tuple(wait, fc.nat(11), fc.nat(1)), { minLength: 60, maxLength: 80 }))
  .map(([rig, names, choices]) => {
    let [t, next] = [0, 0];
    const steps = choices.map(([ms, which, level]) => {
      t += ms;
      return [t, which < names.length ? { [names[which]]: level } : STOP[next++ % STOP.length]];
    });
    return { rig, steps: [[0, { STALE: 0, LAT: 1, ...doorsAt(1) }], ...steps] };
  });

/** Runs a bare controller, and shows it to `look` after every update. */
export function watch({ rig, steps }, look) {
  const controller = new Controller(defineRig(rig));
  const update = (t, inputs) => look(controller, controller.update(t, inputs));
  for (const [t, inputs] of steps) {
    while (controller.deadline < t) update(controller.deadline, {});
    update(t, inputs);
  }
}
