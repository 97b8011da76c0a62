import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Bench } from '../../src/app/bench/bench.js';
import { loadRig } from '../../src/app/rig/rig.js';
import { planFor } from '../../src/app/wiring/plan.js';
import { doorSignals } from '../../src/base/signals/names.js';
import { StopMeter } from '../../src/judges/latency/measure.js';
import { TRAIN_PINS } from '../support/avr.js';
import { psdctl, scratch } from '../support/system.js';
import { WIRING, wireUp } from './support.js';

const RIGS = readdirSync(WIRING).flatMap((file) => /^(.+)\.yaml$/.exec(file)?.[1] ?? []);
const text = (file) => readFileSync(join(WIRING, file), 'utf8');

test('the ready rigs are there', () => {
  expect(RIGS).toEqual([
    '64-doors',
    'first-sitting',
    'matched',
    'mixed-radio',
    'modbus-starter',
    'pi-hat',
    'rs485',
    'uno',
  ]);
});

describe.each(RIGS)('%s', (name) => {
  const file = join(WIRING, `${name}.yaml`);

  test('its table and diagram are what the command gives', () => {
    const { path } = scratch();
    expect(psdctl(['wiring', file, '--svg', path(`${name}.svg`), '--markdown', path(`${name}.md`)]).status).toBe(0);
    const mend = `psdctl wiring wiring/${name}.yaml --svg wiring/${name}.svg --markdown wiring/${name}.md`;
    for (const made of [`${name}.svg`, `${name}.md`]) expect(text(made), mend).toBe(readFileSync(path(made), 'utf8'));
  });

  test('it holds no key, names no other host, and has no wire that fails permissive', () => {
    const rig = loadRig(file);
    expect(text(`${name}.yaml`)).not.toMatch(/[0-9a-f]{32}/i);
    expect(rig.devices.filter(({ settings }) => (settings.host ?? '127.0.0.1') !== '127.0.0.1')).toEqual([]);
    expect(planFor(rig).cautions.filter(({ kind }) => kind !== 'held-output')).toEqual([]);
  });

  test('wired as drawn, it runs a whole stop', async () => {
    const rig = loadRig(file);
    const { context, fakes, set, fed, fedNow, runUntil, runFor, finish } = await wireUp(rig);
    const bench = await Bench.create(rig, context);
    const stops = [];
    const alarms = [];
    bench.subscribe(new StopMeter(bench.header, (stop) => stops.push(stop)).listener);
    bench.subscribe((record) => record.kind === 'alarm' && record.text && alarms.push(record.text));
    const doors = (level) => Object.fromEntries(doorSignals('DOOR_CLOSED', rig.doors).map((door) => [door, level]));
    bench.start();
    await runUntil(() => fed('ATC'));

    // Where the plant is the train, its switches are not there and it does these things itself.
    set({ OCC: 1, ADC: 1, TB: 1 });
    await runUntil(() => fed('PSD_OPEN'));
    expect(fed('ATC')).toBe(false);
    set({ ADC: 0, ...doors(0) });
    await runFor(1500);
    set({ CLOSE_REQ: 1 });
    fakes.radio?.press('close');
    await runUntil(() => fed('PSD_CLOSE'), rig.simulated.length || rig.close === 'matched' ? 15_000 : 500);
    expect([fed('PSD_OPEN'), bench.level('ADC')]).toEqual([false, false]);
    set({ CLOSE_REQ: 0, ADC: 1 });
    await runUntil(() => bench.level('ADC'));
    await runFor(500);
    // Simulated doors shut by themselves.
    expect(fed('ATC')).toBe(rig.simulated.includes('DOOR_CLOSED_1') && bench.level('PADC'));
    set(doors(1));
    await runUntil(() => fed('ATC'), 1000);
    set({ TB: 0, ADC: 0, OCC: 0 });
    await runUntil(() => !bench.level('OCC'));
    await runFor(300);
    expect(fed('ATC')).toBe(true);

    expect(alarms).toEqual([]);
    await finish(bench.stop());
    expect(fedNow()).toEqual([]);
    expect(stops).toHaveLength(1);
  });
});

test("the radio is drawn on the sketches' pins", () => {
  const words = [...text('mixed-radio.svg').matchAll(/<text [^>]*y="([\d.]+)"[^>]*>(.*)<\/text>/g)];
  const heightOf = (word) => Number(words.findLast(([, , each]) => each.includes(word))[1]);
  const drawn = {
    close: 'CLOSE_REQ',
    reopen: 'REOPEN_REQ',
    ready: 'Link ready',
    open: 'PSDs open',
    closed: 'PSDs closed',
    fault: 'Fault',
  };
  const air = readFileSync(join(WIRING, '../firmware-sketches/platform_receiver/air.h'), 'utf8');
  const pairs = [
    ...Object.entries(drawn).map(([part, word]) => [TRAIN_PINS[part], word]),
    [/RX_PIN = (\d+)/.exec(air)[1], 'TXD'],
    [/TX_PIN = (\d+)/.exec(air)[1], 'RXD'],
  ];
  for (const [pin, word] of pairs) expect(Math.abs(heightOf(`D${pin}`) - heightOf(word)), word).toBeLessThan(10);
});

test('the udev rules give the names that the mixed rig opens', () => {
  for (const { settings } of loadRig(join(WIRING, 'mixed-radio.yaml')).devices) {
    expect(text('raspberry-pi/99-psdctl.rules')).toContain(`SYMLINK+="${settings.path.replace('/dev/', '')}"`);
  }
});

test("the plant's rig is drawn joined to the Uno's, with a back contact where a broken wire must mean danger", () => {
  const { path } = scratch();
  const sides = ['--wires', join(WIRING, 'plant/uno.yaml'), join(WIRING, 'uno.yaml')];
  const { stdout } = psdctl(['wiring', ...sides, '--json', '--svg', path('uno.svg'), '--markdown', path('uno.md')]);
  for (const made of ['uno.svg', 'uno.md']) expect(text(`plant/${made}`)).toBe(readFileSync(path(made), 'utf8'));
  const { joins, cautions } = JSON.parse(stdout);
  expect([joins.length, cautions]).toEqual([16, []]);
  expect(joins.filter(({ contact }) => contact === 'NC').map(({ signal }) => signal)).toEqual(['OCC', 'GAP']);
  expect(psdctl(['wiring', ...sides.with(2, join(WIRING, 'first-sitting.yaml'))]).stdout).toContain(
    'has no terminal on the controller',
  );
});
