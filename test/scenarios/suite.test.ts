import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BUNDLED_SUITE } from '../../src/app/scenarios/scenario.js';
import { CLI, launch, needs, psdctl, scratch, until } from '../support/system.js';
import { scenarioText } from './support.js';

const RULES = Array.from({ length: 22 }, (_, index) => index + 1);

test('the bundled suite passes, and shows every rule on each variant that has it', () => {
  const { status, stdout } = psdctl(['test', '--json']);
  const { result, runs, leftOut } = JSON.parse(stdout);
  expect(runs.filter((run) => run.result !== 'PASS')).toEqual([]);
  expect([status, result, leftOut]).toEqual([0, 'PASS', []]);
  expect(new Set(runs.map(({ name }) => name)).size).toBe(readdirSync(BUNDLED_SUITE).length);
  const shownOn = (line) => RULES.filter((rule) => runs.some((run) => run.line === line && run.rules.includes(rule)));
  expect([shownOn(5), shownOn(6)]).toEqual([RULES, RULES]);
  expect(runs.every(({ invariants }) => invariants.filter((each) => each.result === 'held').length === 8)).toBe(true);
  expect(runs.flatMap(({ hazards }) => hazards).filter(({ result }) => result !== 'held')).toEqual([]);
  expect(runs.every(({ hazards }) => hazards.length >= 6)).toBe(true);
});

test('a failure exits 1, with well-formed JUnit and traces that are never overwritten', (context) => {
  needs(context, 'libxml2-utils', 'command -v xmllint');
  const { write, path } = scratch();
  const files = [
    write('a.yaml', scenarioText(['expect: { ATC: 1 }'], 'line: [5, 6]').replace('Case', '"<b>역</b> & \\e[31m"')),
    write('b.yaml', scenarioText(['expect: { ATC: 0 }, within: 1s'])),
    write('c.yaml', scenarioText(['press: close', 'expect: { ATC: 1 }'])),
  ];
  const run = () => psdctl(['test', ...files, '--junit', path('out.xml'), '--traces', path('traces')]);
  const { status, stdout } = run();
  expect(status).toBe(1);
  expect(stdout).toMatch(/FAIL +Case.*\n.*b\.yaml, line 6, at 1\.000 s:\n +expected ATC=0 within 1s; found ATC=1/);
  expect(stdout).toContain('FAIL: 2 passed, 1 failed, 1 in error');
  expect(stdout).not.toContain('\x1b');
  const ask = (query) => spawnSync('xmllint', ['--xpath', query, path('out.xml')], { encoding: 'utf8' }).stdout.trim();
  expect(ask('concat(count(//testcase), count(//failure), count(//error), //testsuite/@tests)')).toBe('4114');
  expect(ask('string(//testcase/@name)')).toContain('<b>역</b> &');
  run();
  expect(readdirSync(path('traces'))).toHaveLength(8);
  expect(psdctl(['check', path('traces/a.line6.sequential.jsonl')]).stderr).toContain('no train came');
});

test('a bad file exits 2 before anything runs', () => {
  const { write } = scratch();
  const files = [write('a.yaml', scenarioText(['expect: { ATC: 1 }'])), write('b.yaml', scenarioText(['wait: 1s']))];
  expect(psdctl(['test', ...files])).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/b\.yaml/) });
  expect(psdctl(['test', '--junit', ...files]).status).toBe(2);
});

test('at a terminal, a step on a wired part waits for Enter', async (context) => {
  needs(context, 'bsdutils', 'command -v script');
  const { write } = scratch();
  const rig = write(
    'rig.yaml',
    'version: 1\ndevices: { io: { type: mock } }\nsignals: { CLOSE_REQ: { device: io } }\nsimulate: [all]',
  );
  const file = write('a.yaml', scenarioText(['cut: radio', 'expect: { ATC: 1 }']));
  const command = [process.execPath, CLI, 'test', file, '--rig', rig].map((word) => `'${word}'`).join(' ');
  const terminal = launch('script', ['-qec', command, '/dev/null']);
  await until(() => terminal.stdout.includes('>>> Cut the radio link'));
  expect(terminal.stdout).not.toContain('PASS');
  terminal.child.stdin.write('\n');
  expect(await terminal.exited).toBe(0);
});
