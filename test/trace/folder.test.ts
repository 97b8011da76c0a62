import { readdirSync, statSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { defineRig } from '../../src/app/rig/rig.js';
import { VirtualClock } from '../../src/base/time/clock.js';
import { TraceFolder } from '../../src/base/trace/folder.js';
import { psdctl, scratch } from '../support/system.js';

test('a folder of traces stays within its room over restarts, keeps the newest, and each opens by itself', async () => {
  const { dir, path, write } = scratch();
  write('mine.jsonl', 'not ours');
  for (const _ of [1, 2]) {
    const clock = new VirtualClock();
    const bench = await Bench.create(defineRig({ doors: 2, supervision: 'strict' }), { clock });
    const folder = await TraceFolder.open(dir, 500_000, bench.header, (fault) => expect(fault).toBeNull());
    bench.subscribe(folder.listener);
    bench.start();
    for (let count = 0; count < 8; count++) {
      clock.advance(900_000);
      await pause(1);
    }
    await bench.stop();
    await folder.close();
  }
  const [mine, ...ours] = readdirSync(dir).sort().reverse();
  const bytes = ours.reduce((sum, name) => sum + statSync(path(name)).size, 0);
  expect([mine, bytes > 250_000 && bytes <= 500_000, ours.at(-1).startsWith('000001')]).toEqual([
    'mine.jsonl',
    true,
    false,
  ]);
  const { status, stdout, stderr } = psdctl(['check', '--hazards', path(ours[1])]);
  expect(status, stdout + stderr).toBe(0);
});
