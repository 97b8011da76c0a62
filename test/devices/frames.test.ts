import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { loadRig } from '../../src/app/rig/rig.js';
import { FrameFile } from '../../src/cli/common/frame-file.js';
import { modbusDecoder } from '../../src/devices/modbus/decoder.js';
import { launchPsdctl, scratch } from '../support/system.js';
import { loopbackModule, WIRING, wireUp } from '../wiring/support.js';

test("every driver's frames are logged with their time and meaning, and the key is not", async () => {
  const rig = loadRig(join(WIRING, 'mixed-radio.yaml'));
  const { context, fakes, set, fed, runUntil, runFor, finish } = await wireUp(rig);
  const file = scratch().path('frames.txt');
  const frames = new FrameFile(file, context.clock);
  const bench = await Bench.create(rig, { ...context, frames: frames.log });
  bench.start();
  await runUntil(() => fed('ATC'));
  set({ OCC: 1, ADC: 1, TB: 1 });
  await runUntil(() => fakes.radio.doors);
  fakes.radio.press('close');
  fakes.io.dead = true;
  await runFor(300);
  await finish(bench.stop());
  await frames.close();

  const log = readFileSync(file, 'utf8');
  for (const line of [
    /^ +\d+\.\d{3} {2}\/dev\/psdctl-rs485 > 01 02 00 00 00 0\d \w\w \w\w {2}unit 1: read of inputs 0 to \d$/m,
    /rs485 < 01 02 01 .* {2}unit 1: [01]( [01])+$/m,
    /rs485 - no sound reply in time/,
    /relays < .*sketch psdctl-relay-io/,
    /relays > .*make pin 8 output/,
    /radio < "[\w-]+\\n" {2}close: platform 1, train 5001/,
  ])
    expect(log).toMatch(line);
  const key = Buffer.from(readFileSync(join(rig.folder, 'link.key'), 'utf8'), 'hex');
  for (const form of ['hex', 'base64url'])
    expect(log.replaceAll(' ', '').toLowerCase()).not.toContain(key.toString(form).toLowerCase());
});

test('a split reply, an echo, a refusal, a late reply and a damaged line are each told for what they are', () => {
  const told = (framing, ...chunks) => {
    const decode = modbusDecoder(framing);
    return chunks.map((chunk, index) =>
      decode(index ? 'heard' : 'sent', Buffer.from(chunk, framing === 'ascii' ? 'latin1' : 'hex')).join(),
    );
  };
  expect(told('rtu', '010300000001840a', '010300000001840a0103', '020007f986')).toEqual([
    'unit 1: read of register 0',
    "the adapter's echo",
    'unit 1: 7',
  ]);
  expect(told('tcp', '000200000008010f000000030105', '000100000003018206', '000200000003018f06')).toEqual([
    'unit 1: write to coils 0 to 2 = 1 0 1',
    'a late reply, to transaction 1',
    'unit 1: exception 6, busy',
  ]);
  expect(told('ascii', ':01050002FF00F9\r\n', ':01050002FF00F8\r\n')).toEqual([
    'unit 1: write to coil 2 = 1',
    'a damaged line',
  ]);
});

test('run and doctor take --frames, and off turns off what was left on', async () => {
  const { path, write } = scratch();
  const io = { type: 'modbus-tcp', timeout: '5s' };
  const module = await loopbackModule(io);
  const rig = write(
    'rig.yaml',
    JSON.stringify({ version: 1, devices: { io }, signals: { ATC: { device: 'io', coil: 0 } }, simulate: ['all'] }),
  );
  const status = (...args) => launchPsdctl([...args, '--rig', rig]).exited;
  expect(
    await Promise.all([
      status('doctor', '--frames', path('a')),
      status('run', '--for', '100ms', '--frames', path('b')),
    ]),
  ).toEqual([0, 0]);
  expect([
    readFileSync(path('a'), 'utf8').includes('write to'),
    readFileSync(path('b'), 'utf8').includes('write to coil 0 = 0'),
  ]).toEqual([false, true]);
  module.coil[0] = 1;
  expect([await status('off'), module.coil[0]]).toEqual([0, 0]);
});
