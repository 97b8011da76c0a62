import { expect, it } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { defineRig } from '../../src/app/rig/rig.js';
import { VirtualClock } from '../../src/base/time/clock.js';
import { PictureBuilder } from '../../src/views/panel/picture-builder.js';

async function painted(rig) {
  const clock = new VirtualClock();
  const bench = await Bench.create(defineRig(rig), { clock });
  const pictures = new PictureBuilder(bench.header.rig);
  bench.subscribe((record) => pictures.see(record));
  bench.start();
  const picture = () => pictures.build(clock.now());
  const waitFor = (condition) => {
    expect(clock.advanceUntil(() => condition(picture()), 600_000)).toBe(true);
    return picture();
  };
  return { bench, clock, picture, waitFor, operate: (command) => bench.operate(command, 'panel') };
}

it.each([5, 6])('sets the four ways of closing side by side on Line %i', async (line) => {
  const { operate, waitFor, picture } = await painted({ line, close: 'simultaneous' });
  for (const [index, name] of ['legacy', 'radio', 'simultaneous', 'matched'].entries()) {
    operate({ action: 'case', name });
    waitFor(({ cases }) => cases[index].count === 1);
  }
  expect(picture().cases.map(({ name, mean }) => [name, mean.figure])).toEqual([
    ['legacy', '5.00 s'],
    ['radio', '2.04 s'],
    ['simultaneous', '40 ms'],
    ['matched', '20 ms'],
  ]);
  expect(picture().charts[0].title).toBe(line === 6 ? 'Signal room: ATO' : 'Signal room: L-CTC');
});

it('counts a stop under the case that it ran with, not the one chosen during it', async () => {
  const { operate, waitFor, picture } = await painted({ close: 'simultaneous' });
  waitFor(({ dwell }) => dwell.leftMs);
  operate({ action: 'case', name: 'legacy' });
  expect(picture().cases.map(({ state }) => state)).toEqual(['next', 'idle', 'running', 'idle']);
  expect(waitFor(({ stops }) => stops.length).cases.map(({ count }) => count)).toEqual([0, 0, 1, 0]);
});

it('lists a stop that was held up, but leaves it out of the comparison', async () => {
  const { operate, waitFor } = await painted({});
  operate({ action: 'obstruct', door: 3, times: 1 });
  const { stops, cases } = waitFor(({ stops }) => stops.length);
  expect(stops[0].remark).toBe('waited for obstruction; PSDs reopened');
  expect(cases.at(-1)).toMatchObject({ name: 'sequential', state: 'running', count: 0 });
});

it('moves the leaves between records', async () => {
  const { clock, waitFor, picture } = await painted({});
  waitFor(({ dwell }) => dwell.leftMs);
  clock.advance(1500);
  expect(picture().doors).toEqual(Array(64).fill({ state: 'unlocked', opening: 0.5 }));
  expect(picture().dwell).toMatchObject({ lamp: true, leftMs: expect.closeTo(18_500) });
});

it('gathers 128 drives by state, and names the door that withholds the code', async () => {
  const { operate, waitFor } = await painted({ doors: 128, doorOrders: 'per-door' });
  operate({ action: 'obstruct', door: 17 });
  const { charts, code } = waitFor(({ alarms }) => alarms.length);
  expect(charts.at(-1).rows).toEqual([
    { label: '127 doors', path: ['close', 'locked'] },
    { label: 'door 17', path: ['gaveUp', 'localPanel', 'notAsked'] },
    { label: 'door 17', path: ['gaveUp', 'reset', 'awaitingReset'] },
    { label: 'door 17', path: ['gaveUp', 'train', 'waiting'] },
  ]);
  expect(code.withheld[0]).toBe('door 17 is not locked');
});

it('shows a wired train and door from their switches, and nothing as known once they are stale', async () => {
  const signals = Object.fromEntries(['OCC', 'TB', 'ADC', 'LAT', 'DOOR_CLOSED_1'].map((n) => [n, { device: 'io' }]));
  const { bench, picture } = await painted({ doors: 1, devices: { io: { type: 'mock' } }, signals });
  const [io] = bench.devices;
  io.set({ LAT: 1, DOOR_CLOSED_1: 1, OCC: 1 });
  expect(picture().train).toMatchObject({ headline: 'Not berthed', x: 0, located: false });
  io.set({ TB: 1, DOOR_CLOSED_1: 0 });
  expect(picture()).toMatchObject({ train: { located: true, opening: 1 }, doors: [{ state: 'unlocked', opening: 1 }] });
  io.set({ DOOR_CLOSED_1: 1 });
  io.disconnect();
  expect(picture()).toMatchObject({
    train: { headline: 'Unknown' },
    doors: [{ state: 'unknown' }],
    links: [{ name: 'io', state: 'lost', detail: 'disconnected' }],
  });
});

it('keeps its picture the same size however long the run', async () => {
  const { clock, picture } = await painted({ doors: 1 });
  const sizeAfter = (hours) => {
    clock.advance(hours * 3_600_000);
    return JSON.stringify(picture()).length;
  };
  const early = sizeAfter(1);
  expect(sizeAfter(2)).toBeLessThan(1.1 * early);
});

it('compares a stop that waited only for the door relay to drop', async () => {
  const { operate, waitFor, clock, picture } = await painted({ close: 'simultaneous', plant: { radioDelay: '0s' } });
  waitFor(({ dwell }) => dwell.leftMs);
  operate({ action: 'relay', relay: 'ODR', state: 'welded' });
  waitFor(({ dwell }) => dwell.leftMs === null);
  clock.advance(15);
  operate({ action: 'relay', relay: 'ODR', state: 'sound' });
  expect(waitFor(({ stops }) => stops.length).stops[0].remark).toBe('waited for door relay');
  expect(picture().cases[2].count).toBe(1);
});
