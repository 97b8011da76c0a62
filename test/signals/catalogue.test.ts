import { expect, test } from 'vitest';
import { MOST_DOORS, plantInputs } from '../../src/base/signals/names.js';
import { VirtualClock } from '../../src/base/time/clock.js';
import { Debounce } from '../../src/core/loop/debounce.js';
import { addressMap } from '../../src/world/plant/address-map.js';

const SAFE_AT_1 = ['OCC', 'HDO', 'GAP', 'PSD_ALARM', 'DOOR_OBSTRUCTED_1'];

test.each([...plantInputs(1), 'ATC_BACK'])('%s passes the debounce at once only at its safe level', (signal) => {
  const debounce = new Debounce(new VirtualClock(), new Map([[signal, 50]]), () => {});
  const atOnce = [0, 1].filter((level) => signal in debounce.filter({ [signal]: level }));
  expect(atOnce).toEqual([Number(SAFE_AT_1.includes(signal))]);
});

test('no two signals share a served address, and the released ones have not moved', () => {
  const map = addressMap(MOST_DOORS, MOST_DOORS);
  const all = map.flatMap(({ table, address, signals }) => signals.map((_, offset) => `${table} ${address + offset}`));
  expect(new Set(all).size).toBe(all.length);
  const numbered = (names) => Object.fromEntries(names.split(' ').map((name, address) => [name, address]));
  expect(Object.fromEntries(map.map(({ name, address }) => [name, address]))).toMatchObject({
    ...numbered('OCC TB ADC LAT HDO OVERRIDE CLOSE_REQ GAP PSD_ALARM RESET REOPEN_REQ LOCAL LOCAL_OPEN LOCAL_CLOSE'),
    ...numbered('ZSR ODR ODL DLFR DWELL_LAMP PSD_OPEN PSD_CLOSE PADC ATC'),
    ...{ DOOR_CLOSED: 101, DOOR_OBSTRUCTED: 301, DOOR_ISOLATED: 501, DOOR_OPEN: 101, DOOR_CLOSE: 301 },
  });
});
