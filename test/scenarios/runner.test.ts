import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineRig } from '../../src/app/rig/rig.js';
import { onRig, simulator } from '../../src/app/scenarios/own-testbeds.js';
import { loadScenario } from '../../src/app/scenarios/scenario.js';
import { InputError } from '../../src/base/errors.js';
import { scratch } from '../support/system.js';
import { QUICK_PLANT, runSteps, scenarioText } from './support.js';

const BERTH = ['send: train', 'until: { TB: 1 }'];

describe('each kind of check passes at its edge and fails just past it', () => {
  test.each([
    ['expect: { ODR: 1 }', 'expect: { ODR: 0 }', 'expected ODR=0; found ODR=1'],
    ['expect: { ODR: 0 }, within: 20s', 'expect: { ODR: 0 }, within: 19.999s', 'within 19.999s; found ODR=1'],
    ['expect: { ODR: 0 }, after: 20s', 'expect: { ODR: 0 }, after: 20.001s', 'but it came after 20s'],
    ['expect: { ODR: 0 }, after: 19s, within: 21s', 'expect: { ODR: 1 }, after: 1s, within: 2s', 'came after 0ms'],
    ['expect: { ODR: 1 }, for: 20s', 'expect: { ODR: 1 }, for: 20.001s', 'but it held for 20s'],
    ['never: { DLFR: 1 }, for: 10s', 'never: { DLFR: 1 }, for: 10.001s', 'never DLFR=1, but it came after 10s'],
    ['never: { ATC: 1 }, for: 1s', 'never: { ODR: 1 }, for: 1s', 'never ODR=1, but it came after 0ms'],
    [
      'expect: { DLFR: 1 }, within: 1min, meanwhile: { DWELL_LAMP: 1 }',
      'expect: { ODR: 0 }, within: 1min, meanwhile: { DWELL_LAMP: 1 }',
      'expected DWELL_LAMP=1 until ODR=0, but it held for 10.5s',
    ],
    ['order: [{ PADC: 1 }, { ATC: 1 }]', 'order: [{ ATC: 1 }, { PADC: 1 }]', 'PADC=1 came before ATC=1'],
    ['order: [{ ZSR: 1 }, { ADC: 1 }]', 'order: [{ ZSR: 1 }, { LAT: 1 }], within: 1min', 'LAT=1 did not come'],
    ['expect: { alarm: none }', 'expect: { alarm: gap }', 'expected the gap alarm; found no alarm'],
    ['expect: { train: approaching }', 'expect: { train: away }', 'found train approaching'],
  ])('%s', async (passing, failing, message) => {
    expect(await runSteps([...BERTH, passing])).toMatchObject({ result: 'PASS', problem: null });
    const { result, problem } = await runSteps([...BERTH, failing]);
    expect([result, problem.fileLine]).toEqual(['FAIL', 8]);
    expect(problem.message).toContain(message);
    expect(problem.signals).toMatch(/ODR +[▁▆]+\n.*↑/s);
  });
});

test('a "never" with no time lasts to the end, and is the line that is blamed', async () => {
  const { result, problem } = await runSteps(['never: { PSD_CLOSE: 1 }', 'send: train', 'wait: 1min']);
  expect([result, problem.fileLine]).toEqual(['FAIL', 6]);
});

test.each([
  ['of: closeToAtc, unit: ms, max: 0', 'PASS', [0]],
  ['of: closeToAtc, unit: ms, min: 1', 'FAIL', [0]],
  ['from: { ODR: 1 }, to: { ODR: 0 }, unit: s, min: 20, max: 20', 'PASS', [20]],
  ['from: { ODR: 1 }, to: { ODR: 0 }, unit: s, max: 19.9', 'FAIL', [20]],
  ['from: { GAP: 1 }, to: { ATC: 0 }, unit: s, max: 1', 'FAIL', []],
])('the measurement { %s } is a %s', async (measurement, result, values) => {
  const run = await runSteps(['send: train', 'wait: 1min'], { head: `measurements: [{ ${measurement} }]` });
  expect(run).toMatchObject({ result, measurements: [{ values, result }] });
});

test.each([
  ['a wait past the timeout', ['wait: 11min', 'expect: { ATC: 1 }'], 'timeout of 600s'],
  ['an action that makes no sense', ['press: close', 'expect: { ATC: 1 }'], 'there is no train here'],
  ["a door's own order that the platform lacks", ['never: { DOOR_OPEN_1: 1 }, for: 1s'], 'doorOrders: per-door'],
])('%s is an ERROR', async (_, steps, message) => {
  const { result, problem } = await runSteps(steps);
  expect(result).toBe('ERROR');
  expect(problem.message).toContain(message);
});

/** The simulator, with one more record slipped into the trace at 1 s. */
const tamperedWith = (event) => ({
  ...simulator,
  async open(setup, interrupt) {
    const { stand, clock } = await simulator.open(setup, interrupt);
    const subscribe = stand.subscribe.bind(stand);
    stand.subscribe = (listener) => {
      clock.after(1000, () => listener({ t: 1000, ...event }));
      return subscribe(listener);
    };
    return { stand, clock };
  },
});

test.each([
  [{ kind: 'outputs', set: { PSD_OPEN: 1 } }, 'PSD_OPEN broke I4'],
  [{ kind: 'alarm', id: 'gate:I1', text: 'The gate refused ATC' }, 'The gate refused ATC'],
])('%j fails a run whose own checks hold', async (event, message) => {
  const { result, problem } = await runSteps(['expect: { LAT: 1 }, for: 1s'], { testbed: tamperedWith(event) });
  expect([result, problem.atMs]).toEqual(['FAIL', 1000]);
  expect(problem.message).toContain(message);
});

