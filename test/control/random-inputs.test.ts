import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_TIMING } from '../../src/base/platform/settings.js';
import { inputNames } from '../../src/base/signals/names.js';
import { reasonsFor } from '../../src/core/advice/reasons.js';
import { Controller } from '../../src/core/controller.js';

const DOORS = [1, 2, 3];

/** Written out again here, so that a slip in the product's own statement of them cannot hide a breach. */
function breaches(s) {
  const berthed = s.TB && s.OCC;
  const anyOpen = s.PSD_OPEN || DOORS.some((door) => s[`DOOR_OPEN_${door}`]);
  const allClosed = DOORS.every((door) => s[`DOOR_CLOSED_${door}`]);
  const checks = {
    I1: s.ATC && !(s.PADC || s.OVERRIDE),
    I2: (s.ATC && !s.ZSR) || (s.ZSR && s.ODR) || (s.ODL && !s.ODR),
    I3: berthed && s.ATC && !(s.ADC && s.LAT),
    I4: (s.ODR || (anyOpen && !s.EVACUATE)) && !berthed,
    I5: s.PADC && (!allClosed || anyOpen || s.PSD_ALARM || (s.GAP && s.OCC && !s.GAP_BYPASS)),
    I6: (s.PSD_OPEN && s.PSD_CLOSE) || DOORS.some((door) => s[`DOOR_OPEN_${door}`] && s[`DOOR_CLOSE_${door}`]),
    I7: s.STALE && (s.ZSR || s.ODR || s.ODL || s.ATC || s.PADC || anyOpen || s.PSD_CLOSE),
    I8: s.ATC && anyOpen,
  };
  return Object.keys(checks).filter((id) => checks[id]);
}

// Leaning each input to its usual value lets a run get deep into a stop, instead of living in its faults.
const change = fc
  .tuple(fc.constantFrom(...inputNames(3), 'ADC', 'ADC', 'TB', 'OCC', 'CLOSE_REQ'), fc.nat(9))
  .map(([name, roll]) => {
    const tenths = /^(OCC|TB|LAT|DOOR_CLOSED)/.test(name) ? 8 : /^(ADC|CLOSE_REQ|RESET)$/.test(name) ? 5 : 1;
    return [name, roll < tenths ? 1 : 0];
  });
const step = fc.tuple(fc.constantFrom(0, 1, 499, 500, 2000, 5000, 12_000), fc.array(change, { maxLength: 5 }));
const platform = fc.record({
  line: fc.constantFrom(5, 6),
  close: fc.constantFrom('sequential', 'simultaneous'),
  doorOrders: fc.constantFrom('common', 'per-door'),
  supervision: fc.constantFrom('basic', 'strict'),
  closeTries: fc.constantFrom(3, 3, 1, 5),
  signalRoomDelay: fc.constantFrom(0, 2000),
});

test('on random inputs the invariants hold, the gate never acts, and no code is withheld in silence', () => {
  const rises = {};
  fc.assert(
    fc.property(platform, fc.array(step, { minLength: 150, maxLength: 200 }), ({ signalRoomDelay, ...rest }, steps) => {
      const controller = new Controller({ ...rest, doors: 3, timing: { ...DEFAULT_TIMING, signalRoomDelay } });
      const whyWithheld = reasonsFor(controller.logic);
      const levels = {};
      const update = (t, inputs) => {
        const { outputs, vetoes } = controller.update(t, inputs);
        Object.assign(levels, inputs, outputs);
        for (const name in outputs) rises[name] = (rises[name] ?? 0) + outputs[name];
        const faults = [...breaches(levels), ...vetoes.map(({ invariant }) => `gate ${invariant.id}`)];
        const { reasons, advice } = whyWithheld(controller.situation);
        if (!levels.ATC && !(reasons.length && advice.length)) faults.push('no reason');
        if (Object.keys(controller.update(t).outputs).length) faults.push('not settled');
        if (faults.length) throw new Error(`${faults} at ${t} ms`);
      };
      let t = 0;
      update(t, { STALE: 0 });
      for (const [wait, changes] of steps) {
        t += wait;
        while (controller.deadline < t) update(controller.deadline, {});
        update(t, Object.fromEntries(changes));
      }
    }),
    { seed: 5678, numRuns: 200 },
  );
  for (const output of ['ATC', 'ODR', 'PADC', 'PSD_OPEN', 'PSD_CLOSE', 'DLFR', 'DOOR_OPEN_2']) {
    expect(rises[output], output).toBeGreaterThan(100);
  }
});
