import { expect, test } from 'vitest';
import { latchReader } from '../../src/core/latches.js';
import { mockBench } from '../../src/index.js';
import { CASES, STRICT_CASES } from '../hazards/cases.js';
import { stepsOf } from '../support/cases.js';
import { driveSteps } from '../support/drive.js';
import { watch } from '../support/random-run.js';

const rigs = (supervisions, cases) =>
  supervisions.flatMap((supervision) => [5, 6].flatMap((line) => cases.map((row) => [...row, { line, supervision }])));

test.each([...rigs(['basic'], CASES), ...rigs(['strict'], STRICT_CASES)])('%s: %s', (_, inputs, wanted, rig) => {
  const { changes } = driveSteps({ ...rig, doors: 2 }, stepsOf(inputs), 60);
  expect(Object.fromEntries(Object.keys(wanted).map((output) => [output, changes(output)]))).toEqual(wanted);
});

test('basic supervision notes each forced door and each contact that did not move, and holds nothing back', async () => {
  const notes = [];
  const bench = await mockBench({ doors: 1 }, { onRecord: ({ kind, text }) => kind === 'note' && notes.push(text) });
  const once = '0 D1=0; 0 D1=1; 0 OCC=1 TB=1 ADC=1; 0 ADC=0; 0 ADC=1; 0 OCC=0 TB=0 ADC=0';
  for (const [, levels] of stepsOf(`${once}; ${once}`)) {
    bench.set(levels);
    bench.advance('3s');
  }
  const noted = [/opened with no order/, /not known to have opened/].map((words) => expect.stringMatching(words));
  expect([notes, bench.level('ATC')]).toEqual([[...noted, ...noted], 1]);
});

test('a jam that has been reset is not kept for a restart, which would reopen the doors', () => {
  const kept = [];
  const steps = [[0, { STALE: 0 }], ...stepsOf('A; 6 ADC=1 OBS2=1; 12 OBS2=0; 13 RESET=1')];
  watch({ rig: { doors: 2 }, steps }, ({ logic, situation }) => kept.push(latchReader(logic)(situation)));
  expect(kept.at(-2)).toContain('jammed-2');
  expect(kept.at(-1)).not.toContain('jammed-2');
});
