import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { listPorts } from '../../src/app/doctor/ports.js';
import { launchPsdctl, psdctl, scratch, until } from '../support/system.js';
import { loopbackModule } from '../wiring/support.js';

async function served(unit = 1, others = {}, simulate = ['all']) {
  const io = { type: 'modbus-tcp', timeout: '5s', unit };
  const module = await loopbackModule(io, 8);
  const signals = {
    TB: { device: 'io', input: 1 },
    ZSR: { device: 'io', coil: 0 },
    ATC: { device: 'io', coil: 1 },
    ...others,
  };
  const rig = scratch().write('rig.yaml', JSON.stringify({ version: 1, devices: { io }, signals, simulate }));
  const start = (...args) => launchPsdctl(['doctor', '--rig', rig, ...args]);
  async function run(...args) {
    const doctor = start(...args);
    return { status: await doctor.exited, stdout: doctor.stdout, stderr: doctor.stderr };
  }
  return { module, start, run };
}

test('plain doctor shows the inputs and leaves a picked relay as it is', async () => {
  const { module, run } = await served();
  module.input[1] = module.coil[1] = 1;
  const { status, stdout } = await run();
  expect(stdout).toMatch(/reached, round trip [\d.]+ ms[\s\S]*TB +1 +the train is berthed +input 1[\s\S]*On now: ATC/);
  expect([status, module.writes, module.coil[1]]).toEqual([0, [], 1]);
});

test('a wrong unit and a refused connection exit 1 with their causes', async () => {
  const { module, run } = await served(9);
  const outcome = async () => {
    const { status, stdout } = await run('--json');
    return [status, JSON.parse(stdout).devices[0].problem.cause];
  };
  expect(await outcome()).toEqual([1, 'wrong-unit']);
  await module.slave.close();
  expect(await outcome()).toEqual([1, 'refused-connection']);
});

test.each(['SIGINT', 'SIGTERM'])('%s ends a pulse with the relay off, and no other was written', async (signal) => {
  const { module, start } = await served();
  module.coil[0] = 1;
  const doctor = start('--pulse', 'atc', '--for', '1min');
  await until(() => module.coil[1]);
  doctor.child.kill(signal);
  expect(await doctor.exited).toBe(1);
  expect(module.coil.slice(0, 2)).toEqual([1, 0]);
  expect(module.writes.filter(({ address, values }) => address !== 1 || values.length > 1)).toEqual([]);
});

test('--watch prints a change as it comes, until SIGINT', async () => {
  const { module, start } = await served();
  const doctor = start('--watch');
  await until(() => doctor.stdout.includes('io answers'));
  module.input[1] = 1;
  await until(() => doctor.stdout.includes('TB 1'));
  doctor.child.kill('SIGINT');
  expect([await doctor.exited, module.writes]).toEqual([0, []]);
});

test('a pulse of anything but a wired output is bad input', async () => {
  const { module, run } = await served();
  expect(await run('--pulse', 'TB')).toMatchObject({ status: 2, stderr: expect.stringContaining('ZSR, ATC') });
  expect((await run('--pulse', 'ATC', '--for', '1h')).status).toBe(2);
  expect(psdctl(['doctor', '--pulse', 'ATC']).status).toBe(2);
  expect(module.writes).toEqual([]);
});

test('ports are listed with their stable names, less consoles and UARTs that are not there', async (context) => {
  if (process.platform !== 'linux') context.skip('reads a Linux sysfs tree');
  const { dir, path } = scratch();
  const usb = 'sys/devices/usb1/1-1';
  const files = {
    [`${usb}/idVendor`]: '2341\n',
    [`${usb}/idProduct`]: '0043\n',
    [`${usb}/product`]: 'Uno\n',
    [`${usb}/serial`]: '7573\n',
    [`${usb}/1-1:1.0/uevent`]: '',
    'sys/devices/aux/ctrl/port/uevent': '',
    'sys/class/tty/ttyS0/type': '4\n',
    'sys/class/tty/ttyS1/type': '0\n',
    'sys/class/tty/tty1/uevent': '',
    ...Object.fromEntries(['cdc_acm', 'port', 'bcm2835-aux-uart'].map((name) => [`sys/drivers/${name}/uevent`, ''])),
    ...Object.fromEntries(['ttyACM0', 'ttyS0', 'ttyS1', 'tty1'].map((name) => [`dev/${name}`, ''])),
  };
  const links = {
    'sys/class/tty/ttyACM0/device': `${usb}/1-1:1.0`,
    [`${usb}/1-1:1.0/driver`]: 'sys/drivers/cdc_acm',
    'sys/class/tty/ttyS0/device': 'sys/devices/aux/ctrl/port',
    'sys/class/tty/ttyS1/device': 'sys/devices/aux/ctrl/port',
    'sys/devices/aux/ctrl/port/driver': 'sys/drivers/port',
    'sys/devices/aux/driver': 'sys/drivers/bcm2835-aux-uart',
    'dev/serial/by-id/usb-Uno_7573-if00': 'dev/ttyACM0',
    'dev/psdctl-relays': 'dev/ttyACM0',
    'dev/serial0': 'dev/ttyS0',
    'dev/gone': 'dev/ttyUSB0',
  };
  for (const name of Object.keys({ ...files, ...links })) mkdirSync(dirname(path(name)), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);
  for (const [name, target] of Object.entries(links)) symlinkSync(path(target), path(name));

  expect(await listPorts(dir)).toMatchObject([
    {
      path: '/dev/ttyACM0',
      stableNames: ['/dev/psdctl-relays', '/dev/serial/by-id/usb-Uno_7573-if00'],
      usbId: '2341:0043',
      serialNumber: '7573',
      driver: 'cdc_acm',
      permitted: true,
    },
    { path: '/dev/ttyS0', stableNames: ['/dev/serial0'], usbId: null, driver: 'bcm2835-aux-uart' },
  ]);
});

test('an output that the module lacks fails it', async () => {
  const { run } = await served(1, { ATC: { device: 'io', coil: 8 } });
  expect(await run()).toMatchObject({ status: 1, stdout: expect.stringMatching(/An output cannot be used.*coil 8/) });
});

test('a rig of one relay can be pulsed, and fails if its module only says that it moved', async () => {
  const { module, run } = await served(1, { TB: undefined, ZSR: undefined }, []);
  expect((await run('--pulse', 'ATC', '--for', '10ms')).status).toBe(0);
  module.written = () => module.coil.fill(0);
  expect(await run('--pulse', 'ATC', '--for', '10ms')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('does not read so'),
  });
});
