import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureStops, StopMeter } from '../../src/judges/latency/measure.js';
import { summarise } from '../../src/judges/latency/summary.js';
import { CLOSES, DWELL, headerWith, LEGACY_STOP, script } from '../trace/script.js';

const measure = (text, rig) => measureStops(headerWith(rig), script(text));
const shares = (stop) => Object.fromEntries(Object.entries(stop.breakdownMs).filter(([, ms]) => ms));
const only = (signals, text) =>
  script(text)
    .filter(({ set }) => set)
    .map((record) => ({
      ...record,
      set: Object.fromEntries(Object.entries(record.set).filter(([name]) => signals.includes(name))),
    }));

test('the legacy stop is 3 s of PSD travel and 2 s of signal room', () => {
  const [stop, ...more] = measure(LEGACY_STOP, { signalRoomDelay: 2000 });
  expect(more).toEqual([]);
  expect(stop).toMatchObject({ stop: 1, beganAt: 2000, closeToAtcMs: 5000, buttonToAtcMs: 8000, reopened: false });
  expect(shares(stop)).toEqual({ psdTravel: 3000, signalRoom: 2000 });
});

test("a simultaneous close leaves the link's delay, and a wired ATC counts when it is written", () => {
  const devices = [{ name: 'io', type: 'mock', endpoint: '', signals: ['ATC'] }];
  const [stop] = measure(
    `${DWELL} | 7000 press | 7060 CLOSE_REQ !PSD_OPEN PSD_CLOSE | ${CLOSES} | 10060 DOOR_CLOSED_1 PADC ATC | 10062 written`,
    { close: 'simultaneous', devices },
  );
  expect(stop).toMatchObject({ closeToAtcMs: 62, buttonToAtcMs: 3062 });
  expect(shares(stop)).toEqual({ link: 60, controller: 2 });
});

test('CLOSE_REQ stands in for the button', () => {
  expect(measure(`${DWELL} | 7060 CLOSE_REQ | ${CLOSES} | 13000 ATC`)[0].buttonToAtcMs).toBe(5940);
});

test('only the last rise of ADC counts, and each train once', () => {
  const stops = measure(
    `${DWELL} | 5000 ADC | 6000 !ADC | ${CLOSES} | 13000 DOOR_CLOSED_1 PADC ATC | 14000 !ADC !ATC | 14100 ADC ATC`,
  );
  expect(stops.map((stop) => stop.closeToAtcMs)).toEqual([3000]);
});

test.each([
  ['LAT', `9000 !LAT | ${CLOSES} | 13000 DOOR_CLOSED_1 PADC | 20000 LAT ATC`],
  ['hold', '9000 HDO | 10000 ADC | 12000 !HDO | 17000 !ODR !PSD_OPEN PSD_CLOSE | 20000 DOOR_CLOSED_1 PADC ATC'],
  ['alarm', `${CLOSES} | 13000 DOOR_CLOSED_1 GAP | 14000 !GAP | 20000 RESET PADC ATC`],
  ['stale inputs', `${CLOSES} | 13000 STALE | 20000 !STALE DOOR_CLOSED_1 PADC ATC`],
  ['obstruction', `${CLOSES} | 13000 DOOR_OBSTRUCTED_1 | 13100 !DOOR_OBSTRUCTED_1 | 20000 DOOR_CLOSED_1 PADC ATC`],
])('waiting for %s is not billed to the controller', (wait, rest) => {
  const [stop] = measure(`${DWELL} | ${rest}`);
  expect(stop.waitedFor).toEqual([wait]);
  expect(shares(stop)).toEqual({ psdTravel: 3000, waiting: 7000 });
});

test('a train that leaves with no code is a stop, but not a measurement', () => {
  const stops = [];
  const meter = new StopMeter(headerWith(), (stop) => stops.push(stop));
  script(`${DWELL} | 9000 !LAT | ${CLOSES} | 15000 !TB !ADC | 18000 !OCC | 30000 LAT ATC`).forEach(meter.listener);
  expect([meter.stops, stops]).toEqual([1, []]);
});

test('a stop with lost records in it is not measured', () => {
  const records = script(LEGACY_STOP);
  const gap = (text) => ({ t: 13_000, kind: 'alarm', id: 'records-lost', text });
  records.splice(
    records.findIndex(({ t }) => t === 13_000),
    0,
    gap('lost'),
    gap(null),
  );
  expect(measureStops(headerWith(), records)).toEqual([]);
});

test.each([
  [['ADC', 'ATC'], { unknown: 5000 }],
  [['ADC', 'PADC', 'ATC'], { psdTravel: 3000, unknown: 2000 }],
  [['TB', 'ADC', 'LAT', 'PADC', 'ATC'], { psdTravel: 3000, controller: 2000 }],
])('a capture of %j measures both trains', (signals, expected) => {
  const first = only(signals, LEGACY_STOP);
  const stops = measureStops({}, [...first, ...first.map((record) => ({ ...record, t: record.t + 30_000 }))]);
  expect(stops.map(shares)).toEqual([expected, expected]);
});

test('the breakdown sums to close-to-ATC, whatever happens in between', () => {
  const names = 'LAT HDO GAP RESET STALE DOOR_CLOSED_1 DOOR_OBSTRUCTED_1 OVERRIDE PADC ODR PSD_OPEN'.split(' ');
  const change = fc.tuple(
    fc.integer({ min: 10_000, max: 19_000 }),
    fc.constantFrom('', '!'),
    fc.constantFrom(...names),
  );
  fc.assert(
    fc.property(fc.array(change), (changes) => {
      const between = changes.sort(([a], [b]) => a - b).map(([t, not, name]) => `${t} ${not}${name}`);
      const [stop] = measure([DWELL, CLOSES, ...between, '20000 ATC'].join('|'), { signalRoomDelay: 2000 });
      expect(Object.values(stop.breakdownMs).reduce((a, b) => a + b)).toBe(10_000);
      expect(Math.min(...Object.values(stop.breakdownMs))).toBeGreaterThanOrEqual(0);
    }),
    { seed: 1 },
  );
});

test('percentiles are by nearest rank', () => {
  const values = Array.from({ length: 200 }, (_, index) => 200 - index);
  expect(summarise(values)).toEqual({ count: 200, min: 1, mean: 100.5, p50: 100, p95: 190, p99: 198, max: 200 });
  expect(summarise([])).toBeNull();
});

test("a signal room's delay that is switched on during a run is not billed to the controller", () => {
  const { close, timing } = headerWith({ signalRoomDelay: 2000 }).rig;
  const [stop] = measureStops(headerWith(), [{ t: 0, kind: 'settings', close, timing }, ...script(LEGACY_STOP)]);
  expect(shares(stop)).toEqual({ psdTravel: 3000, signalRoom: 2000 });
});

test("the door relay is billed only for what it adds to the PSDs' travel", () => {
  const sharesIf = (closing) => shares(measure(`${DWELL} | 2200 ODR_UP | ${CLOSES} | ${closing}`)[0]);
  expect(sharesIf('10030 !ODR_UP | 13000 DOOR_CLOSED_1 PADC ATC')).toEqual({ psdTravel: 3000 });
  expect(sharesIf('10010 DOOR_CLOSED_1 PADC | 10030 !ODR_UP ATC')).toEqual({ psdTravel: 10, waiting: 20 });
});
