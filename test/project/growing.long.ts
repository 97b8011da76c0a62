import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { INPUTS, OUTPUTS } from '../../src/base/signals/catalogue.js';
import { DEVICE_KINDS } from '../../src/devices/kinds.js';
import { ROOT, scratch, tsc } from '../support/system.js';

test.each([
  [
    'an output',
    'base/signals/catalogue',
    'OUTPUTS = {',
    "HORN: { address: 99, role: 'lamp', safe: 0, when: ['', ''] },",
    'core/equations/book',
    'HORN',
  ],
  [
    'a variant',
    'base/platform/variants',
    ' VARIANTS = {',
    "cbtc: { title: '', berthingKmh: 1, berthsPastPsm4: true, ownDoorModule: true },",
    'core/charts/signal-room',
    'cbtc',
  ],
  ['a line', 'base/platform/variants', 'LINE_VARIANTS = {', "9: 'cbtc',", 'base/platform/variants', 'cbtc'],
  [
    'a condition',
    'core/charts/lamp',
    "statechart<'lampSteady'",
    " | 'fogWarning'",
    'core/equations/book',
    'fogWarning',
  ],
  ['a misspelt condition', 'core/charts/lamp', "'!lampSteady'", ", '!lampSteddy'", 'core/charts/lamp', 'lampSteddy'],
  [
    'a misspelt tag in a chart',
    'core/charts/latches',
    "tags: ['evacuating', ",
    "'lached', ",
    'core/charts/latches',
    'lached',
  ],
  [
    'a misspelt tag in an equation',
    'core/equations/speed-code',
    "gap.is('latched'), ",
    "gap.is('lached'), ",
    'core/equations/speed-code',
    'lached',
  ],
  ['a misspelt delay', 'core/charts/lamp', 'after: { ', "lampBlnk: 'on', ", 'core/charts/lamp', 'lampBlnk'],
])('the compiler points out %s that is not complete or not right', (_, file, after, row, place, name) => {
  const { dir, path, write } = scratch();
  for (const part of ['src', 'tsconfig.json', 'package.json'])
    cpSync(join(ROOT, part), path(part), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), path('node_modules'));
  write(`src/${file}.ts`, readFileSync(path(`src/${file}.ts`), 'utf8').replace(after, after + row));
  expect(tsc(dir).stdout).toMatch(new RegExp(`src/${place}.ts.*${name}`, 's'));
});

test('the manual explains every signal', () => {
  const page = readFileSync(join(ROOT, 'docs/sequence.md'), 'utf8');
  expect(Object.keys({ ...INPUTS, ...OUTPUTS }).filter((name) => !new RegExp(`\`${name}(_n)?\``).test(page))).toEqual(
    [],
  );
});

test('drivers that share an address key share its schema, since a rig file has one for each key', () => {
  const keys = DEVICE_KINDS.flatMap(({ address }) => Object.entries(address));
  const merged = Object.fromEntries(keys);
  expect(keys.filter(([key, schema]) => merged[key] !== schema)).toEqual([]);
});
