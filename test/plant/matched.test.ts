import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { simulateCase } from '../../src/app/bench/cases.js';
import { emulatedBench, mockBench } from '../../src/index.js';
import { measureCases } from '../../src/views/report/cases.js';
import { RunLatency } from '../../src/views/report/run.js';
import { psdctl, scratch } from '../support/system.js';
import { WIRING } from '../wiring/support.js';

const STROKES = [2000, 2950, 3000, 3100, 4500, 5000];

test.each(STROKES)('PSDs of %i ms lock within 150 ms of any train, and never first', async (psdStroke) => {
  for (const trainStroke of STROKES) {
    const trace = await simulateCase('matched', { psdStroke, trainStroke });
    const [{ stop, psdsAfterTrainMs }] = measureCases([{ name: 'matched', ...trace }]);
    expect([psdsAfterTrainMs, stop.reopened], `train ${trainStroke}`).toEqual([40, false]);
    expect(stop.buttonToAtcMs - Math.max(psdStroke, trainStroke)).toBeLessThan(400);
  }
});

/** Runs one stop, and gives how long after the train's doors the PSDs locked. `act` gets the bench at PSD_CLOSE. */
async function lockGap([psd, train], plant = {}, act = () => {}) {
  const locks = {};
  const onRecord = (record) => {
    if (record.kind === 'leaves' && record.to === 0)
      locks[record.doors === 'train' ? 'train' : 'psd'] = record.t + record.ms;
  };
  const bench = await emulatedBench(
    {
      close: 'matched',
      doors: 2,
      timing: { psdStroke: psd, trainStroke: train },
      plant: { ...plant, psd: { stroke: psd }, train: { stroke: train, ...plant.train } },
    },
    { onRecord },
  );
  onTestFinished(() => bench.stop());
  await bench.until({ ODR: 1 });
  await act(bench);
  const stop = await bench.nextStop();
  return { gap: Math.round(locks.psd - locks.train), stop, alarms: bench.alarms() };
}

const BOTH_WAYS = [[['2s', '5s']], [['5s', '2s']]];

test.each(BOTH_WAYS)("with strokes of %j, the dwell's end and a hasty driver are matched too", async (strokes) => {
  for (const plant of [
    { train: { close: 'auto' } },
    { driver: { closesAfter: 'dwell' } },
    { driver: { closesAfter: '2500ms' } },
  ]) {
    expect(await lockGap(strokes, plant), JSON.stringify(plant)).toMatchObject({ gap: 40, alarms: [] });
  }
});

test.each(BOTH_WAYS)(
  'with strokes of %j, an obstacle in either set reopens both, and the next close is matched',
  async (strokes) => {
    for (const door of [1, 'train']) {
      const result = await lockGap(strokes, {}, async (bench) => {
        bench.operate({ action: 'obstruct', door, times: 1 });
        await bench.until({ TRAIN_CLOSE: 1 });
        await bench.until({ TRAIN_CLOSE: 0, PSD_OPEN: 1 });
        await bench.advance('1500ms');
        expect([bench.level('ADC'), bench.level('DOOR_CLOSED_2')]).toEqual([0, 0]);
      });
      expect(result.gap, `door ${door}`).toBeGreaterThanOrEqual(40);
    }
  },
);

test.each([1, 'train'])('with no driver, an automatic train gets away after an obstacle in door %s', async (door) => {
  const plant = { train: { close: 'auto' }, driver: { closesAfter: 'never' } };
  const { gap } = await lockGap(['3s', '3s'], plant, (bench) => bench.operate({ action: 'obstruct', door, times: 1 }));
  expect(gap).toBeGreaterThan(0);
});

test("a blink of TB does not close an automatic train's doors", async () => {
  await lockGap(['3s', '3s'], { train: { close: 'auto' } }, async (bench) => {
    await bench.advance('5s');
    bench.set({ TB: 0 });
    await bench.advance('100ms');
    bench.release('TB');
    await bench.advance('8s');
    expect([bench.level('ADC'), bench.level('ODR')]).toEqual([0, 1]);
  });
});

