import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openBench } from '../../src/index.js';
import { psdctl, scratch } from '../support/system.js';

// Each folder has files as one release wrote them. They are never edited.
test.each([
  ['1', 'wiring rig.yaml', /ATC/],
  ['1', 'test scenario.yaml', /PASS: 4 passed/],
  ['1', 'check trace.jsonl', /PASS/],
  ['1', 'latency --trace trace.jsonl --json', /"waiting": 18140/],
  ['1', 'check analyser.csv --map channels.yaml --grace 20ms', /PASS/],
  ['1', 'headway line.yaml', /99\.9 s/],
  ['1', 'interlocking explore --layout agt-layout.yaml --trains 1', /PASS/],
  ['2', 'wiring rig.yaml', /TRAIN_CLOSE/],
  ['2', 'wiring --wires plant-wires.yaml', /ATC/],
  ['2', 'test scenario.yaml', /PASS: 8 passed/],
  ['2', 'check trace.jsonl --hazards', /PASS/],
])('the files of release %s open: %s', (release, command, printed) => {
  const { status, stdout, stderr } = psdctl(command.split(' '), { cwd: join(import.meta.dirname, release) });
  expect([status, stdout], stderr).toEqual([0, expect.stringMatching(printed)]);
});

const fileOf = (release, name) => join(import.meta.dirname, release, name);

test('a recording of release 2 replays to the outputs that it holds', () => {
  const records = readFileSync(fileOf('2', 'trace.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
  const recorded = records.flatMap(({ t, kind, set }) =>
    kind === 'outputs' && t > 0 ? Object.entries(set).map((change) => [t, ...change].join()) : [],
  );
  const replayed = psdctl(['replay', fileOf('2', 'trace.jsonl')]).stdout.split('\n');
  // The recording ends with every output being turned off, which is no part of the logic.
  const until = (rows) => rows.filter((row) => Number.parseFloat(row) > 0 && Number.parseFloat(row) < records.at(-1).t);
  expect(until(recorded).length).toBeGreaterThan(20);
  expect(until(replayed)).toEqual(until(recorded));
});

test('the state file of release 2 still holds its latch', async () => {
  const stateFile = scratch().write('state.json', readFileSync(fileOf('2', 'state.json')));
  const bench = await openBench({ doors: 2, supervision: 'strict' }, { stateFile });
  const alarms = bench.alarms();
  await bench.stop();
  expect(alarms).toEqual([expect.stringMatching(/opened for an evacuation/)]);
});
