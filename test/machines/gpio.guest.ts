// Runs in the guest of scripts/machines, on a real kernel's gpio-sim.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { RealClock } from '../../dist/base/time/clock.js';
import { gpio } from '../../dist/devices/gpio/kind.js';
import { SimChip } from '../../scripts/machines/gpio-sim.mjs';
import { deviceContract } from '../devices/contract.js';
import { launchPsdctl, ROOT, scratch, until } from '../support/system.js';

function simChip(label) {
  const chip = new SimChip(label);
  onTestFinished(() => chip.remove());
  return chip;
}

const WIRES = {
  OCC: { pin: 4, direction: 'input', invert: false },
  TB: { pin: 17, direction: 'input', invert: true, pullup: true },
  ZSR: { pin: 22, direction: 'output', invert: false },
  ATC: { pin: 26, direction: 'output', invert: true },
};
const electrical = (signal, level) => level ^ Number(WIRES[signal].invert);

async function driverOn(label, clock) {
  const wires = Object.entries(WIRES).map(([signal, wire]) => ({ signal, ...wire }));
  return (await gpio.create([{ name: 'pi', settings: { type: 'gpio', chip: label }, wires }], { clock }))[0];
}

deviceContract("The kernel's gpio-sim", {
  inputs: ['OCC', 'TB'],
  outputs: ['ZSR', 'ATC'],
  async start() {
    const [chip, clock] = [simChip('contract'), new RealClock()];
    // As a relay board's own pull-up does.
    chip.apply(WIRES.ATC.pin, 1);
    return {
      clock,
      device: await driverOn('contract', clock),
      setInput: (signal, level) => chip.apply(WIRES[signal].pin, electrical(signal, level)),
      output: (signal) => Number(chip.level(WIRES[signal].pin) === electrical(signal, 1)),
      // A released line of gpio-sim goes to its pull, so these start on, and only the driver can have them off.
      leaveOn: (signal) => chip.apply(WIRES[signal].pin, electrical(signal, 1)),
      cut: () => chip.unplug(),
      restore: () => chip.plugIn(),
    };
  },
});

test("an edge has the kernel's time, however late it is read", async () => {
  const [chip, clock] = [simChip('timed'), new RealClock()];
  const device = await driverOn('timed', clock);
  onTestFinished(() => device.close());
  const times = {};
  device.open({ sampled: (_, __, ___, edgesAt) => Object.assign(times, edgesAt), alarm() {} });
  const before = clock.now();
  chip.apply(WIRES.OCC.pin, 1);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
  await until(() => times.OCC);
  expect([times.OCC > before, times.OCC < before + 1000]).toEqual([true, true]);
});

test('the ready rig runs a whole stop, and doctor names the process that holds its pins', async () => {
  const chip = simChip('pinctrl-bcm2711');
  const [rig, trace] = [join(ROOT, 'wiring/pi-hat.yaml'), scratch().path('run.jsonl')];
  const CONTACTS = { OCC: 4, TB: 17, ADC: 27, LAT: 22, DOOR: 23, GAP: 24, CLOSE: 25, ATC_BACK: 7 };
  const RELAYS = { ZSR: 5, ODR: 6, ODL: 13, LAMP: 16, PSD_OPEN: 19, PSD_CLOSE: 20, PADC: 21, ATC: 26 };
  for (const pin of Object.values(RELAYS)) chip.apply(pin, 1);
  const make = (contacts) => Object.entries(contacts).map(([name, made]) => chip.apply(CONTACTS[name], made ? 0 : 1));
  const picked = (relay) => chip.level(RELAYS[relay]) === 0;

  const run = launchPsdctl(['run', '--rig', rig, '--record', trace]);
  await until(() => chip.level(18), 120_000);
  const relay = setInterval(() => make({ ATC_BACK: !picked('ATC') }), 10);
  onTestFinished(() => clearInterval(relay));
  // The pull-ups have only now been set, and until then the back contact could not be made.
  make({ OCC: true, GAP: true, LAT: true, DOOR: true });
  await until(() => {
    chip.apply(12, 1 - chip.level(12));
    return pause(100).then(() => picked('ATC'));
  });
  chip.apply(12, 1);

  make({ OCC: false, ADC: true, TB: true });
  await until(() => picked('PSD_OPEN'));
  make({ ADC: false, DOOR: false });
  await pause(1500);
  make({ CLOSE: true });
  await until(() => picked('PSD_CLOSE'));
  make({ CLOSE: false, ADC: true });
  await pause(500);
  expect(picked('ATC')).toBe(false);
  make({ DOOR: true });
  await until(() => picked('ATC'));

  const doctor = launchPsdctl(['doctor', '--rig', rig]);
  expect(await doctor.exited).toBe(1);
  expect(doctor.stdout).toMatch(
    new RegExp(`pinctrl-bcm2711, 28 lines\n.*26, 27: held by "psdctl" \\(\\w+, process ${run.child.pid}\\)`),
  );
  run.child.kill();
  expect([await run.exited, Object.keys(RELAYS).filter(picked)]).toEqual([0, []]);
  expect([run.stderr, run.stdout]).toEqual([
    expect.stringContaining('strict_gpiod'),
    expect.stringMatching(/close-to-ATC/i),
  ]);
  expect(readFileSync(trace, 'utf8')).toMatch(/"edges":\{"DOOR_CLOSED_1":\[([\d.]+),\1\]/);
});
