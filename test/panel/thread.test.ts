import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { defineRig } from '../../src/app/rig/rig.js';
import { Sidecar } from '../../src/app/sidecar/sidecar.js';
import { RealClock } from '../../src/base/time/clock.js';
import { openPage } from '../support/browser.js';
import { launchPsdctl, psdctl, scratch, until } from '../support/system.js';
import { linkIn, post, QUICK_RIG } from './support.js';

async function benchWithPanel(rig = QUICK_RIG, listen = { port: 0 }) {
  const clock = new RealClock();
  const bench = await Bench.create(defineRig(rig), { clock });
  const panel = await Sidecar.start(bench, clock, {
    name: 'panel',
    title: 'The panel',
    module: 'app/panel/worker.js',
    settings: listen,
  });
  bench.start();
  onTestFinished(async () => {
    await bench.stop();
    await panel.close();
  });
  return { bench, panel, link: linkIn(panel.notice) };
}

it('lets nothing through that lacks the token, a confirmation or a place on the panel', async () => {
  const token = 'a-token-for-these-tests';
  const { bench, link } = await benchWithPanel(QUICK_RIG, { port: 0, token });
  const cookie = { Cookie: `psdctl-${new URL(link).port}=${token}` };
  expect((await post(link, { action: 'hold', on: true })).status).toBe(401);
  const recorded = [];
  bench.subscribe((record) => record.kind === 'control' && recorded.push(record));
  for (const confirmed of [undefined, false]) {
    expect(await post(link, { action: 'override', on: true, confirmed }, cookie)).toMatchObject({
      status: 409,
      reason: expect.stringContaining('must be confirmed'),
    });
  }
  await until(() => recorded.length === 2);
  expect(recorded[0]).toMatchObject({
    by: 'panel',
    control: 'override',
    refused: expect.stringContaining('confirmed'),
  });
  for (const control of [
    { action: 'force', signal: 'OVERRIDE', value: true },
    { action: 'relay', relay: 'ATC', state: 'welded' },
  ]) {
    expect((await post(link, control, cookie)).status).toBe(400);
  }
  expect(await post(link, { action: 'obstruct', door: 65, on: true }, cookie)).toMatchObject({
    status: 409,
    reason: expect.stringContaining('1 to 64'),
  });
  expect([bench.level('HDO'), bench.level('OVERRIDE')]).toEqual([false, false]);
});

it('raises an alarm when it crashes, lets go of its switches, and leaves the doors working', async () => {
  const { bench, panel, link } = await benchWithPanel();
  await post(link, { action: 'override', on: true, confirmed: true });
  bench.operate({ action: 'hold', on: true }, 'centre');
  expect(bench.level('OVERRIDE')).toBe(true);

  panel.listener({ t: 0, kind: 'inputs', set: null });
  await until(() => bench.alarms.has('panel'));
  expect(bench.alarms.get('panel')).toMatch(/^The panel has failed: .* its override is off$/);
  expect([bench.level('HDO'), bench.level('OVERRIDE')]).toEqual([true, false]);

  bench.operate({ action: 'hold', on: false }, 'centre');
  bench.operate({ action: 'sendTrain' }, 'test');
  await until(() => bench.level('PSD_OPEN') && !bench.level('ADC'));
  bench.operate({ action: 'press', button: 'close' }, 'test');
  await until(() => bench.level('ATC'));
});

it('shows a lost connection while the loop hangs, and drops a control that waited for it', async (context) => {
  const wired = ['OCC', 'TB', 'ADC', 'LAT', 'DOOR_CLOSED_1'].map((signal) => [signal, { device: 'io' }]);
  const rig = { line: 6, doors: 1, devices: { io: { type: 'mock' } }, signals: Object.fromEntries(wired) };
  const { bench, link } = await benchWithPanel(rig);
  const { page, faults } = await openPage(context, link);
  await page.locator('#code').getByText('Door 1 is not locked').waitFor();
  expect(await page.locator('#controls button, #links button, #cases button').allTextContents()).toEqual([
    'Hold',
    'Override',
    'Reset',
    'Gap bypass',
    'Evacuate',
  ]);
  expect(await page.locator('#controls').textContent()).toContain('Not simulated');

  // The loop runs in this thread, so the page must keep its own record of what it showed meanwhile.
  await page.evaluate(`
    window.banners = [];
    const banner = document.getElementById('connection');
    new MutationObserver(() => banners.push(banner.textContent)).observe(banner, { childList: true, subtree: true, characterData: true });
    window.answer = new Promise((resolve) => setTimeout(resolve, 1500))
      .then(() => fetch('/control', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: '{"action":"hold","on":true}' }))
      .then((response) => response.json());
    null`);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 7000);

  expect(await page.evaluate('answer')).toEqual({ accepted: false, reason: 'The controller is not answering.' });
  expect(bench.level('HDO')).toBe(false);
  expect((await page.evaluate('banners'))[0]).toContain('Connection lost psdctl has gone silent');
  await page.locator('#connection').waitFor({ state: 'hidden' });
  expect(faults).toEqual([]);
});

it('says that its port is in use, and leaves no trace file behind', async () => {
  const other = createServer();
  await new Promise((resolve) => other.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void other.close());
  const trace = scratch().path('run.jsonl');
  const run = launchPsdctl(['run', '--panel', String(other.address().port), '--record', trace]);
  expect(await run.exited).toBe(2);
  expect(run.stderr).toContain('the port is in use');
  expect(existsSync(trace)).toBe(false);
});

it('refuses --listen with no panel to serve', () => {
  expect(psdctl(['run', '--listen', '127.0.0.1'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Add --panel'),
  });
});
