import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_TIMING } from '../../src/base/platform/settings.js';
import { mockBench } from '../../src/index.js';
import { openTrace, playTrace } from '../../src/judges/captures/open.js';
import { Judge } from '../../src/judges/verdicts/judge.js';
import { psdctl, ROOT, scratch } from '../support/system.js';

/** Traces of a controller that keeps invariants I1 to I7, and no hazard's rule. */
const UNSAFE = join(import.meta.dirname, 'unsafe');

async function broken(file, supervision) {
  const judge = new Judge(0, { supervision, timing: DEFAULT_TIMING });
  await playTrace(await openTrace(join(UNSAFE, file)), judge.listener);
  return judge.judgement().violations.map(({ id }) => id);
}

test.each(readdirSync(UNSAFE))('the monitors find %s', async (file) => {
  const hazard = file.slice(0, 2);
  expect(await broken(file, 'strict')).toContain(hazard);
  expect((await broken(file, 'basic')).includes(hazard)).toBe(hazard < 'H7');
});

test('check passes such a trace, and with --hazards names the hazard and draws it', () => {
  const file = join(UNSAFE, 'H3-blocked-line.csv');
  expect(psdctl(['check', file]).status).toBe(0);
  const { status, stdout } = psdctl(['check', file, '--hazards']);
  expect(status).toBe(1);
  expect(stdout).toMatch(/At 12\.000 s, H3.*^ *LAT .*FAIL: H3 broken/ms);
});

test('a run that is stopped in mid-dwell breaks no rule', async () => {
  const judge = new Judge(0, { supervision: 'basic', timing: DEFAULT_TIMING });
  const bench = await mockBench({ doors: 1 }, { onRecord: judge.listener });
  for (const inputs of [{}, { OCC: 1, TB: 1 }]) {
    bench.set(inputs);
    bench.advance('3s');
  }
  await bench.stop();
  expect(judge.judgement().result).toBe('PASS');
});

test('check --rig gives the supervision', () => {
  const rig = scratch().write('rig.yaml', 'version: 1\nsupervision: strict');
  const check = (...flags) => psdctl(['check', join(UNSAFE, 'H7-forced.csv'), ...flags]).status;
  expect([check('--hazards'), check('--hazards', '--rig', rig), check('--rig', rig)]).toEqual([0, 1, 2]);
});

test('a hazard whose signals were not captured is not said to hold', () => {
  const { hazards } = JSON.parse(
    psdctl(['check', join(ROOT, 'examples/traces/early-code.csv'), '--hazards', '--json']).stdout,
  );
  expect(hazards.find(({ id }) => id === 'H1')).toMatchObject({ lacks: expect.arrayContaining(['GAP']) });
});
