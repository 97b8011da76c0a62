import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { defineRig, loadRig } from '../../src/app/rig/rig.js';
import { diagramOf } from '../../src/app/wiring/diagram.js';
import { planFor } from '../../src/app/wiring/plan.js';
import { documentOf, markdownOf, sectionsOf } from '../../src/app/wiring/table.js';
import { needs, psdctl, scratch } from '../support/system.js';
import { WIRING, wireUp } from './support.js';

const AWKWARD = join(import.meta.dirname, 'awkward.yaml');
const DEVICES = {
  uno: { type: 'firmata', path: '/dev/uno' },
  io: { type: 'modbus-rtu', path: '/dev/bus', watchdog: true },
};

function rigOf(signals, { doors = 1, ...settings } = {}) {
  const used = [...new Set(Object.values(signals).map(({ device }) => device))];
  const devices = Object.fromEntries(used.map((name) => [name, { ...DEVICES[name], ...settings }]));
  return defineRig({ doors, devices, signals, simulate: ['all'], plant: { firstTrain: 'never' } });
}
const described = (...rig) => documentOf(planFor(rigOf(...rig)));

test.each([
  [{ device: 'uno', pin: 2, pullup: true, invert: true }, 'Contact to GND, made when the line ahead is clear', 0],
  [{ device: 'uno', pin: 2, pullup: true }, 'Contact to GND, made when the line ahead is blocked', 1],
  [{ device: 'uno', pin: 2 }, 'Contact to 5V, made when the line ahead is clear; 10 kΩ to GND', 0],
  [{ device: 'uno', pin: 2, invert: true }, 'Contact to 5V, made when the line ahead is blocked; 10 kΩ to GND', 1],
  [{ device: 'io', input: 2 }, 'Contact to input common, made when the line ahead is clear', 0],
  [{ device: 'io', input: 2, invert: true }, 'Contact to input common, made when the line ahead is blocked', 1],
])('the contact drawn for %o gives the level that the driver reads', async (LAT, wiring, ifBroken) => {
  const { devices, cautions } = described({ LAT });
  expect(devices[0].terminals).toMatchObject([{ wiring, ifBroken }]);
  expect(cautions.map(({ kind }) => kind)).toEqual(ifBroken ? ['broken-wire'] : []);

  const rig = rigOf({ LAT });
  const { context, set, runUntil, finish } = await wireUp(rig);
  const bench = await Bench.create(rig, context);
  bench.start();
  await runUntil(() => bench.level('LAT'), 500);
  set({ LAT: 0 });
  await runUntil(() => !bench.level('LAT'), 500);
  await finish(bench.stop());
});

test.each(['OCC', 'GAP', 'PSD_ALARM', 'DOOR_OBSTRUCTED_1', 'HDO'])('a broken wire must not clear %s', (signal) => {
  expect(described({ [signal]: { device: 'io', input: 0 } }).cautions).toMatchObject([{ signals: [signal] }]);
  expect(described({ [signal]: { device: 'io', input: 0, invert: true } }).cautions).toEqual([]);
});

test.each([
  [{ ATC: { device: 'io', coil: 0, invert: true } }, {}, ['dead-module']],
  [{ DWELL_LAMP: { device: 'io', coil: 0, invert: true } }, { watchdog: false }, []],
  [{ ATC: { device: 'io', coil: 0 } }, { watchdog: false }, ['held-output']],
  [{ ATC: { device: 'uno', pin: 8, invert: true } }, {}, []],
  [{ ATC: { device: 'uno', pin: 'D13' } }, {}, ['led-pin']],
  [{ ATC: { device: 'io', coil: 0, feedback: { device: 'io', input: 0, invert: true } } }, {}, ['broken-wire']],
  [{ TB: { device: 'io', input: 0 }, ADC: { device: 'io', input: 0 } }, {}, ['shared-terminal']],
])('%j on %j is cautioned as %j', (signals, settings, kinds) => {
  expect(described(signals, settings).cautions.map(({ kind }) => kind)).toEqual(kinds);
});

