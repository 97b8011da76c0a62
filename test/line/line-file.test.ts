import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { readLine } from '../../src/line/file.js';
import { ROOT, scratch } from '../support/system.js';
import { parseLine } from './lines.js';

const [LINE_2, AGT] = ['line2', 'agt'].map((name) => readFileSync(`${ROOT}/examples/lines/${name}.yaml`, 'utf8'));

test('Line 2 has its published sections, cut into equal blocks', () => {
  const { track, blocks } = readLine('line2');
  expect(track.stations.slice(1).map(({ to }, n) => to - track.stations[n].to)).toEqual([975, 1317, 1203, 775, 1245]);
  expect(blocks).toHaveLength(28);
  expect(blocks.at(-1)).toEqual({ name: '28T', from: 5307.5, to: 5515 });
});

test.each([
  ['CP949 with CRLF', iconv.encode(LINE_2.replaceAll('\n', '\r\n'), 'cp949')],
  ['UTF-16', iconv.encode(LINE_2, 'utf16le', { addBOM: true })],
  [
    'decimal commas and other letter case',
    LINE_2.replace('3.5', '3,5').replace('maxSpeed', 'MAXSPEED').replace('[stop', '[Stop'),
  ],
])('a file saved as %s reads as the clean one', (_, content) => {
  expect(readLine(scratch().write('line.yaml', content))).toEqual(readLine('line2'));
});

test.each([
  ['stations out of order', LINE_2, 'at: 2292', 'at: 900', /"Seolleung" at 900 m is not beyond "Samseong"/],
  ['overlapping platforms', LINE_2, 'at: 975', 'at: 150', /200 m platform that overlaps/],
  ['a repeated station', LINE_2, 'name: Yeoksam', 'name: Samseong', /two stations are named "Samseong"/],
  ['a section with no blocks', LINE_2, ', blocks: 7', '', /"Seolleung" has no blocks/],
  ['blocks before the first station', LINE_2, 'at: 0 ', 'at: 0, blocks: 2 ', /no section leads/],
  ['blocks too short', LINE_2, 'blocks: 5', 'blocks: 150', /under 10 m each/],
  ['steps that fall going back', LINE_2, '45, 65]', '65, 45]', /45 is further from the train than 65/],
  ['no brakes', LINE_2, 'braking: 3.5', 'braking: 0', /braking/],
  ['a dwell with no unit', LINE_2, 'dwell: 30s', 'dwell: 30', /has no unit/],
  ['a station beyond the blocks', AGT, 'name: C, at: ', 'name: C, at: 9', /outside the blocks/],
  ['blocks given both ways', AGT, 'name: B,', 'name: B, blocks: 3,', /both listed and counted/],
  ['a limit that runs backwards', AGT, 'to: 1080', 'to: 800', /runs from 880 m to 800 m/],
  ['a limit off the line', AGT, 'to: 1080', 'to: 9000', /off the line/],
  ['overlapping gradients', AGT, 'from: 1120', 'from: 500', /overlaps the one from 250 m/],
  ['a climb too steep', AGT, 'permille: 30', 'permille: 120', /cannot start on a climb/],
  ['a fall too steep', AGT, 'permille: -25', 'permille: -120', /cannot stop on a fall/],
])('a line with %s is refused at its place', (_, text, was, now, message) => {
  const line = text.slice(0, text.indexOf(was)).split('\n').length;
  const read = () => parseLine(text.replace(was, now));
  expect(read).toThrow(message);
  expect(read).toThrow(`line.yaml, line ${line}:`);
});

test('a damaged file is read or refused, and never crashes', () => {
  const scraps = fc.constantFrom('', '-', '0', '9999999', '.nan', '.inf', '[', '}', '\n', ': ', '~', '역', '"');
  const damage = fc.tuple(fc.constantFrom(LINE_2, AGT), fc.nat(1400), fc.nat(12), scraps);
  const survives = ([text, at, cut, scrap]) => {
    try {
      expect(parseLine(text.slice(0, at) + scrap + text.slice(at + cut)).blocks).not.toEqual([]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  fc.assert(fc.property(damage, survives), { seed: 2, numRuns: 300 });
});
