import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { examine } from '../../src/app/doctor/examine.js';
import { defineRig, loadRig, warningsFor } from '../../src/app/rig/rig.js';
import { planFor } from '../../src/app/wiring/plan.js';
import { RealClock, VirtualClock } from '../../src/base/time/clock.js';
import { releasesOutputs } from '../../src/devices/gpio/chips.js';
import { gpio } from '../../src/devices/gpio/kind.js';
import { FakeGpioChip } from '../../src/world/fakes/gpio-chip.js';
import { scratch } from '../support/system.js';
import { WIRING, wireUp } from '../wiring/support.js';
import { deviceContract } from './contract.js';
import { createDevice, input, openDevice, output } from './links-support.js';

const WIRES = {
  OCC: input('OCC', { pin: 4 }),
  TB: input('TB', { pin: 17, pullup: true, invert: true }),
  ZSR: output('ZSR', { pin: 22 }),
  ATC: output('ATC', { pin: 26, invert: true }),
};
const electrical = (signal, level) => level ^ Number(WIRES[signal].invert);

deviceContract('A fake GPIO chip', {
  inputs: ['OCC', 'TB'],
  outputs: ['ZSR', 'ATC'],
  async start() {
    const [clock, chip] = [new RealClock(), new FakeGpioChip()];
    return {
      clock,
      device: await createDevice(gpio, {}, Object.values(WIRES), { clock, gpioBinding: chip.binding }),
      setInput: (signal, level) => chip.apply(WIRES[signal].pin, electrical(signal, level)),
      output: (signal) => Number(chip.driven(WIRES[signal].pin) === electrical(signal, 1)),
      leaveOn: (signal) =>
        chip.binding.request('', [{ pin: WIRES[signal].pin, drive: electrical(signal, 1) }], () => {}).release(),
      cut: () => (chip.gone = true),
      restore: () => (chip.gone = false),
    };
  },
});

async function opened(settings = {}, options = {}) {
  const clock = new VirtualClock();
  const chip = new FakeGpioChip({ clock, ...options });
  const drives = [];
  chip.onDrive = (...drive) => drives.push(drive);
  const seen = await openDevice(gpio, settings, Object.values(WIRES), { clock, gpioBinding: chip.binding });
  return { clock, chip, drives, seen };
}

test('outputs are off from the first request, and an open input on a pin that boots pulled up reads 0', async () => {
  const { drives, seen } = await opened();
  expect([drives.join(' '), seen.levels]).toEqual(['22,0 26,1', { OCC: 0, TB: 0 }]);
});

test('a blip to the safe side counts however short, and one that would permit does not', async () => {
  const { clock, chip, seen } = await opened();
  for (const level of [1, 0])
    for (const signal of ['OCC', 'TB']) chip.apply(WIRES[signal].pin, electrical(signal, level));
  clock.advance(0);
  expect(seen.edges).toEqual(['OCC=1', 'OCC=0']);
});

