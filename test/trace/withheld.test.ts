import { expect, test } from 'vitest';
import { defineRig, summarise } from '../../src/app/rig/rig.js';
import { PlatformView } from '../../src/base/trace/platform-view.js';
import { whyWithheld } from '../../src/base/trace/withheld.js';
import { mockBench } from '../../src/index.js';

const berth = { OCC: 1, TB: 1, ADC: 0 };

test.each([
  [[{}], []],
  [[{ DOOR_CLOSED_17: 0 }], ['door 17 is not locked']],
  [
    [{ DOOR_CLOSED_3: 0, DOOR_CLOSED_17: 0, PSD_ALARM: 1 }],
    ['doors 3 and 17 are not locked', 'the PSDs report a fault'],
  ],
  [[{ OCC: 1, GAP: 1 }, { GAP: 0 }], ['the gap alarm is latched']],
  [[berth, '1s', { ADC: 1, LAT: 0 }], ['the line ahead is not clear']],
  [[berth, '1.5s', { TB: 0 }, '2s'], ["the train's doors are not closed"]],
  [[berth, '1s', { ADC: 1 }], ["the signal room's delay is running"]],
  // OVERRIDE excuses PSD_ALARM, so that is no reason. It does not excuse an open order.
  [
    [{ OVERRIDE: 1, PSD_ALARM: 1 }, berth, { DOOR_CLOSED_3: 0 }],
    ['the dwell is running', "the train's doors are not closed", 'door 3 is not locked', 'the PSDs are ordered open'],
  ],
  [
    [{ OVERRIDE: 1 }, berth, '1s', { ADC: 1, 'DOOR_CLOSED_1..2': 0, DOOR_OBSTRUCTED_1: 1 }],
    [
      'doors 1 and 2 are not locked',
      'the PSDs are ordered open',
      'door 1 is obstructed',
      'a door is waiting to try again',
    ],
  ],
  [
    [{ OVERRIDE: 1 }, berth, '1s', { ADC: 1, LOCAL: 1, LOCAL_OPEN: 1 }],
    ['the PSDs are ordered open', 'staff have the local panel'],
  ],
  // These doors close by themselves when the gap clears, so nobody is told to reset.
  [
    [berth, { DOOR_CLOSED_3: 0 }, '1s', { ADC: 1, GAP: 1 }, '10s'],
    ['something is in the gap', 'door 3 is not locked'],
  ],
])('after %j the code is withheld for %j', async (steps, reasons) => {
  const definition = { timing: { signalRoomDelay: '2s' } };
  const view = new PlatformView(summarise(defineRig(definition)));
  const bench = await mockBench(definition, { onRecord: (record) => view.add(record) });
  for (const step of steps) typeof step === 'string' ? bench.advance(step) : bench.set(step);
  expect(whyWithheld(view)).toEqual(reasons);
});

test('stale inputs are blamed only on links that can make them so', () => {
  const devices = [
    { name: 'io', signals: ['OCC', 'CLOSE_REQ'] },
    { name: 'uhf', signals: ['CLOSE_REQ', 'REOPEN_REQ'] },
  ];
  const view = new PlatformView({ ...summarise(defineRig({})), devices });
  view.add({ t: 0, kind: 'inputs', set: { STALE: 1 } });
  for (const name of ['uhf', 'radio', 'twc']) view.add({ t: 0, kind: 'link', name, up: false });
  expect(whyWithheld(view)).toEqual(['the inputs have not all been read']);
  for (const name of ['io', 'plant']) view.add({ t: 0, kind: 'link', name, up: false });
  expect(whyWithheld(view)).toEqual(['the inputs are stale: io and plant lost']);
});

test('the advice is told again when it changes under the same reason', async () => {
  const view = new PlatformView(summarise(defineRig({})));
  const bench = await mockBench({}, { onRecord: (record) => view.add(record) });
  bench.set(berth);
  bench.advance('21s');
  const { reasons, advice } = view.withheld;
  bench.set({ TB: 0 });
  expect([advice, view.withheld]).toMatchObject([
    [expect.stringMatching(/^Have the driver/)],
    { reasons, advice: [expect.stringMatching(/^Restore the train's TWC link/)] },
  ]);
});
