import { simulator } from '../../src/app/scenarios/own-testbeds.js';
import { loadSuite, runSuite } from '../../src/app/scenarios/suite.js';
import { scratch } from '../support/system.js';

export const scenarioText = (steps, head = '') =>
  `version: 1\nname: Case\ndoors: 2\n${head}\nsteps:\n${steps.map((step) => `  - { ${step} }\n`).join('')}`;

/** Runs one scenario in this process, and returns its first run. Its first step is on line 6. */
export async function runSteps(steps, { head = '', testbed = simulator, ...options } = {}) {
  const file = scratch().write('case.yaml', scenarioText(steps, head));
  const { runs } = await runSuite(loadSuite([file]), testbed, { interrupt: new AbortController().signal, ...options });
  return runs[0];
}

/** A whole stop in about two seconds. */
export const QUICK_PLANT =
  'plant: { train: { runIn: 200ms, runOut: 200ms, stroke: 300ms }, psd: { stroke: 300ms }, driver: { reaction: 100ms, leavesAfter: 500ms, closesAfter: 1s }, nextTrain: 100ms }';

export const WHOLE_STOP = [
  'send: train',
  'expect: { ODR: 1, PSD_OPEN: 1, ATC: 0, ADC: 0 }, within: 5s',
  'order: [{ PSD_CLOSE: 1 }, { DOOR_CLOSED: 1 }, { ATC: 1 }, { OCC: 0 }], within: 20s',
];
