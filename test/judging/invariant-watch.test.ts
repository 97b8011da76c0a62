import { expect, test } from 'vitest';
import { InvariantWatch } from '../../src/judges/verdicts/invariant-watch.js';
import { DWELL, LEGACY_STOP, REST, script } from '../trace/script.js';

function watch(text, graceMs = 0, until = 0) {
  const found = [];
  const watcher = new InvariantWatch({ graceMs, onViolation: (violation) => found.push(violation) });
  script(text).forEach(watcher.listener);
  watcher.advanceTo(until);
  const verdicts = watcher.verdicts();
  const ids = (result) => verdicts.filter((verdict) => verdict.result === result).map(({ id }) => id);
  return { found, held: ids('held'), broken: ids('broken'), watcher };
}

test('a correct stop holds all eight', () => {
  expect(watch(LEGACY_STOP).held).toHaveLength(8);
});

test.each([
  ['I1', '5 !PADC'],
  ['I2', '5 !ZSR'],
  ['I3', '5 TB OCC'],
  ['I4', '5 !ATC !ZSR ODR'],
  ['I5', '5 !DOOR_CLOSED_1'],
  ['I6', '5 TB OCC !ATC !PADC PSD_OPEN'],
  ['I7', '5 STALE'],
  ['I8', '5 TB OCC ADC OVERRIDE !PADC !PSD_CLOSE PSD_OPEN'],
])('%s is found broken, in the last instant too', (id, change) => {
  expect(watch(`${REST} | ${change}`).found).toMatchObject([{ id, t: 5, lastedMs: null }]);
});

test('a reaction within the allowance is excused, and one just past it is not', () => {
  const reacts = (t) => watch(`${REST} | 100 !DOOR_CLOSED_1 | ${t} !PADC !ATC`, 20).found;
  expect(reacts(120)).toEqual([]);
  expect(reacts(121)).toMatchObject([{ id: 'I5', t: 100, offenders: ['PADC'], lastedMs: 21 }]);
});

test('a controller that never reacts is found once time passes', () => {
  expect(watch(`${REST} | 100 !DOOR_CLOSED_1`, 20, 110).watcher.pending()).toHaveLength(1);
  expect(watch(`${REST} | 100 !DOOR_CLOSED_1`, 20, 121).broken).toEqual(['I5']);
});

test('the allowance covers skew between relays, but not a stray pulse', () => {
  expect(watch(`${DWELL} | 9000 ZSR | 9003 !ODR | 9004 !ODL`, 20).found).toEqual([]);
  expect(watch(`${DWELL} | 9000 ATC | 9003 !ATC`, 20).broken).toEqual(['I1', 'I2', 'I3', 'I8']);
});

test('inputs alone prove nothing', () => {
  expect(watch('0 TB OCC ADC LAT !STALE DOOR_CLOSED_1').held).toEqual([]);
});

test('only captured doors are judged', () => {
  expect(watch('0 PADC DOOR_CLOSED_17').held).toEqual(['I5']);
  expect(watch('0 PADC DOOR_CLOSED_17 | 5 !DOOR_CLOSED_17').broken).toEqual(['I5']);
});
