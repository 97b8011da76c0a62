import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { loadRig, summarise, warningsFor } from '../../src/app/rig/rig.js';
import { InputError } from '../../src/base/errors.js';
import { scratch } from '../support/system.js';

const RIG = `version: 1
name: 강남
line: 5
close: simultaneous
doors: 2
timing:
  dwell: 12.5s
devices:
  io: { type: modbus-tcp, host: 127.0.0.1, port: 5020 }
signals:
  OCC: { device: io, input: 0 }
  TB: { device: io, input: 1 }
  ADC: { device: io, input: 2 }
  LAT: { device: io, input: 3 }
  DOOR_CLOSED_1..2: { device: io, input: 4 }
  ZSR: { device: io, coil: 0 }
  ATC: { device: io, coil: 1 }
`;

const load = (content) => loadRig(scratch().write('rig.yaml', content));

test('a range takes consecutive addresses, and a wired rig simulates nothing unasked', () => {
  const rig = load(RIG);
  expect(rig.devices[0].wires.map(({ signal, terminal }) => `${signal} ${terminal}`)).toContain(
    'DOOR_CLOSED_2 input 5',
  );
  expect(rig.simulated).toEqual([]);
  expect(rig.timing).toEqual({
    dwell: 12_500,
    psdStroke: 3000,
    trainStroke: 3000,
    signalRoomDelay: 0,
    followTimeout: 5000,
    reopenConfirm: 500,
    retryWait: 2000,
    lampWarning: 10_000,
  });
});

test('a rig with no devices is wholly simulated, with 64 doors', () => {
  expect(load('version: 1').simulated).toEqual(expect.arrayContaining(['OCC', 'LAT', 'DOOR_CLOSED_64']));
});

test('a simulated part gives only what is not wired', () => {
  const { simulated } = load(`${RIG.replace('doors: 2', 'doors: 3')}simulate: [doors]`);
  expect(simulated.filter((name) => name.includes('CLOSED'))).toEqual(['DOOR_CLOSED_3']);
});

test('a module that holds its outputs earns a warning that names them', () => {
  expect(warningsFor(load(RIG))).toEqual([expect.stringMatching(/^io .* will hold ZSR, ATC/)]);
});

test.each([
  ['an unknown key', 'dwell:', 'dwel:', /line 7: unknown key "dwel".*Did you mean "dwell"/s],
  ['an unknown key of a device', 'port:', 'prot:', /line 9: unknown key "prot"/],
  ['a duration with no unit', '12.5s', '20', /line 7: .*no unit.*20s or 20ms/s],
  ['an ambiguous comma', '12.5s', '1,500ms', /line 7: .*decimals or thousands/],
  ['two outputs on one address', 'coil: 1', 'coil: 0', /line 17: ATC and ZSR \(line 16\) are both on coil 0/],
  ['an input on an output', 'input: 3', 'coil: 1', /line 17: ATC and LAT/],
  ['a missing input', /.*ADC.*\n/, '', /line 10: nothing gives the needed input ADC.*simulate: \[ADC\]/s],
  ['missing doors', 'doors: 2\n', '', /DOOR_CLOSED_3\.\.64.*"doors: 64"/s],
  ['an unknown signal', 'ZSR', 'ZRS', /line 16: unknown signal "ZRS"/],
  ['a door that is not there', '1..2', '1..3', /line 15: .*numbered 1 to 2/],
  [
    'a signal given twice',
    '  ZSR',
    '  door_closed_2: { device: io, input: 9 }\n  ZSR',
    /line 16: DOOR_CLOSED_2 is wired twice/,
  ],
  ['an unknown device', 'device: io, coil: 1', 'device: oi, coil: 1', /line 17: there is no device "oi"/],
  ['an output on a discrete input', 'coil: 1', 'input: 9', /line 17: /],
  ['an unknown line', 'line: 5', 'line: 4', /line 3: .*5, 6, 7, 8/s],
  ['too many doors', 'doors: 2', 'doors: 129', /line 5: .*at most 128/s],
  ['a newer version', 'version: 1', 'version: 2\nfuture: 1', /line 1: .*upgrade psdctl/s],
  ['a wired input under simulate', /$/, 'simulate: [LAT]', /line 18: LAT is both wired and simulated/],
  ['broken YAML', 'port: 5020 }', 'port: 5020', /line \d+: not valid YAML/],
  ['deep nesting', /$/, `x: ${'['.repeat(100_000)}`, /line 18: nested over 32/],
  ['a huge file', /$/, '#'.repeat(300_000), /over the limit of 256 KiB/],
  ['an alias loop', /$/, 'x: &x [*x]', /aliases cannot be expanded/],
])('refuses %s, with the place and the mend', (_, from, to, message) => {
  expect(() => load(RIG.replace(from, to))).toThrow(message);
});

test.each([
  ['a BOM and CRLF', `\uFEFF${RIG.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${RIG}`, 'utf16le')],
  ['CP949', iconv.encode(RIG, 'cp949')],
  [
    'other letter case',
    RIG.replace('close: simultaneous', 'Close: Simultaneous').replace('OCC', 'occ').replace('modbus-tcp', 'Modbus-TCP'),
  ],
  ['a decimal comma', RIG.replace('12.5s', '12,5 s')],
  ['quoted numbers', RIG.replace('line: 5', 'line: "5"').replace('5020', '"5020"')],
  ['no-break spaces from a web page', RIG.replaceAll(': ', ':\u00A0').replaceAll('\n  ', '\n\u00A0\u00A0')],
  ['a Markdown fence', `\`\`\`yaml\n${RIG}\`\`\`\n`],
])('reads a rig saved with %s as the clean one', (_, content) => {
  expect(summarise(load(content))).toEqual(summarise(load(RIG)));
});

test('a damaged rig file loads, or gets a message', () => {
  const { write } = scratch();
  const junk = fc.oneof(
    fc.string({ maxLength: 4 }),
    fc.constantFrom('null', '[]', '{}', '__proto__', '*a', '!!set', '1e999', '\n', '- ', '<<: '),
  );
  fc.assert(
    fc.property(fc.nat(RIG.length), fc.nat(12), junk, (at, cut, text) => {
      try {
        expect(loadRig(write('rig.yaml', RIG.slice(0, at) + text + RIG.slice(at + cut))).doors).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('an address copied from a manual is refused, or doubted where it could be right', () => {
  for (const written of ['00017', '"00017"', '000017']) {
    expect(() => load(RIG.replace('coil: 1', `coil: ${written}`))).toThrow(/line 17: .*"coil: 16"/s);
  }
  expect(warningsFor(load(RIG.replace('input: 3', 'register: 40001')))[0]).toContain('"register: 0"');
});

test('a decimal comma may stand inside braces', () => {
  const { timing } = load('version: 1\ntiming: { dwell: 20,5s, retryWait: 1,5 s,followTimeout: 4s }');
  expect(timing).toMatchObject({ dwell: 20_500, retryWait: 1500, followTimeout: 4000 });
});