test('a hasty second close, with a person in the train door, does not lock the PSDs first', async () => {
  const { gap } = await lockGap(['5s', '3s'], {}, async (bench) => {
    for (const [wait, button] of [
      ['6s', 'close'],
      ['1s', 'reopen'],
      ['1500ms', 'close'],
    ]) {
      await bench.advance(wait);
      bench.operate({ action: 'press', button });
    }
    bench.operate({ action: 'obstruct', door: 'train', times: 1 });
  });
  expect(gap).toBeGreaterThan(0);
});

test('a door that stays jammed is named after three matched tries', async () => {
  await lockGap(['3s', '3s'], {}, async (bench) => {
    bench.operate({ action: 'obstruct', door: 2 });
    await bench.advance('90s');
    expect(bench.alarms().join()).toContain('Door 2');
    bench.operate({ action: 'obstruct', door: 2, times: 0 });
    bench.operate({ action: 'reset' });
  });
});

test('a train door that stays blocked gets three matched tries, and the PSDs then stay open', async () => {
  await lockGap(['3s', '3s'], {}, async (bench) => {
    bench.operate({ action: 'obstruct', door: 'train' });
    await bench.advance('60s');
    await expect(bench.until({ PSD_CLOSE: 1 }, '60s')).rejects.toThrow('did not come');
    bench.operate({ action: 'obstruct', door: 'train', times: 0 });
  });
});

test('with the radio cut, the train closes by itself after 2 s, and the PSDs follow', async () => {
  const { gap, stop } = await lockGap(['2s', '3s'], {}, (bench) =>
    bench.operate({ action: 'link', link: 'radio', up: false }),
  );
  expect([gap, stop.buttonToAtcMs]).toEqual([2020, 7020]);
});

test('the ready rig is matched through its real drivers', async () => {
  const rose = {};
  const onTerminal = (signal, level, t) => Object.assign(rose, level && { [signal]: t });
  const bench = await emulatedBench(join(WIRING, 'matched.yaml'), { onTerminal });
  onTestFinished(() => bench.stop());
  expect((await bench.nextStop()).buttonToAtcMs).toBeLessThan(4900);
  // ADC comes 20 ms after the train's doors lock.
  expect(rose.DOOR_CLOSED_1 - (rose.ADC - 20)).toSatisfy((ms) => ms > 0 && ms <= 150);
});

test('a bench can be switched to matched between stops', async () => {
  const bench = await mockBench({
    doors: 1,
    simulate: ['all'],
    plant: { psd: { stroke: '2s' }, train: { stroke: '5s' } },
  });
  bench.operate({ action: 'case', name: 'matched' });
  bench.advance('60s');
  expect(bench.stops()[0]).toMatchObject({ closeToAtcMs: 20, buttonToAtcMs: 5160, reopened: false });
});

test.each(['legacy', 'simultaneous', 'matched'])('a %s trace gives the strokes to set', async (name) => {
  const { header, records } = await simulateCase(name, { psdStroke: 2000, trainStroke: 4500 });
  const run = new RunLatency(header);
  records.forEach(run.listener);
  expect(run.summary().strokesMs).toEqual({ psdStroke: 2000, trainStroke: name === 'matched' ? 4580 : 4520 });
});

test('replay lists TRAIN_CLOSE only for a matched rig, and latency takes --case', () => {
  const { write } = scratch();
  const inputs = write('in.csv', 'time_ms,signal,value\n0,LAT,1\n');
  const replayed = (close) =>
    psdctl(['replay', '--rig', write('r.yaml', `version: 1\nclose: ${close}`), '--until', '1s', inputs]).stdout;
  expect(['matched', 'simultaneous'].map((close) => replayed(close).includes('TRAIN_CLOSE'))).toEqual([true, false]);
  const { cases } = JSON.parse(psdctl(['latency', '--json', '--case', 'automatic', '--case', 'matched']).stdout);
  expect(cases.map(({ name, closeToAtcMs }) => [name, closeToAtcMs.p50])).toEqual([
    ['automatic', 0],
    ['matched', 20],
  ]);
});
