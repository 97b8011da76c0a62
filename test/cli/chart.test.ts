import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createActor, createMachine } from 'xstate';
import { OUTPUTS } from '../../src/base/signals/catalogue.js';
import { machines } from '../../src/charts.js';
import { psdctl, ROOT, scratch } from '../support/system.js';

test("the manual's diagrams are those of the machines that run", () => {
  const { dir } = scratch();
  expect(psdctl(['chart', '--out', dir]).status).toBe(0);
  const contents = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(contents(join(ROOT, 'docs/img/charts'))).toEqual(contents(dir));
});

test('as text, a chart gives each transition with its conditions', () => {
  expect(psdctl(['chart', 'ato']).stdout).toContain('→ ended: in doorsEnabled, berthed, not HDO, LAT');
  expect(psdctl(['chart', 'otto'])).toMatchObject({ status: 2, stderr: expect.stringContaining('no chart "otto"') });
});

test('as JSON, a chart names its guards and delays, and XState runs it', () => {
  const config = JSON.parse(psdctl(['chart', 'track', '--json']).stdout);
  expect(config.states.readsVacant).toMatchObject({
    after: { vacantConfirm: 'clear' },
    always: [{ guard: 'STALE' }, { guard: 'fresh and not vacant' }, { guard: 'fresh and doorsProved' }],
  });
  const actor = createActor(createMachine(config, machines.track.implementations)).start();
  actor.send({ type: 'inputs', set: { vacant: 1, doorsProved: 1 } });
  expect(actor.getSnapshot().value).toBe('clear');
  // JSON would have dropped any function.
  expect(JSON.parse(psdctl(['chart', '--json']).stdout)).toEqual(
    Object.fromEntries(Object.entries(machines).map(([id, machine]) => [id, machine.config])),
  );
});

test('--equations gives each output a line with its rules, or only what one rests on', () => {
  const { stdout } = psdctl(['chart', '--equations']);
  for (const [name, { perDoor }] of Object.entries(OUTPUTS))
    expect(stdout).toMatch(new RegExp(`^${name}${perDoor ? '_n' : ''} = .+\\{rules? \\d`, 'm'));
  const ofPadc = psdctl(['chart', '--equations', 'padc']).stdout;
  expect(ofPadc).toMatch(/^PADC = .*^everyDoorLocked = /ms);
  expect(ofPadc).not.toMatch(/^ATC = /m);
  expect(psdctl(['chart', '--equations', 'ATX'])).toMatchObject({ status: 2, stderr: expect.stringMatching(/ATC/) });
});

test("--rig draws the drive with the rig's tries", () => {
  const rig = scratch().write('rig.yaml', 'version: 1\ncloseTries: 4');
  expect(psdctl(['chart', 'drive', '--rig', rig]).stdout.match(/^ +\w+Try /gm)).toHaveLength(4);
});