describe('a bad file is refused with its line', () => {
  const load = (text) => () => loadScenario(scratch().write('case.yaml', text));
  test.each([
    ['wait: 1s', /checks nothing/],
    ['until: { ATC: 1 }', /checks nothing/],
    ['expect: {}', /line 6: the condition is empty/],
    ['expect: { ATX: 1 }', /line 6: unknown signal "ATX"\n.*"ATC"/],
    ['expect: { trains: away }', /line 6: unknown key "trains"\n.*"train"/],
    ['expect: { ATC: 2 }', /line 6: "ATC" cannot be "2"/],
    ['expect: { ATC: }', /line 6: "ATC" has no level/],
    ['expect: { ATC: 1, alarm: }', /line 6: alarm has no value/],
    ['expect: { ATC: 1 }, for: ', /line 6: "for" has nothing after it/],
    ['expect: { DOOR_CLOSED_3: 1 }', /line 6: .*numbered 1 to 2/],
    ['expcet: { ATC: 1 }', /line 6: unknown key "expcet".*\n.*"expect"/],
    ['expect: { ATC: 1 }, within: 3', /line 6: .*has no unit/],
    ['expect: { ATC: 1 }, after: 3s, within: 2s', /ends before/],
    ['expect: { ATC: 1 }, after: 3s, since: then', /no earlier step marks "then"/],
    ['expect: { ATC: 1 }, wait: 1s', /both "wait" and "expect"/],
    ['wait: 1s, for: 1s', /"for" does not go with "wait"/],
    ['set: { ATC: 1 }', /ATC is the controller's to set/],
    ['never: { ATC: 0 }', /before this "never" has watched anything/],
  ])('%s', (step, message) => expect(load(scenarioText([step]))).toThrow(message));

  test.each([
    ['of: closeToAtc, unit: ms', /has no limit/],
    ['of: closeToAtc, unit: m, max: 1', /a time cannot be in m/],
    ['from: { ADC: 1 }, unit: s, max: 1', /unclear what to measure/],
  ])('%s', (measurement, message) => {
    expect(load(scenarioText(['wait: 1s'], `measurements: [{ ${measurement} }]`))).toThrow(message);
  });

  test('however it is damaged', () => {
    const { write } = scratch();
    const steps = ['set: { LAT: 0 }', 'obstruct: 2, times: 1', 'expect: { ATC: 1, alarm: gap }, within: 2s, for: 1s'];
    const sound = scenarioText(steps, 'line: [5, 6]\nmeasurements: [{ of: closeToAtc, unit: s, max: 1 }]');
    const junk = fc.constantFrom('', ':', '{', '}', '[', '0', '-1', 'null', '\n', ', ', '__proto__', 'constructor');
    const property = fc.property(fc.nat(sound.length), fc.nat(8), junk, (at, cut, text) => {
      try {
        loadScenario(write('case.yaml', sound.slice(0, at) + text + sound.slice(at + cut)));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });
});

describe('on a rig', () => {
  const rig = defineRig({
    doors: 1,
    devices: { io: { type: 'mock' } },
    signals: { PSD_ALARM: { device: 'io' }, ATC: { device: 'io' } },
    simulate: ['train', 'track', 'DOOR_CLOSED_1'],
  });
  const steps = ['expect: { ATC: 1 }', 'set: { PSD_ALARM: 1 }', 'expect: { ATC: 0 }, for: 100ms'];

  test('a wired input is asked of the person, and the run goes on when it is seen', async () => {
    const testbed = onRig(rig, 2000);
    const asked = [];
    const devices = [];
    const open = async (...settings) => {
      const opened = await testbed.open(...settings);
      devices.push(...opened.stand.devices);
      return opened;
    };
    const person = (request) => {
      asked.push(request);
      setTimeout(() => devices.find(({ name }) => name === 'io').set({ PSD_ALARM: 1 }), 100);
      return { done: false };
    };
    expect(await runSteps(steps, { testbed: { ...testbed, open }, person })).toMatchObject({ result: 'PASS' });
    expect(asked).toEqual(['Turn PSD_ALARM on']);
  });

  test('a "never" shorter than the allowance still fails, and a Line 5 case runs as the Line 7 of the rig', async () => {
    const testbed = onRig(defineRig({ line: 7 }), 200);
    const run = await runSteps(['expect: { LAT: 1 }', 'never: { LAT: 1 }, for: 10ms'], {
      head: 'line: [6, 5]',
      testbed,
    });
    expect(run).toMatchObject({ result: 'FAIL', line: 7 });
  });

  test.each([
    [steps, 'PSD_ALARM is wired, so a person at a terminal must be asked'],
    [['set: { GAP: 1 }', 'expect: { ATC: 1 }'], 'GAP is neither wired nor under "simulate"'],
    [['expect: { DOOR_CLOSED_2: 1 }'], 'numbered 1 to 1'],
    [['relay: ATC, is: welded', 'expect: { ATC: 1 }'], 'has no "feedback"'],
  ])('what cannot be done there is an ERROR that says why', async (written, message) => {
    const { result, problem } = await runSteps(written, { head: QUICK_PLANT, testbed: onRig(rig, 2000) });
    expect(result).toBe('ERROR');
    expect(problem.message).toContain(message);
  });
});

test('eachDoor repeats a numbered action for every door, and needs door 1 to be named', async () => {
  const steps = ['forceOpen: 1', 'expect: { DOOR_CLOSED_1: 0 }', 'never: { DOOR_CLOSED_2: 0 }, for: 1s'];
  expect((await runSteps(steps, { head: 'eachDoor: true' })).result).toBe('FAIL');
  expect((await runSteps(steps)).result).toBe('PASS');
  await expect(runSteps(['expect: { ATC: 1 }'], { head: 'eachDoor: true' })).rejects.toThrow('no step names door 1');
});
