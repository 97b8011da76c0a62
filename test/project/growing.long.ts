import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { INPUTS, OUTPUTS } from '../../src/base/signals/catalogue.js';
import { DEVICE_KINDS } from '../../src/devices/kinds.js';
import { ROOT, scratch, tsc } from '../support/system.js';

test.each([
  [
    'an input',
    'base/signals/catalogue',
    'INPUTS = {',
    "FIRE: { address: 99, part: 'staff', lamp: 'none', ...button('') },",
    'core/scan/logic',
    'FIRE',
  ],
  [
    'an output',
    'base/signals/catalogue',
    'OUTPUTS = {',
    "HORN: { address: 99, role: 'lamp', safe: 0, when: ['', ''] },",
    'core/scan/logic',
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
])('the compiler says what %s still needs', (_, file, after, row, place, name) => {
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
