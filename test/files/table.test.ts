import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { formatCsv } from '../../src/base/files/csv.js';
import { parseTable, streamTable } from '../../src/base/files/table.js';
import { scratch } from '../support/system.js';

const SHAPE = { columns: ['name', 'length_m'] };
const read = (text) => parseTable(text, 'f', SHAPE).rows.map((row) => [row.text('name'), row.number('length_m')]);

test.each([
  'name,length_m\nA,1.5\nB,1200',
  'name;length_m\nA;1,5\nB;1200\n',
  'name\tlength_m\nA\t1,5\nB\t1 200\n',
  'sep=:\nname:length_m\nA:1.5\nB:1.2E+03\n',
  'Line 2, draft\n\n Length (m) , NAME ,note,\n1.5,A\n\n,,\n# checked\n"1,200.0", "B" ,"two\nlines, ""quoted"""\n',
  '```csv\n"name","length_m"\n"A","1,5"\nname,length_m\nB,１２００\n```',
])('reads %j as the clean table', (text) => {
  expect(read(text)).toEqual([
    ['A', 1.5],
    ['B', 1200],
  ]);
});

test.each([
  ['name;length_m\nA;1,234', /line 2: length_m: the comma in "1,234" could mark decimals or thousands/],
  ['name;length_m\nA;1.234\nB;0,5', /line 2: .*the point in "1.234"/],
  ['name,length_m\nA,1,5', /line 2: the header has 2 columns, but this row has 3/],
  ['name,length_m\nA', /line 2: .*this row has 1/],
  ['name,length_m\n\nA,', /line 3: length_m is empty/],
  ['name,length_m\nA,0x10', /cannot be "0x10"/],
  ['name,length_m\nA,1e999', /cannot be "1e999"/],
  ['length_m,name\n#DIV/0!,A', /line 2: length_m cannot be/],
  ['name,length_m\nA,1\n"B,2\nC,3', /line 3: a quote opens/],
  ['title\nname,size\nA,1', /line 2: the header has no column "length_m"/],
  ['name,length_m,Name\n', /two columns named "name"/],
  ['\n\n', /the file is empty/],
  ['x\n'.repeat(101), /no header row/],
  [','.repeat(3000), /over 2048 columns/],
])('refuses bad table %# with its cause', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('another cell can settle what 1,234 means', () => {
  expect(read('name;length_m\nA;1,234\nB;0,5')[0]).toEqual(['A', 1.234]);
});

test('rows keep their line numbers across batches', async () => {
  const body = Array.from({ length: 20_000 }, (_, index) => `A,${index + 3}\r\n`).join('');
  const rows = [];
  for await (const batch of streamTable(scratch().write('t.csv', `title\r\nname,length_m\r\n${body}`), SHAPE)) {
    rows.push(...batch);
  }
  expect(rows).toHaveLength(20_000);
  expect(rows.filter((row) => row.line !== row.number('length_m'))).toEqual([]);
});

test('written text cannot become a formula, and numbers stay numbers', () => {
  expect(formatCsv([['=1+1', '@a', '-x', ' +y', 'a;=b', -2, '-2.5', 'say "hi"', undefined]])).toBe(
    `'=1+1,'@a,'-x,' +y,"a;=b",-2,-2.5,"say ""hi""",\n`,
  );
});

const awkward = fc.string({ unit: fc.constantFrom(...'a역1,;"\n\t #.'), maxLength: 30 });

test('what is written reads back', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      const name = `a${text}a`;
      expect(read(formatCsv([SHAPE.columns, [name, 7]]))).toEqual([[name, 7]]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a damaged table gives finite numbers or a clear error', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      let rows = [];
      try {
        rows = read(`name,length_m\n${text}`);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
      expect(rows.every(([, length]) => Number.isFinite(length))).toBe(true);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
