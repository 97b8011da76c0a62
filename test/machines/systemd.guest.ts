// Runs in the guest of scripts/machines, where a real systemd starts the unit as it is shipped.
import { execFile } from 'node:child_process';
import { chmodSync, chownSync, copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { serveModbus } from '../../dist/world/fakes/modbus-slave.js';
import { SimChip } from '../../scripts/machines/gpio-sim.mjs';
import { ROOT, until } from '../support/system.js';

const GPIO_GROUP = 997;
const SLOW_MS = 120_000;
const run = async (...args) => (await promisify(execFile)(args[0], args.slice(1))).stdout.trim();
const show = (property) => run('systemctl', 'show', '--value', '-p', property, 'psdctl');

/** The commands of the unit's processes. */
const commands = () =>
  readFileSync('/sys/fs/cgroup/system.slice/psdctl.service/cgroup.procs', 'utf8')
    .match(/\d+/g)
    .map((id) => readFileSync(`/proc/${id}/cmdline`, 'utf8').split('\0')[2]);

test('the unit is started, killed and hung, and each time its outputs go off', { timeout: 8 * SLOW_MS }, async () => {
  // Like a Pi's pins and unlike gpio-sim's, this module stays as it was when its master dies.
  const droppedBy = [];
  let wasOn = false;
  const module = {
    coil: [0],
    written() {
      if (wasOn && !module.coil[0]) droppedBy.push(...commands());
      wasOn = module.coil[0];
    },
  };
  const slave = await serveModbus({ port: 0 }, module);
  const chip = new SimChip('pinctrl-rp1');
  onTestFinished(async () => {
    await run('systemctl', 'stop', 'psdctl');
    await slave.close();
    chip.remove();
  });
  chownSync(chip.path, 0, GPIO_GROUP);
  chmodSync(chip.path, 0o660);
  const rig = {
    version: 1,
    doors: 1,
    devices: { pi: { type: 'gpio' }, io: { type: 'modbus-tcp', host: '127.0.0.1', port: slave.port, timeout: '5s' } },
    signals: { ATC: { device: 'io', coil: 0 }, PADC: { device: 'pi', pin: 21 }, HEARTBEAT: { device: 'pi', pin: 18 } },
    simulate: ['all'],
    plant: { firstTrain: 'never' },
  };
  mkdirSync('/etc/psdctl');
  writeFileSync('/etc/psdctl/rig.yaml', JSON.stringify(rig));
  copyFileSync(join(ROOT, 'wiring/raspberry-pi/psdctl.service'), '/etc/systemd/system/psdctl.service');
  await run('systemctl', 'start', 'psdctl');

  const beats = async () => {
    const levels = new Set();
    for (let count = 0; count < 30; count++) levels.add(chip.level(18), await pause(30));
    return levels.size === 2;
  };
  for (const signal of ['SIGKILL', 'SIGSTOP']) {
    await until(() => module.coil[0] && chip.level(21), SLOW_MS);
    // Longer than the watchdog allows.
    await pause(3000);
    expect([await show('SubState'), await beats()]).toEqual(['running', true]);
    droppedBy.length = 0;
    process.kill(Number(await show('MainPID')), signal);
    await pause(200);
    expect(await beats()).toBe(false);
    await until(() => droppedBy.length, SLOW_MS);
    expect(droppedBy).toEqual(['off']);
  }
  await until(() => module.coil[0], SLOW_MS);
  await run('systemctl', 'stop', 'psdctl');
  expect([module.coil[0], chip.level(21), await show('Result')]).toEqual([0, 0, 'success']);
  expect(await run('journalctl', '-u', 'psdctl')).toMatch(/result 'signal'.*result 'watchdog'/s);
  expect(readdirSync('/var/lib/psdctl/traces')).toHaveLength(3);
});
