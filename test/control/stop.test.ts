import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { simulateCase } from '../../src/app/bench/cases.js';
import { stop } from '../../src/core/equations/charts.js';
import { stepsOf } from '../support/cases.js';
import { randomRun, watch } from '../support/random-run.js';

const stepIn = ([path]) => path.split('.').at(-1);
const stepOf = ({ logic, situation }) => stepIn(situation.state[logic.chart(stop).index].paths);

describe.each([5, 6])('on Line %i', (line) => {
  // With no radio, nothing tells the controller that the train has begun to close.
  test.each([
    ['legacy', 'doorsOpen psdsClosing PADC code', { psdsClosing: 3, PADC: 2 }],
    ['radio', 'doorsOpen trainClosing psdsClosing PADC code', { trainClosing: 3, psdsClosing: 0, PADC: 2 }],
    ['simultaneous', 'doorsOpen trainClosing psdsClosing code', { trainClosing: 3, psdsClosing: 0 }],
    ['matched', 'doorsOpen trainClosing psdsClosing code', { trainClosing: 3, psdsClosing: 0 }],
  ])(
    'the trace of a %s stop goes through the picture, and shows where its seconds go',
    async (name, steps, seconds) => {
      const { records } = await simulateCase(name, { line });
      const told = records.flatMap(({ t, charts }) => (charts?.stop ? { t, step: stepIn(charts.stop) } : []));
      expect(told.map(({ step }) => step).join(' ')).toBe(`atRest berthed ${steps} leaving atRest`);
      const spent = told.map(({ t, step }, index) => [step, Math.round((told[index + 1]?.t - t) / 1000)]);
      expect(Object.fromEntries(spent)).toMatchObject(seconds);
    },
  );
});

test.each([
  ['that loses TB with its doors open is not said to be leaving', 'A; 4 TB=0; 30 LAT=1', 'doorsOpen trainClosing'],
  [
    'whose doors reopen goes back to that step',
    'S; 10 ADC=0; 11 D=0',
    'doorsOpen psdsClosing code trainClosing doorsOpen',
  ],
])('a train %s', (_, inputs, wanted) => {
  const steps = [];
  watch({ rig: { doors: 2 }, steps: [[0, { STALE: 0 }], ...stepsOf(inputs)] }, (controller) =>
    steps.push(stepOf(controller)),
  );
  expect(steps.filter((step, index) => step !== steps[index - 1]).join(' ')).toBe(`atRest berthed ${wanted}`);
});

/** What each step claims, in terms of the signals alone. */
const CLAIMS = {
  atRest: (s) => !s.berthed && !s.ODR,
  berthed: (s) => s.ADC && s.allShut && !s.ZSR && !s.ATC,
  doorsOpen: (s) => (!s.ADC || !s.allShut) && !s.ATC && !s.TRAIN_CLOSE,
  trainClosing: (s) => (!s.ADC || !s.ZSR) && !s.ATC,
  ADC: (s) => s.ADC && !s.ODR && s.PSD_OPEN,
  psdsClosing: (s) => s.ADC && !s.ODR && !s.PSD_OPEN && !s.PADC && !s.ATC,
  PADC: (s) => s.ADC && !s.ODR && !s.PSD_OPEN && (s.PADC || s.OVERRIDE) && !s.ATC,
  code: (s) => s.berthed && s.ATC,
  leaving: (s) => !s.berthed && !s.ODR,
};

test('on random inputs, the step that the picture shows is true of the signals', () => {
  const seen = new Set();
  fc.assert(
    fc.property(randomRun, (run) =>
      watch(run, ({ logic, situation, input, on }) => {
        if (input('STALE')) return;
        const step = stepOf({ logic, situation });
        const signals = {
          ...Object.fromEntries([...on].map((output) => [output, true])),
          ADC: input('ADC'),
          OVERRIDE: input('OVERRIDE'),
          berthed: input('TB') && input('OCC'),
          allShut: logic.doors.every((door) => input(`DOOR_CLOSED_${door}`) || input(`DOOR_ISOLATED_${door}`)),
        };
        if (!CLAIMS[step](signals)) throw new Error(`${step} with ${JSON.stringify(signals)}`);
        seen.add(step);
      }),
    ),
    { seed: 22, numRuns: 300 },
  );
  expect([...seen].sort()).toEqual(Object.keys(CLAIMS).sort());
});
