import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/system.js';
import { SPELT_OUT } from './abbreviations.js';
import { blocksIn, PAGES as pages, read } from './manual.js';

test.each(['README.md', ...pages])('%s spells out each abbreviation that it uses', (page) => {
  const prose = read(page)
    .replace(/```[^`]*```|\]\([^)]*\)/g, '')
    .replace(/\s+/g, ' ');
  const unexplained = Object.entries(SPELT_OUT).filter(
    ([short, long]) => new RegExp(`\\b${short}s?\\b`).test(prose) && !prose.toLowerCase().includes(long),
  );
  expect(unexplained).toEqual([]);
});

test('the commands that set up a machine are sound, and name scripts and files that exist', () => {
  const { scripts } = JSON.parse(read('package.json'));
  const text = pages
    .flatMap(blocksIn)
    .flatMap(({ kind, text }) => (kind === 'bash' ? text : []))
    .join('');
  expect(spawnSync('bash', ['-n'], { input: text }).status).toBe(0);
  expect(Object.keys(scripts)).toEqual(
    expect.arrayContaining([...text.matchAll(/npm run (\S+)/g)].map(([, name]) => name)),
  );
  expect(text.match(/\bwiring\/\S+/g).filter((file) => !existsSync(join(ROOT, file)))).toEqual([]);
});

test('the README links to every page', () => {
  expect(pages.filter((page) => !read('README.md').includes(`(${page}`))).toEqual([]);
});

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) =>
    (read(page).match(/^#+ .*/gm) ?? []).map((line) =>
      line
        .toLowerCase()
        .replace(/^#+ |[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
