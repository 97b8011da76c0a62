import { expect, test } from 'vitest';
import { Regulator } from '../../src/app/centre/regulator.js';
import { defineRig, summarise } from '../../src/app/rig/rig.js';
import { mockBench } from '../../src/index.js';
import { hazardSettings, InvariantWatch } from '../../src/judges/verdicts/invariant-watch.js';
import { QUICK_RIG, runRig } from '../panel/support.js';
import { launchPsdctl, psdctl, until } from '../support/system.js';
import { mosquitto } from './mosquitto.js';

const PLAN = { headway: 120_000, dwell: 20_000, minDwell: 15_000, maxDwell: 30_000 };

function dwellsFor(seconds) {
  const regulator = new Regulator(PLAN);
  return seconds.map((t, seq) => regulator.arrived('a', { run: 'r', seq, t: t * 1000 }).dwellMs / 1000);
}

test('a late train gets a shorter dwell and an early one a longer, within the bounds, and the next is judged by the plan', () => {
  expect(dwellsFor([0, 123, 240, 390, 480, 596, 660])).toEqual([20, 17, 20, 15, 20, 24, 30]);
});

test('the plan starts again after a cancelled train or a restart, and an event heard twice is answered once', () => {
  expect(dwellsFor([0, 250, 372])).toEqual([20, 20, 18]);
  expect(dwellsFor([0, 120, 359, 479, 599])).toEqual([20, 20, 15, 20, 20]);
  const regulator = new Regulator(PLAN);
  const arrive = (run, seq, t) => regulator.arrived('a', { run, seq, t });
  expect([arrive('r', 4, 0).lateMs, arrive('r', 4, 0), arrive('s', 1, 125_000).lateMs]).toEqual([
    null,
    undefined,
    null,
  ]);
});

test("a dwell for this stop moves its end and the lamp's warning, and leaves the next stop alone", async () => {
  const watch = new InvariantWatch({ hazards: hazardSettings({ rig: summarise(defineRig({ doors: 1 })) }) });
  const bench = await mockBench({ doors: 1 }, { onRecord: watch.listener });
  const retime = (ms) => bench.operate({ action: 'dwell', ms, thisStop: true });
  const after = (duration) => {
    bench.advance(duration);
    return [bench.level('ODR'), bench.level('DLFR')];
  };
  expect(() => retime(15_000)).toThrow('no dwell is being counted');
  bench.set({ OCC: 1, TB: 1, ADC: 1 });
  bench.advance('1s');
  retime(15_000);
  expect(['3999ms', '1ms', '9999ms', '1ms'].map(after).join(' ')).toBe('1,0 1,1 1,1 0,0');
  bench.set({ OCC: 0, TB: 0, ADC: 0 });
  bench.advance('3s');
  bench.set({ OCC: 1, TB: 1, ADC: 1 });
  bench.advance('6s');
  expect(() => retime(30_000)).toThrow('has run too long');
  expect(['13999ms', '1ms'].map(after).join(' ')).toBe('1,1 0,0');
  expect(watch.verdicts().find(({ id }) => id === 'H4').result).not.toBe('broken');
});

test('on Mosquitto, the centre answers an arrival, and an operator sees each answer', async (context) => {
  const broker = await mosquitto(context);
  await broker.start();
  const heard = await broker.follow('p1');
  const on = ['--mqtt', broker.url];
  const centre = launchPsdctl(['centre', ...on, '--headway', '2min', '--dwell', '50s']);
  await until(() => centre.stderr.includes('Regulating'));
  const plant = { ...QUICK_RIG.plant, firstTrain: '1s', driver: { closesAfter: 'never' } };
  await runRig({ ...QUICK_RIG, plant }, [...on, '--mqtt-id', 'p1', '--mqtt-commands']);
  await until(() => centre.stdout);
  expect(centre.stdout).toBe('p1: Train 5001 arrived and the plan starts from it. Dwell 50.0 s: acknowledged\n');
  await until(() => heard('status').at(-1).dwellMs === 50_000);

  const send = async (...words) => {
    const sent = launchPsdctl(['send', ...on, ...words]);
    return [await sent.exited, sent.stdout];
  };
  expect(await send('p1', 'hold', 'on')).toEqual([0, 'p1: hold on: acknowledged\n']);
  await until(() => heard('status').at(-1).hold);
  expect(await send('p2', 'hold', 'on')).toEqual([1, expect.stringContaining('not sent')]);
  expect(await send('p1', 'dwell', '100ms', '--this-stop')).toEqual([
    1,
    expect.stringContaining('refused: this dwell has run too long'),
  ]);
  centre.child.kill('SIGINT');
  expect(await centre.exited).toBe(0);
});

test.each([
  [['send', 'p1', 'hold', 'maybe'], 'is not an order'],
  [['send', 'p/#', 'hold', 'on'], "cannot be a platform's id"],
  [['centre', '--headway', '2min', '--min-dwell', '25s'], 'outside its own bounds'],
])('%j is refused', (args, words) => {
  expect(psdctl(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});
