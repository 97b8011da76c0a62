import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, launch, launchPsdctl, needs, psdctl, scratch, until } from '../support/system.js';

const QUICK = `version: 1
name: 강남
close: simultaneous
plant:
  firstTrain: 0s
  train: { runIn: 300ms, runOut: 300ms, stroke: 200ms }
  psd: { stroke: 200ms }
  driver: { closesAfter: 100ms }
`;

test('piped, it prints plain lines, and a trace cut off by a kill still gives its latency', async () => {
  const { write, path } = scratch();
  const run = launchPsdctl(['run', '--rig', write('rig.yaml', QUICK), '--record', path('trace.jsonl')]);
  await until(
    () => run.stdout.includes('close-to-ATC') && readFileSync(path('trace.jsonl'), 'utf8').includes('"leaving"'),
  );
  run.child.kill('SIGKILL');
  await run.exited;
  expect(run.stdout).not.toContain('\x1b');
  const cut = write('cut.jsonl', `${readFileSync(path('trace.jsonl'), 'utf8')}{"t":99999,"kind":"inp`);
  const measured = psdctl(['latency', '--trace', cut, '--json']);
  expect(measured.status).toBe(0);
  expect(JSON.parse(measured.stdout).count).toBeGreaterThanOrEqual(1);
});

test('an existing trace is never overwritten', () => {
  const trace = scratch().write('trace.jsonl', 'evidence');
  expect(psdctl(['run', '--record', trace])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });
  expect(readFileSync(trace, 'utf8')).toBe('evidence');
});

test('a full disk is an alarm, and the doors go on working', async (context) => {
  needs(context, '/dev/full', 'test -c /dev/full');
  const run = launchPsdctl(['run', '--rig', scratch().write('rig.yaml', QUICK), '--record', '/dev/full']);
  await until(() => /ALARM .*disk is full.*close-to-ATC/s.test(run.stdout));
  run.child.kill('SIGTERM');
  expect(await run.exited).toBe(0);
});

test('a run that is stopped short of its --stops is an ERROR', async () => {
  const run = launchPsdctl(['run', '--stops', '2']);
  await until(() => run.stdout.includes('ATC=1'));
  run.child.kill('SIGTERM');
  expect(await run.exited).toBe(1);
  expect(run.stdout).toContain('ERROR: only 0 of 2 stops');
});

test('an exception anywhere in the process turns the outputs off, and exits 1', async () => {
  const trap = 'data:text/javascript,process.on("SIGUSR2", () => { throw new Error("stray") })';
  const run = launch(process.execPath, ['--import', trap, CLI, 'run']);
  await until(() => run.stdout.includes('ATC=1'));
  run.child.kill('SIGUSR2');
  expect(await run.exited).toBe(1);
  expect(run.stdout).toMatch(/ATC=0.*\n.*the controller has stopped\n$/);
  expect(run.stderr).toContain('stray');
});

test('in a terminal it draws the platform, and says why the code is withheld', async (context) => {
  needs(context, 'socat');
  const rig = scratch().write('rig.yaml', QUICK.replace('100ms', 'never'));
  const run = launch('socat', ['-u', `EXEC:${process.execPath} ${CLI} run --rig ${rig} --for 60s,pty`, '-'], {
    env: { ...process.env, TERM: 'xterm' },
  });
  await until(() => run.stdout.includes('·'.repeat(64)) && run.stdout.includes('withheld: the dwell is running'));
  expect(run.stdout).toContain('강남 · Line 5');
  run.child.kill('SIGTERM');
  await run.exited;
});
