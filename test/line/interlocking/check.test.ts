import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { checkRoutes } from '../../../src/line/interlocking/check.js';
import { readRoutes } from '../../../src/line/interlocking/table.js';
import { psdctl, scratch } from '../../support/system.js';
import { COMPLETED, completed, dropLock, edit, PUBLISHED, unlock } from './tables.js';

const HEADER = 'route,from,to,points,locks,signal_control,route_locking,hold_s\n';

function judge(table) {
  const { faults, warnings } = checkRoutes(readRoutes(scratch().write('table.csv', table)));
  const brief = ({ kind, route, others }) => [kind, route, ...others].join(' ');
  return [...faults.map(brief), ...warnings.map((each) => `warning ${brief(each)}`)];
}

describe('the command', () => {
  it('finds the two lost rows of the published table, and nothing else', () => {
    const { status, stdout } = psdctl(['interlocking', 'check', PUBLISHED, '--json']);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      routes: 9,
      faults: [
        { kind: 'unknown-route', route: '22LB', line: 2, others: ['1RB', '21RD', '31RD', '32LU'] },
        { kind: 'unknown-route', route: '12RU', line: 3, others: ['11LA', '21LB', '31LU', '32LU'] },
      ],
      warnings: [],
    });
  });

  it('passes the completed table, which only adds two rows marked as derived', () => {
    expect(psdctl(['interlocking', 'check', COMPLETED])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('PASS: 11 routes, 0 faults, 55 pairs compared'),
    });
    const kept = completed.replace(/^.*,derived\n/gm, '').replace(/,(source|published)$/gm, '');
    expect(kept).toBe(readFileSync(PUBLISHED, 'utf8'));
  });
});

describe('seeded faults', () => {
  it.each([
    ['a one-way lock', dropLock(completed, '21RC', '31LU'), ['one-way-lock 31LU 21RC']],
    ['a repeated row', `${completed}31rc,C,shunt,BCT,1,SG,41N,,41T BD,41T,30,x\n`, ['duplicate-row 31RC']],
    ['a self-lock', edit(completed, '1RB', 'locks', (locks) => `${locks} 1RB`), ['self-lock 1RB']],
    ['no lock over the same points', unlock(completed, '21RC', '21LB'), ['same-points 21RC 21LB']],
    [
      'the wrong position',
      edit(completed, '31RD', 'points', '41N'),
      ['same-points 21RC 31RD', 'same-points 21LB 31RD', 'same-points 31RC 31RD', 'same-points 31RD 31LU'],
    ],
    ['both positions', edit(completed, '31RD', 'points', '41R 41N'), ['both-positions 31RD']],
    ['no lock head on', unlock(completed, '1RB', '11LA'), ['opposing-routes 1RB 11LA']],
    ['no lock on a shared section', unlock(completed, '12RU', '21LB'), ['warning shared-section 12RU 21LB']],
    ['no lock into one place', unlock(completed, '12RU', '31LU'), ['warning shared-destination 12RU 31LU']],
    ['no route locking at points', edit(completed, '21RC', 'route_locking', ''), ['warning unguarded-points 21RC']],
  ])('%s', (_, table, expected) => expect(judge(table)).toEqual(expected));

  it('points left out, whatever they and their section are called', () => {
    const table = edit(completed, '21RC', 'points', '');
    for (const each of [table, table.replaceAll('41T', 'THROAT').replace(/41([NR])/g, 'W7-$1')]) {
      expect(judge(each)[0]).toBe('unlocked-points 21RC');
    }
  });

  it('any one lock dropped', () => {
    for (const { name, locks } of readRoutes(COMPLETED)) {
      for (const other of locks)
        expect(judge(dropLock(completed, name, other))).toEqual([`one-way-lock ${other} ${name}`]);
    }
  });

  it('does not condemn trains passing on the two roads of a crossover', () => {
    const table = `${HEADER}UP,A,B,51N,,51AT,51AT,30\nDOWN,B,A,51N,,51BT,51BT,30\nOVER,A,B,51R,,51AT 51BT,51AT 51BT,30`;
    expect(judge(table)).toEqual(['warning shared-points UP DOWN']);
  });
});

describe('reading', () => {
  it('takes Korean names in CP949, with semicolons, a title and any letter case', () => {
    const table = `연동도표\n\n${HEADER.toUpperCase().replaceAll(',', ';')}상장내;가;나;21 정위;하출발a, 없는진로;21t;21t;30
하출발A;나;가;21n;상장내;21T bd;21T;60 초\n`;
    expect(judge(iconv.encode(table, 'cp949'))).toEqual(['unknown-route 없는진로 상장내']);
    expect(judge(table.replace('상장내', '상장내'.normalize('NFD')))).toEqual(['unknown-route 없는진로 상장내']);
  });

  it.each([
    [HEADER, /line 1: the table has no routes/],
    [`${HEADER}A,a,b,41,,,,30`, /line 2: the points "41" have no position/],
    [`${HEADER},a,b,,,,,30`, /line 2: this row names no route/],
    [`${HEADER}Total,,,,,,,330`, /line 2: "TOTAL" has no "from" or "to"/],
    [`${HEADER}A B,a,b,,,,,30`, /line 2: the route "A B" is not one word/],
    [`${HEADER}A,a,b,,,,,-1`, /line 2: hold_s cannot be -1/],
    [`${HEADER}A,a,b,,B\u001b[2J,,,1`, /line 2: locks holds a control character/],
    [HEADER.replace('locks', 'lcks'), /no column "locks"/],
  ])('refuses %j', (table, message) => expect(() => judge(table)).toThrow(message));

  it('judges or refuses a damaged table, and never crashes', () => {
    const { write } = scratch();
    const junk = fc.oneof(fc.string({ unit: 'binary', maxLength: 4 }), fc.constantFrom(',', '"', '\n', ' ', 'N', ''));
    fc.assert(
      fc.property(fc.nat(completed.length), fc.nat(12), junk, (at, cut, text) => {
        try {
          checkRoutes(readRoutes(write('table.csv', completed.slice(0, at) + text + completed.slice(at + cut))));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
