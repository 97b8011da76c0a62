import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { BUNDLED_LAYOUT, readLayout } from '../../../src/line/cbtc/layout.js';
import { segmentsOf } from '../../../src/line/cbtc/segments.js';
import { Simulation } from '../../../src/line/cbtc/simulation.js';
import { viewOf } from '../../../src/line/cbtc/view.js';
import { LOOP, writeLoop } from './loop.js';

it("lays each route along its points' road", () => {
  const paths = readLayout(BUNDLED_LAYOUT).routes.map(({ name, path }) => [
    name,
    path.map((each) => each.name).join(' '),
  ]);
  expect(Object.fromEntries(paths)).toMatchObject({
    '1RB': 'ABT BT',
    '21RD': '41T C2T',
    '22LB': '41T BCT BT',
    '31LU': '41T BCT',
  });
});

it.each([
  ['layout', 'version: 1', 'version: 2', /line 1: version cannot be "2"/],
  ['layout', 'to: 550 }', 'to: 560 }', /line 7: section "가T" overlaps "서간"/],
  ['layout', 'from: 550,', 'from: 555,', /table.csv, line 3: route "서입1" gets no further than "서간"/],
  ['layout', 'to: 1500', 'to: 1405', /line 12: section "동T" leaves no room to stop at "종각"/],
  ['layout', 'at: 570, reverse: 2T', 'at: 570, reverse: 1T', /line 14: points "가" cannot lead to "1T"/],
  ['layout', '[555, 615]', '[575, 615]', /line 14: points "가" are not between their transponders/],
  ['layout', 'leaving: 서T', 'leaving: 서X', /line 17: the layout has no section named "서X"/],
  ['layout', '[서입1, 서입2]', '[서입1]', /route "서입2" starts at no signal/],
  ['layout', '둘, section: 2T', '둘, section: 서간', /line 27: section "서간" has no place for "둘"/],
  ['layout', 'name: 셋', 'name: 둘', /line 28: two trains are named "둘"/],
  ['table', '가N,일서', '다N,일서', /table.csv, line 3: the layout has no points named "다"/],
  ['table', '가N,일서', '가R,일서', /line 3: route "서입1" gets no further than "2T"/],
])('refuses a %s with %s changed to %s', (file, from, to, message) => {
  expect(() => readLayout(writeLoop({ [file]: LOOP[file].replace(from, to) }))).toThrow(message);
});

it('refuses a damaged layout, or runs it safely', () => {
  const words = LOOP.layout.split(/(?<=[\s[])|(?=[,\]])/);
  fc.assert(
    fc.property(fc.nat(words.length - 1), fc.constantFrom('', ...words), (at, word) => {
      let layout: ReturnType<typeof readLayout>;
      try {
        layout = readLayout(writeLoop({ layout: words.with(at, word).join('') }));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        return;
      }
      const line = new Simulation(layout, true, () => {});
      line.advance(90);
      expect(viewOf(line, segmentsOf(layout)).breaches).toEqual([]);
    }),
    { seed: 1, numRuns: 100 },
  );
});
