import { expect, test } from 'vitest';
import { ModelTerminals } from '../../src/app/scenarios/served/model-terminals.js';
import { PublishedPlc, runOn, SLOW_PLC } from './their-controller.js';

const published = (rungs) => async (controller) => new PublishedPlc(controller, rungs);

test.each([
  [{ line: 5, close: 'sequential' }, [2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 18]],
  [{ line: 6, close: 'simultaneous', timing: { dwell: '30s' } }, [2, 3, 4, 5, 6, 7, 8, 10, 11, 13, 18]],
])('a PLC with only the published rules passes them, and fails ours: %j', async (rig, rules) => {
  const { faults, runs } = await runOn(rig, { published: true }, published());
  expect(faults).toEqual([]);
  expect([...new Set(runs.flatMap((run) => run.rules))].sort((a, b) => a - b)).toEqual(rules);
  expect((await runOn(rig, { quick: true, bail: true }, published())).result).toBe('FAIL');
});

test.each([
  [
    'PADC ignores the second door',
    ({ DOOR_CLOSED_1, PSD_OPEN, PSD_ALARM }) => ({ PADC: DOOR_CLOSED_1 && !PSD_OPEN && !PSD_ALARM }),
  ],
  ['the code ignores the PSDs', ({ ZSR }) => ({ ATC: ZSR })],
  ['the lamp never flashes', ({ ODR }) => ({ DWELL_LAMP: ODR })],
  ['the code ignores the line ahead', ({ ODR, PADC }) => ({ ZSR: !ODR, ATC: PADC && !ODR })],
])('the published set fails a PLC in which %s', async (_, rungs) => {
  expect((await runOn({}, { published: true, bail: true }, published(rungs))).result).toBe('FAIL');
});

test('a step that spans several reactions is allowed them all', async () => {
  const { faults, counts } = await runOn({}, { grep: 'psd-jammed-reset-stuck', repeat: 3 });
  expect([faults, counts.PASS]).toEqual([[], 3]);
});

test('the quick set fits another dwell and one door, tells its progress, and says what it left out', async () => {
  const progress = [];
  const onStart = (_, each) => progress.push(each);
  const { faults, runs, leftOut } = await runOn(
    { doors: 1, timing: { dwell: '30s' } },
    { quick: true, hazards: false, without: ['HDO'], onStart },
  );
  expect([faults, runs.length]).toEqual([[], 14]);
  expect(progress.at(-1)).toMatchObject({ number: 14, total: 14 });
  expect(progress[0].leftMs).toBeGreaterThan(runs.reduce((sum, run) => sum + run.durationMs, 0));
  expect(leftOut.map(({ reason }) => reason)).toContain('the controller has no HDO');
});

test('--bail stops at the first failure, and --grep refuses what finds nothing', async () => {
  const { runs } = await runOn(
    {},
    { bail: true, grep: '^published' },
    published(() => ({ DLFR: 0 })),
  );
  expect(runs.map(({ result }) => result).join(' ')).toMatch(/^(PASS )+FAIL$/);
  await expect(runOn({}, { grep: 'no such words' })).rejects.toThrow('no scenario is left to run');
  await expect(runOn({}, { grep: '(' })).rejects.toThrow('--grep cannot be');
});

test.each([{ quick: true }, { published: true }])('%j catches a middle door that is never read', async (set) => {
  const start = async (controller) => {
    const terminals = await ModelTerminals.start(controller, SLOW_PLC);
    const show = terminals.put.bind(terminals);
    terminals.put = ({ DOOR_CLOSED_5, ...rest }) =>
      show({ ...rest, ...('DOOR_CLOSED_4' in rest && { DOOR_CLOSED_5: rest.DOOR_CLOSED_4 }) });
    return terminals;
  };
  expect((await runOn({ doors: 8 }, { ...set, grep: 'every-door|door-open' }, start)).result).toBe('FAIL');
});

test('a pulse that a poll could miss is asked of no controller, and what is left untested is named', async () => {
  const start = (controller) => ModelTerminals.start(controller, { pollMs: 200, writeMs: 10 });
  const { faults, untested } = await runOn({}, { grep: '^(h4-adc-arrives-after-tb|rest)$' }, start);
  expect([faults, untested]).toEqual([[], ['H4', 'rule 5']]);
});
