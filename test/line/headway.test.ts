import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { brakingOn, safeDistance } from '../../src/line/braking.js';
import { readLine, stepsFrom } from '../../src/line/file.js';
import { withDwell, withVehicle } from '../../src/line/headway/changes.js';
import { bySystem, courseOf, SYSTEMS } from '../../src/line/headway/course.js';
import { closedForm } from '../../src/line/headway/references.js';
import { isDelay, limitOf, searchHeadway } from '../../src/line/headway/search.js';
import { latenessOf, runTrain, runTrains } from '../../src/line/headway/simulate.js';
import { anyLine, lineWith } from './lines.js';

const line2 = readLine('line2');
const headwayOn = (line, system) => searchHeadway(courseOf(line, system)).interval / 10;
const headways = (line) => bySystem((system) => headwayOn(line, system));
const RUNS = 32;

describe.each(SYSTEMS)('under %s block', (system) => {
  test('the headway delays none of twenty trains, and a tenth of a second less delays one', () => {
    const course = courseOf(line2, system);
    const { interval, alone } = searchHeadway(course);
    const delays = (ticks) => [...runTrains(course, 20, ticks)].some((run) => latenessOf(run, alone).some(isDelay));
    expect([delays(interval - 1), delays(interval)]).toEqual([true, false]);
  });

  test('trains that are copied once the service has settled run as they would one by one', () => {
    const course = courseOf(line2, system);
    const hold = { train: 1, station: 2, seconds: 30 };
    const runs = [...runTrains(course, 10, 1200, hold)];
    const last = runTrain(course, { due: 9 * 1200, ahead: runs[8] });
    expect(runs[9].heads).toBe(runs[8].heads);
    expect(runs[9].heads).toEqual(last.heads);
    expect(runs[9].arrivals).toEqual(last.arrivals.map((time) => expect.closeTo(time, 6)));
  });

  test('each second of dwell, from none, is a second of headway', () => {
    const at = (dwell) =>
      headwayOn(
        withDwell(line2, () => dwell),
        system,
      );
    const none = at(0);
    for (const dwell of [0.5, 30, 120]) expect(Math.abs(at(dwell) - none - dwell)).toBeLessThan(0.15);
  });

  test('a longer train needs a longer headway, beyond the length of a block too', () => {
    const found = [20, 200, 450, 900].map((length) => headwayOn(withVehicle(line2, { length }), system));
    for (let n = 1; n < found.length; n++) expect(found[n]).toBeGreaterThan(found[n - 1]);
  });

  test('the station with the long dwell sets the limit', () => {
    const stations = line2.track.stations.map((each) => ({ ...each, dwell: each.name === 'Seolleung' ? 50 : 30 }));
    const course = courseOf({ ...line2, track: { ...line2.track, stations } }, system);
    expect(limitOf(course, searchHeadway(course)).station.name).toBe('Seolleung');
  });

  test('on any line, at any interval, trains never overlap, overspeed or break their braking curve', () => {
    const property = fc.property(anyLine, fc.integer({ min: 1, max: 1200 }), fc.nat(200), (line, interval, seconds) => {
      const course = courseOf(line, system);
      const runs = [...runTrains(course, 4, interval, { train: 1, station: 1, seconds })];
      runs.forEach((run, train) => {
        expect(faultIn(course, run, runs[train - 1])).toBeUndefined();
        line.track.stations.forEach(({ to, dwell }, n) => {
          expect(run.heads[Math.ceil(run.arrivals[n] * 10 - 1e-6) - run.entered]).toBeCloseTo(to, 1);
          expect(run.departures[n] - run.arrivals[n]).toBeGreaterThan(dwell - 1e-6);
        });
      });
    });
    fc.assert(property, { endOnFailure: true, seed: 6, numRuns: RUNS });
  });
});

