import { defineRig } from '../../src/app/rig/rig.js';
import { mapWithout } from '../../src/app/scenarios/served/controller.js';
import { ModelTerminals } from '../../src/app/scenarios/served/model-terminals.js';
import { Terminals } from '../../src/app/scenarios/served/terminals.js';
import { onTheirController } from '../../src/app/scenarios/served/testbed.js';
import { loadSuite, runSuite } from '../../src/app/scenarios/suite.js';
import { VirtualClock } from '../../src/base/time/clock.js';

/** OpenPLC's usual poll, and most of what is left of the reaction that is allowed. */
export const SLOW_PLC = { pollMs: 140, writeMs: 100 };

/** Runs the bundled suite in virtual time, as `psdctl plant` would on the terminals that `start` gives. */
export async function runOn(
  definition,
  options = {},
  start = (controller) => ModelTerminals.start(controller, SLOW_PLC),
) {
  const rig = defineRig({ doors: 2, ...definition });
  const { published = false, hazards = !published, without = [] } = options;
  const controller = { ...rig, map: mapWithout(rig, without), reactionMs: 250, waitMs: 0, hazards, published };
  const testbed = onTheirController(controller, await start(controller), 'a PLC');
  const report = await runSuite(loadSuite([], options), testbed, {
    ...options,
    interrupt: new AbortController().signal,
  });
  const faults = report.runs.flatMap(({ file, problem }) => (problem ? `${file}: ${problem.message}` : []));
  return { ...report, faults };
}

/** A PLC program made from the published rules alone. Where they are silent, it does otherwise than our controller. */
export class PublishedPlc extends Terminals {
  clock = new VirtualClock();
  inputs = {};
  state = { counted: 0 };

  constructor(controller, rungs = () => ({})) {
    super(controller);
    const scan = () => {
      const outputs = this.scan(controller);
      const all = Object.entries({ ...outputs, ...rungs({ ...this.inputs, ...outputs }) });
      this.take(Object.fromEntries(all.map(([name, level]) => [name, Number(Boolean(level))])));
      this.clock.after(50, scan);
    };
    this.clock.after(0, scan);
  }

  scan({ line, close, timing }) {
    const { inputs, state } = this;
    const { OCC, TB, ADC, LAT, HDO, OVERRIDE, PSD_ALARM, CLOSE_REQ } = inputs;
    const ato = line === 6;
    if (!OCC) Object.assign(state, { served: false, dwell: false, psdsOpen: false });
    if (TB && OCC && !state.served) Object.assign(state, { served: true, dwell: true, psdsOpen: true, counted: 0 });
    // The count stands still under a hold.
    if (state.dwell && !HDO) state.counted += 50;
    const adcRose = ADC && !state.ADC;
    state.ADC = ADC;
    if (state.dwell && (adcRose || (state.counted > timing.dwell && (LAT || !ato)))) {
      Object.assign(state, { dwell: false, waits: !LAT });
    }
    if (adcRose || (close === 'simultaneous' && CLOSE_REQ)) state.psdsOpen = false;
    if (LAT || (ato && !OCC)) state.waits = false;
    const lit = LAT || !ato;
    const DLFR = lit && (state.waits || (state.dwell && state.counted > timing.dwell - timing.lampWarning));
    const locked = Object.entries(inputs).every(([name, level]) => level || !name.startsWith('DOOR_CLOSED'));
    const PADC = locked && !state.psdsOpen && !PSD_ALARM;
    const ZSR = !state.dwell && !state.waits;
    return {
      ...{ ZSR, ODR: state.dwell, ODL: state.dwell, DLFR, PADC, PSD_OPEN: state.psdsOpen },
      DWELL_LAMP: DLFR ? this.clock.now() % 1400 < 700 : state.dwell && lit,
      PSD_CLOSE: !state.psdsOpen && !locked,
      ATC: ZSR && (PADC || OVERRIDE),
    };
  }

  stopwatch() {
    const { clock } = this;
    const start = clock.now();
    return {
      now: () => clock.now() - start,
      after: clock.after.bind(clock),
      advanceUntil: clock.advanceUntil.bind(clock),
    };
  }

  put(inputs) {
    Object.assign(this.inputs, inputs);
  }
}