test("a named module's terminals are given as it prints them", () => {
  const markings = (profile, coil) =>
    described(
      { TB: { device: 'io', input: 0 }, ATC: { device: 'io', coil } },
      { profile, watchdog: false },
    ).devices[0].terminals.map(({ marking }) => marking);
  expect(markings('waveshare-relay-d', 7)).toEqual(['DI1', 'CH8']);
  expect(markings('adam-4055', 16)).toEqual(['DI0', 'DO0']);
});

test('a run of doors is folded only while its terminals and its sense go on alike', () => {
  const signals = {
    'DOOR_CLOSED_1..20': { device: 'io', register: 0, bit: 0 },
    'DOOR_CLOSED_21..40': { device: 'io', register: 1, bit: 5 },
    'DOOR_CLOSED_41..50': { device: 'io', register: 2, bit: 9, invert: true },
  };
  const svg = diagramOf(planFor(rigOf(signals, { doors: 50 })));
  expect(svg.match(/Doors \d+ to \d+/g)).toEqual(['Doors 3 to 19', 'Doors 23 to 39', 'Doors 43 to 49']);
});

test('units on one bus share an adapter, and only the last is terminated', () => {
  const plan = planFor(loadRig(AWKWARD));
  expect(plan.cables.map((cable) => cable.length)).toEqual([3, 1, 1, 1, 1]);
  expect(diagramOf(plan).match(/RS-485 adapter|at the end of the bus/g)).toHaveLength(2);
  expect(documentOf(plan).parts.filter(({ part }) => part.includes('RS-485'))).toMatchObject([{ count: 1 }]);
});

test('every wire of a 128-door rig is in the tables, and its names stay text', (context) => {
  needs(context, 'libxml2-utils', 'command -v xmllint');
  const { path } = scratch();
  const { status, stdout } = psdctl(['wiring', AWKWARD, '--json', '--svg', path('a.svg'), '--csv', path('a.csv')]);
  expect(status).toBe(0);
  const wired = loadRig(AWKWARD)
    .devices.flatMap(({ wires }) => wires.map(({ signal }) => signal))
    .sort();
  const listed = JSON.parse(stdout).devices.flatMap(({ terminals }) => terminals.map(({ signal }) => signal));
  const rows = parse(readFileSync(path('a.csv')), { columns: true });
  expect(listed.sort()).toEqual(wired);
  expect(rows.map(({ Signal }) => Signal).sort()).toEqual(wired);
  expect(rows.find(({ Signal }) => Signal === 'GAP').Device).toBe("'-adam");
  expect(rows.find(({ Signal }) => Signal === 'DOOR_CLOSED_128').Terminal).toBe('input register 30007 bit 15');

  const title = spawnSync('xmllint', ['--xpath', 'string(/*/*[1])', path('a.svg')], { encoding: 'utf8' });
  expect(title.stdout.trim()).toBe('Wiring of <b>왕십리</b> & "5호선" | *상행*');
  expect(markdownOf(sectionsOf(planFor(loadRig(AWKWARD))))).toContain(
    '# \\<b\\>왕십리\\</b\\> \\& "5호선" \\| \\*상행\\*\n',
  );
});

test('control characters in a name or a path do not reach the terminal', () => {
  const devices = 'devices: { twc: { type: twc-link, path: "/dev/\\e[2J" } }';
  const rig = scratch().write('rig.yaml', `version: 1\nname: "a\\e[2J"\n${devices}\nsimulate: [all]\n`);
  const { status, stdout } = psdctl(['wiring', rig]);
  expect([status, stdout.includes('\x1b')]).toEqual([0, false]);
});

test('a result never takes the place of the rig file', () => {
  const rig = scratch().write('rig.yaml', 'version: 1\n');
  expect(psdctl(['wiring', rig, '--svg', rig]).status).toBe(2);
  expect(readFileSync(rig, 'utf8')).toBe('version: 1\n');
});

test('Parts lists: they warn of power banks, and of boards that are no ATmega328P', () => {
  const { stdout } = psdctl(['wiring', join(WIRING, 'mixed-radio.yaml')]);
  expect(stdout).toMatch(/power bank .* switch off/);
  expect(stdout).toContain('not an Uno R4 or Nano Every');
});
