import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/system.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((file) => /[\\/].*\.ts$/.test(file));
/** Imports of types, and those made at run time, count too. */
const imports = files.flatMap((file) =>
  [...read(join('src', file)).matchAll(/(?:from |import\()'(\.[^']+)\.js'/g)].map(([, target]) => [
    file,
    join(dirname(file), `${target}.ts`),
  ]),
);

test('each group imports only from the rows above its own on the design page', () => {
  const rows = read('docs/design.md').match(/^\|`[^|]+/gm);
  const folderOf = (path) => path.split(sep)[0];
  const rowOf = (path) => rows.findIndex((row) => row.includes(`\`${folderOf(path)}\``));
  expect(files.filter((file) => rowOf(file) < 0)).toEqual([]);
  expect(imports.filter(([from, to]) => folderOf(to) !== folderOf(from) && rowOf(to) >= rowOf(from))).toEqual([]);
});

test("each group's README says what it is for, and names each of its folders", () => {
  for (const group of new Set(files.map((file) => file.split(sep)[0]))) {
    const folders = readdirSync(join(ROOT, 'src', group), { withFileTypes: true }).filter((each) => each.isDirectory());
    const page = read(join('src', group, 'README.md'));
    expect(
      folders.map(({ name }) => name).filter((name) => !page.includes(`\`${name}/\``)),
      group,
    ).toEqual([]);
  }
});

test('no imports run in a circle', () => {
  let left = imports;
  for (let before = -1; before !== left.length; ) {
    before = left.length;
    const [sources, targets] = [0, 1].map((end) => new Set(left.map((pair) => pair[end])));
    left = left.filter(([from, to]) => targets.has(from) && sources.has(to));
  }
  expect(left).toEqual([]);
});

test('the core draws and serves nothing', () => {
  const reaching = imports.filter(([from, to]) => /^core\b/.test(from) && /^base.(web|waves|schematic)\b/.test(to));
  expect(reaching).toEqual([]);
});

test('the rig, the bench, wiring and doctor know no driver by name', () => {
  const general = imports.filter(([from]) => /^app.(rig|bench|wiring|doctor)\b/.test(from));
  expect(general.length).toBeGreaterThan(0);
  expect(general.filter(([, to]) => /^devices.\w[\w-]*[\\/]/.test(to))).toEqual([]);
});