test.each([
  [{}, { path: '/dev/gpiochip4', label: 'pinctrl-rp1' }, undefined],
  [{ chip: 'mine' }, { label: 'mine' }, undefined],
  [{ chip: 'gpiochip0' }, { label: 'mine' }, undefined],
  [{}, { label: 'raspberrypi-exp-gpio' }, /no GPIO chip here is a Raspberry Pi's header/],
  [{ chip: '/dev/gpiochip1' }, {}, /gpiochip1 is not there/],
  [{}, { lines: 20 }, /has no pin 22/],
])('%j finds the chip %j, or says why not', async (settings, chip, loss) => {
  const { seen } = await opened(settings, chip);
  expect(seen.losses).toEqual(loss ? [expect.stringMatching(loss)] : []);
});

test.each([
  [{ pin: 37 }, {}, /Its place 37 is "pin: 26"/],
  [{ pin: 'A0' }, {}, /GPIO \(BCM\) number/],
  [{ coil: 1 }, {}, /has no "coil"/],
  [{ pin: 26, pullup: true }, {}, /only an input has a pull-up/],
  [{ pin: 26 }, { profile: 'waveshare-rpi-relay' }, /would pick while it is off/],
])('ATC at %j on %j is refused', (place, settings, message) => {
  const devices = { pi: { type: 'gpio', ...settings } };
  expect(() => defineRig({ devices, signals: { ATC: { device: 'pi', ...place } }, simulate: ['all'] })).toThrow(
    message,
  );
});

test("it warns of a Pi's pins unless the kernel releases them", () => {
  const { dir, path, write } = scratch();
  for (const [module, setting] of [
    ['pinctrl_rp1', 'N'],
    ['pinctrl_bcm2835', 'Y'],
  ]) {
    mkdirSync(path(`${module}/parameters`), { recursive: true });
    write(`${module}/parameters/persist_gpio_outputs`, `${setting}\n`);
  }
  const labels = ['pinctrl-rp1', 'pinctrl-bcm2711', 'other'];
  expect(labels.map((label) => releasesOutputs({ label }, dir))).toEqual([true, false, undefined]);
  const { binding } = new FakeGpioChip({ label: 'other' });
  expect(warningsFor(loadRig(join(WIRING, 'pi-hat.yaml')), { gpioBinding: binding })).toEqual([
    expect.stringContaining('strict_gpiod'),
  ]);
});

test('wiring cautions against pins that the Pi pulls up, and against having no HEARTBEAT', () => {
  const signals = { ATC: { device: 'pi', pin: 4 }, LAT: { device: 'pi', pin: 2 } };
  const kinds = (more) =>
    planFor(
      defineRig({ devices: { pi: { type: 'gpio' } }, signals: { ...signals, ...more }, simulate: ['all'] }),
    ).cautions.map(({ kind }) => kind);
  expect(kinds({})).toEqual(['boot-pull', 'fixed-pull', 'held-output']);
  expect(kinds({ heartbeat: { device: 'pi', pin: 18 } })).toEqual(['boot-pull', 'fixed-pull']);
});

describe('the ready rig', () => {
  async function running(options = {}) {
    const rig = loadRig(join(WIRING, 'pi-hat.yaml'));
    const wired = await wireUp(rig);
    const bench = await Bench.create(rig, { ...wired.context, ...options });
    const [records, beats] = [[], []];
    bench.subscribe((record) => records.push(record));
    wired.fakes.pi.onDrive = (pin) => pin === 18 && beats.push(wired.context.clock.now());
    bench.start();
    await wired.runFor(1000);
    return { ...wired, bench, records, beats };
  }

  test('the trace has the time of each edge, though a debounce put it off', async () => {
    const { context, set, runFor, records } = await running();
    const at = context.clock.now();
    set({ ADC: 1 });
    await runFor(50);
    expect(records.findLast(({ kind }) => kind === 'inputs')).toEqual({
      t: at + 10,
      kind: 'inputs',
      set: { ADC: 1 },
      edges: { ADC: [at, at] },
    });
  });

  test('HEARTBEAT toggles ten times a second, is in no trace, and stops with a loop that has failed', async () => {
    let signs = 0;
    const { bench, set, runFor, records, beats } = await running({ onBeat: () => signs++, onFailure() {} });
    expect([beats.slice(2), signs]).toEqual([[100, 200, 300, 400, 500, 600, 700, 800, 900, 1000], 11]);
    expect(JSON.stringify(records)).not.toContain('HEARTBEAT');
    bench.subscribe(() => {
      throw new Error('a fault of ours');
    });
    set({ OCC: 1 });
    await runFor(10);
    beats.length = 0;
    await runFor(1000);
    expect([beats, signs]).toEqual([[], 11]);
  });

  test('a pin that is shorted on latches, and takes the code away', async () => {
    const { bench, fakes, runFor, fed } = await running();
    fakes.pi.apply(19, 0);
    await runFor(250);
    expect([bench.level('RELAY_FAULT'), fed('ATC')]).toEqual([true, false]);
  });

  test('doctor names whoever holds an output, and drives none', async () => {
    const rig = loadRig(join(WIRING, 'pi-hat.yaml'));
    const { fakes, finish, context } = await wireUp(rig);
    fakes.pi.hold(26, 'w1-gpio');
    const [{ problem }] = await finish(examine(rig, [], context));
    expect(problem).toMatchObject({
      cause: 'line-in-use',
      reason: expect.stringContaining('ATC (pin 26) is held by "w1-gpio"'),
    });
    expect(fakes.pi.driven(5)).toBeUndefined();
  });
});

test("HEARTBEAT goes on through another device's slow off, and stands still while that device is lost", async () => {
  const devices = { pi: { type: 'gpio' }, io: { type: 'modbus-rtu', path: '/dev/bus' } };
  const signals = { HEARTBEAT: { device: 'pi', pin: 18 }, ATC: { device: 'io', coil: 0 } };
  const rig = defineRig({ devices, signals, simulate: ['all'], plant: { firstTrain: 'never' } });
  const { context, fakes, runFor, runUntil } = await wireUp(rig);
  const bench = await Bench.create(rig, context);
  let beats = 0;
  fakes.pi.onDrive = () => beats++;
  bench.start();
  await runUntil(() => beats > 3);
  fakes.io.replyAfterMs = 190;
  bench.operate({ action: 'force', signal: 'PSD_ALARM', value: true }, 'test');
  beats = 0;
  await runFor(400);
  expect(beats).toBe(4);
  fakes.io.replyAfterMs = 1;
  bench.operate({ action: 'force', signal: 'PSD_ALARM', value: null }, 'test');
  await runUntil(() => fakes.io.coil[0]);
  fakes.io.dead = true;
  await runUntil(() => bench.level('STALE'));
  beats = 0;
  await runFor(1000);
  expect([beats, fakes.io.coil[0]]).toEqual([0, 1]);
});
