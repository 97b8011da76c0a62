import { describe, expect, test } from 'vitest';
import { MARKERS } from '../../src/world/plant/settings.js';
import { doorLoopFault } from '../../src/world/plant/train.js';
import { plantBench } from './support.js';

async function openedOn(line, train) {
  const rig = await plantBench({ line, plant: { train } });
  rig.until(() => rig.train.openedAt !== undefined);
  return rig;
}

describe('precision stopping', () => {
  test.each([5, 6])('with a true odometer, Line %i stops on the mark whichever marker is missed', async (line) => {
    for (const marker of MARKERS) {
      const { train } = await openedOn(line, { missedMarkers: [marker] });
      expect(train.openedAt, marker).toBeCloseTo(0, 3);
      expect(train.markerFault).toBe(marker === 'PSM5');
    }
  });

  // The error is that of the distance counted from the last marker read: d - d / (1 + e).
  test.each([
    [[], 5, -3.5 + 3.5 / 1.05],
    [[], -0.5, -3.5 + 3.5 / 0.995],
    [['PSM4'], 2, -21 + 21 / 1.02],
    [['PSM4'], -2, -21 + 21 / 0.98],
    [['PSM6'], 0.2, -1000 + 1000 / 1.002],
  ])('missing %j with an error of %d per cent stops at %d m', async (missedMarkers, odometerError, metres) => {
    const { train } = await openedOn(5, { missedMarkers, odometerError });
    expect(train.stoppedAt).toBeCloseTo(metres, 3);
    expect(train.automatic).toBe(true);
  });

  test('with PSM4 missed, an odometer that counts too far makes the train crawl early', async () => {
    const arrival = async (odometerError) => {
      const { records } = await openedOn(5, { missedMarkers: ['PSM4'], odometerError });
      return records.filter(({ kind }) => kind === 'motion').at(-2);
    };
    expect((await arrival(2)).v * 3.6).toBeCloseTo(3);
    expect((await arrival(-2)).v * 3.6).toBeGreaterThan(8);
  });

  test("PSM5 hides the other direction's markers, and the fault is shown only on reading one", async () => {
    const notesOn = async (train) => (await openedOn(5, train)).records.filter(({ kind }) => kind === 'note');
    const hidden = await notesOn({ wrongWay: true });
    expect(hidden.map(({ text }) => text)).toEqual(
      ['PSM3', 'PSM2'].map((each) => `PSM5 hides the other direction's ${each}`),
    );
    const read = await notesOn({ missedMarkers: ['PSM5'] });
    expect(read.map(({ t, text }) => [t, text.includes('fault')])).toEqual(hidden.map(({ t }) => [t, true]));
  });

  test.each(['PSM1', 'PSM2'])('missing %s applies the full brake, and the driver berths by hand', async (marker) => {
    const { train, records } = await openedOn(5, { missedMarkers: [marker] });
    const hardest = Math.min(...records.filter(({ kind }) => kind === 'motion').map(({ a }) => a));
    expect(hardest).toBeCloseTo(-3.5 / 3, 4);
    expect(train.stoppedAt).toBeLessThan(-10);
    expect(train.automatic).toBe(false);
  });

  test.each([5, 7, 8])(
    'with PSM3 missed and five per cent too far counted, Line %i opens off position',
    async (line) => {
      const { train, notes } = await openedOn(line, { missedMarkers: ['PSM3'], odometerError: 5 });
      expect(train.openedAt).toBeCloseTo(-5.19, 1);
      expect(notes().at(-1)).toMatch(/doors opened 5\.\d\d m short/);
    },
  );

  test('Line 6 never opens short of PSM4 under automatic driving, whatever the error', async () => {
    for (const odometerError of [1, 2, 3, 4, 5, 7]) {
      const { train } = await openedOn(6, { missedMarkers: ['PSM3'], odometerError });
      expect(train.automatic).toBe(true);
      expect(train.position, `${odometerError} %`).toBe('within');
    }
  });

  test('no train is stranded, whatever it misses', async () => {
    for (const line of [5, 6]) {
      for (const odometerError of [-10, -1, 1, 10]) {
        for (const missedMarkers of [...MARKERS.map((marker) => [marker]), ['PSM3', 'PSM4'], [...MARKERS]]) {
          const rig = await plantBench({ line, plant: { train: { odometerError, missedMarkers } } });
          rig.clock.advance(400_000);
          const gone = rig.records.filter(({ phase }) => phase === 'away');
          expect(gone.length, `${line} ${odometerError} ${missedMarkers}`).toBeGreaterThan(1);
        }
      }
    }
  });
});