/** Judges a run from its record alone. */
function faultIn({ track, line, blocks }, { heads, speeds, entered }, ahead) {
  const { vehicle } = line;
  for (let tick = 1; tick < heads.length; tick++) {
    const [head, speed, before] = [heads[tick], speeds[tick], heads[tick - 1]];
    const under = track.gradients.filter(({ from, to }) => from <= head + 0.1 && to >= before);
    const braking = brakingOn(vehicle, Math.max(0, ...under.map(({ permille }) => permille)));
    const limits = track.limits.filter(({ from, to }) => head > from && head - vehicle.length < to);
    const tail = (ahead?.heads[entered + tick - ahead.entered] ?? Infinity) - vehicle.length;
    const occupied = blocks.find(({ from, to }) => from < tail && tail <= to);
    const faults = {
      'jumps or runs back': head < before - 1e-6 || head - before > Math.max(speed, speeds[tick - 1]) * 0.2 + 0.002,
      'brakes too hard': speeds[tick - 1] - speed > braking * 0.1 + 1e-6,
      overspeeds: speed > Math.min(vehicle.maxSpeed, ...limits.map((limit) => limit.speed)) + 1e-6,
      'cannot stop short of the tail': head + safeDistance(track, vehicle, head, speed) > tail + 0.01,
      'shares a block': occupied && head > occupied.from + 0.01,
    };
    const fault = Object.keys(faults).find((name) => faults[name]);
    if (fault) return `${fault} at ${head} m`;
  }
}

test('on any line the search ends, names a limit, and finds moving block no worse than fixed', () => {
  const property = fc.property(anyLine, (line) => {
    const { fixed, moving } = bySystem((system) => {
      const course = courseOf(line, system);
      const headway = searchHeadway(course);
      expect(line.track.stations).toContain(limitOf(course, headway).station);
      return headway.interval;
    });
    expect(moving).toBeLessThanOrEqual(fixed);
  });
  fc.assert(property, { endOnFailure: true, seed: 7, numRuns: RUNS / 4 });
});

test.each([30, 60, 82, 100])('at %d km/h moving block agrees with the closed form for a station', (kmh) => {
  const line = withVehicle(line2, { maxSpeed: kmh / 3.6 });
  expect(Math.abs(headwayOn(line, 'moving') - closedForm(line).stationMovingS)).toBeLessThan(0.5);
});

test('fixed block agrees with a blocking time worked by hand', () => {
  // The follower enters the 45 block 750 m out: 550 m at 20 m/s and 20 s of braking. It must find that block clear,
  // so the train ahead has dwelt 30 s and pulled its 100 m out of the platform's block.
  const expected = 550 / 20 + 20 + 30 + Math.sqrt(2 * 100);
  const stations = [0, 2000].map((at) => ({ name: `${at}`, at, blocks: at / 250 || undefined }));
  expect(Math.abs(headwayOn(lineWith({ stations, steps: ['stop', 45] }), 'fixed') - expected)).toBeLessThan(0.3);
});

test('a step above the top speed changes nothing', () => {
  const slow = withVehicle(line2, { maxSpeed: 40 / 3.6 });
  expect(headways(slow)).toEqual(headways({ ...slow, steps: stepsFrom(['stop']) }));
});

test("a block's own top speed slows the journey under fixed block only", () => {
  const agt = readLine('agt');
  const journeys = (line) => bySystem((system) => searchHeadway(courseOf(line, system)).journey);
  const [limited, free] = [
    journeys(agt),
    journeys({ ...agt, blocks: agt.blocks.map(({ topSpeed, ...block }) => block) }),
  ];
  expect(limited.fixed).toBeGreaterThan(free.fixed + 1);
  expect(limited.moving).toBe(free.moving);
});

test('a line too slow to simulate is refused', () => {
  const stations = [0, 900_000].map((at) => ({ name: `${at}`, at, blocks: (at && 100) || undefined }));
  expect(() => headways(lineWith({ stations }))).toThrow(/over 8 hours/);
});