test.each([
  [5, 5],
  [6, 1],
])('Line %i sends TB at %i km/h', async (line, kmh) => {
  const { clock, until, train } = await plantBench({ line });
  until(() => train.berthed);
  const sentAt = clock.now();
  until(() => train.phase === 'standing');
  // It brakes at 1 m/s².
  expect(((clock.now() - sentAt) / 1000) * 3.6).toBeCloseTo(kmh, 3);
});

test('a train driven by hand berths on Line 6 without PSM4', async () => {
  const { train } = await openedOn(6, { driving: 'manual', missedMarkers: ['PSM4'] });
  expect(train.position).toBe('within');
});

test("an obstructed train door closes four times in all, and the driver's switch starts it afresh", async () => {
  const { act, until, train, records } = await openedOn(5, {});
  const closings = () =>
    records.filter(({ kind, doors, to }) => kind === 'leaves' && doors === 'train' && to < 1).length;
  act({ action: 'obstruct', door: 'train', times: 5 });
  until(() => train.doors.state === 'waiting');
  expect(closings()).toBe(4);
  until(() => train.doors.shut);
  expect(closings()).toBe(6);
});

test('the door loop fails outside 75 to 250 mA, except on Line 6', () => {
  expect([49, 50, 166, 167].map((level) => Boolean(doorLoopFault(5, level)))).toEqual([true, false, false, true]);
  expect([0, 1000].map((level) => doorLoopFault(6, level))).toEqual([undefined, undefined]);
});

describe('the radio', () => {
  const rises = (records) => records.filter(({ kind, set }) => kind === 'inputs' && set.CLOSE_REQ === 1).length;

  test('gives a rise for each press, however close together', async () => {
    const { act, clock, records } = await openedOn(5, {});
    act({ action: 'press', button: 'close' });
    clock.advance(200);
    act({ action: 'press', button: 'close' });
    clock.advance(1000);
    expect(rises(records)).toBe(2);
  });

  test('ignores a train that is not berthed, and loses what is in the air when it is cut', async () => {
    const { act, clock, records, until, on, notes } = await plantBench();
    until(() => on('OCC'));
    act({ action: 'press', button: 'close' });
    until(() => on('TB'));
    expect(notes()).toEqual(['Ignored a close request: no known train is berthed.']);
    act({ action: 'press', button: 'close' });
    act({ action: 'link', link: 'radio', up: false });
    clock.advance(1000);
    expect(rises(records)).toBe(0);
  });
});

test('a welded PSD_OPEN relay at rest unlocks the doors once, and they stay so', async () => {
  const { act, clock, on, records } = await plantBench();
  clock.advance(100);
  act({ action: 'relay', relay: 'PSD_OPEN', state: 'welded' });
  clock.advance(5000);
  expect([on('DOOR_CLOSED_1'), on('ATC')]).toEqual([false, false]);
  expect(records.length).toBeLessThan(40);
});

test('an action that makes no sense is refused with its reason', async () => {
  const { act, until, on } = await plantBench();
  expect(act({ action: 'press', button: 'close' })).toBe('there is no train here');
  expect(act({ action: 'obstruct', door: 3 })).toMatch(/numbered 1 to 2/);
  expect(act({ action: 'force', signal: 'ATC', value: true })).toBe('ATC is not simulated');
  until(() => on('OCC'));
  expect(act({ action: 'sendTrain' })).toBe('a train is already here');
});
