import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { readChannelMap } from '../../src/judges/captures/channel-map.js';
import { exportCsv, exportVcd } from '../../src/judges/captures/export.js';
import { openTrace, playTrace } from '../../src/judges/captures/open.js';
import { readSignalCsv } from '../../src/judges/captures/signal-csv.js';
import { measureStops } from '../../src/judges/latency/measure.js';
import { needs, scratch } from '../support/system.js';
import { headerWith, LEGACY_STOP, script, traceText } from '../trace/script.js';

async function read(file, map) {
  const trace = await openTrace(file, map);
  const records = [];
  await playTrace(trace, (record) => records.push(record));
  return { ...trace, records };
}
const readText = (content, map) => read(scratch().write('trace', content), map);
const changes = ({ records }) => records.filter(({ set }) => set && Object.keys(set).length);
const mapOf = (yaml) => readChannelMap(scratch().write('map.yaml', `version: 1\n${yaml}`));
async function joined(pieces) {
  let text = '';
  for await (const piece of pieces) text += piece;
  return text;
}

const RECORDS = [...script(LEGACY_STOP), { t: 20_000, kind: 'note', text: '종합운동장' }];
const RECORDED = traceText(headerWith({ name: '삼성' }), RECORDS);

describe('a recorded trace', () => {
  test.each([0, 5000])(
    'half-written by a power cut at any byte, with %i NULs after, opens up to its last whole record',
    async (nuls) => {
      const bytes = Buffer.from(RECORDED);
      const { write } = scratch();
      for (let cut = 0; cut <= bytes.length; cut += cut > bytes.length - 80 || cut < 100 ? 1 : 13) {
        const kept = bytes.subarray(0, cut);
        const { records, warnings } = await read(write('cut', Buffer.concat([kept, Buffer.alloc(nuls)])));
        const wholeLines = kept.toString().split('\n').length - 1;
        const lacksOnlyItsEnd = bytes[cut] === 0x0a && !nuls;
        expect(records).toEqual(RECORDS.slice(0, Math.max(0, wholeLines - (lacksOnlyItsEnd ? 0 : 1))));
        if (nuls || (bytes[cut - 1] !== 0x0a && !lacksOnlyItsEnd)) expect(warnings.join()).toMatch(/cut off|empty/);
        else expect(warnings).toEqual([]);
      }
    },
  );

  test('skips kinds that it does not know', async () => {
    expect((await readText(`${RECORDED}{"t":1,"kind":"weather"}\n`)).records).toEqual(RECORDS);
  });

  test.each([
    [RECORDED.replace('"version":1', '"version":2'), /version 2.*\n.*Upgrade/],
    [RECORDED.replace('{"t":1000', '{t:1000'), /line 4: the trace is damaged/],
    [RECORDED.replace('{"OCC":1}', '{"OOC":1}'), /line 4: .*unknown signal "OOC"/],
    [RECORDED.replace('{"OCC":1}', '{"OCC":2}'), /line 4: .*OCC is neither 0 nor 1/],
    [RECORDED.replace('"t":1000,', '"t":9999,'), /line 5: time goes backwards/],
    ['{"name":"psdctl"}', /does not start with a trace header/],
  ])('refuses fault %# with its place', (text, message) => expect(readText(text)).rejects.toThrow(message));
});

describe('a signal CSV', () => {
  async function steps(rows, doors) {
    const all = [];
    for await (const batch of readSignalCsv(scratch().write('s.csv', `time_ms,signal,value\n${rows}`), doors))
      all.push(...batch);
    return all;
  }

  test('groups the rows of one time', async () => {
    expect(await steps('0,lat,TRUE\n\n2.5,ADC,1\n2.5,ATC,0\n2.5,ADC,1.0\n2.5,TB,1')).toEqual([
      { t: 0, line: 2, inputs: { LAT: 1 } },
      { t: 2.5, line: 4, inputs: { ADC: 1, TB: 1 }, outputs: { ATC: 0 } },
    ]);
  });

  test.each([
    ['0,OOC,1', /line 2: unknown signal "OOC"\n.*"OCC"/],
    ['0,OCC,2', /line 2: OCC cannot be "2"/],
    ['0,OCC,', /line 2: OCC has no value/],
    ['5,OCC,1\n4,OCC,0', /line 3: time goes backwards, from 5 ms to 4 ms/],
    ['5,OCC,1\n5,OCC,0', /line 3: OCC is both 0 and 1 at 5 ms/],
    ['-1,OCC,1', /line 2: the time cannot be -1 ms/],
    ['0,DOOR_CLOSED_3,1', /line 2: .*numbered 1 to 2/],
  ])('refuses %j', (rows, message) => expect(steps(rows, 2)).rejects.toThrow(message));

  test('that is empty is no trace', () => expect(read(scratch().write('s.csv', ''))).rejects.toThrow(/empty/));

  test('with no header is told which to add', () =>
    expect(readText('0,ADC,0\n1,ADC,1\n')).rejects.toThrow(/no header row.*time_ms,signal,value/s));

  test('has a signal at 0 until its first row', async () => {
    const trace = await readText('time_ms,signal,value\n0,ODR,1\n9,TB,1');
    expect(changes(trace)).toEqual(script('0 !TB ODR | 9 TB'));
  });
});

const VCD = `$timescale 10us $end
$scope module tb $end $var wire 1 # adc $end $var real 64 r volts $end
$scope module dut $end $var wire 1 # adc $end $var reg 1 $ ATC $end $upscope $end $upscope $end
$enddefinitions $end
#0 $dumpvars 0# b0 $ r1.5 r $end
#150000 1#
$comment #1 is no time $end
#200000
1$
`;
const CAPTURES = {
  'Saleae Logic 1': 'Time[s], ADC, ATC\n0.000000000000000, 0, 0\n1.500000000000000, 1, 0\n2.000000000000000, 1, 1\n',
  'Saleae Logic 2': 'Time [s],ADC,ATC\n0.000000000,0,0\n1.500000000,1,0\n2.000000000,1,1\n',
  'ISO 8601 times':
    'Time [s],ADC,ATC\n2024-05-01T23:59:59.250000000+09:00,0,0\n2024-05-02T00:00:00.750000000+09:00,1,0\n2024-05-02T00:00:01.250000000+09:00,1,1\n',
  'a spreadsheet': 'Time;12:00\nBench 2\n\natc;Time (ms);adc\n0;0;0\n0;1500,0;1\n1;2000;1\n',
  'a simulator': VCD,
};

describe('a capture', () => {
  test.each(Object.entries(CAPTURES))('from %s gives its changes', async (_, text) => {
    const rounded = changes(await readText(text)).map((record) => ({ ...record, t: Math.round(record.t * 1e6) / 1e6 }));
    expect(rounded).toEqual(script('0 !ADC !ATC | 1500 ADC | 2000 ATC'));
  });

  test('is named, inverted and timed by its map, which reports what it left out', async () => {
    const map = mapOf('sampleRate: 2kHz\nsignals:\n  adc: channel 0\n  ATC: { channel: Channel 1, invert: true }');
    const trace = await readText('Sample, Channel 0, Channel 1, Channel 2\n0, 0, 1, 0\n10, 1, 0, 1\n', map);
    expect(changes(trace)).toEqual(script('0 !ADC !ATC | 5 ADC ATC'));
    expect(trace.warnings).toEqual([expect.stringContaining('Channel 2')]);
  });

  test('has a channel for each bit of a bus', async () => {
    const vcd = '$timescale 1ms $end $var wire 4 ! io [3:0] $end $enddefinitions $end\n#0 bx !\n#1 b1 !\n#2 b1000 !';
    const trace = await readText(vcd, mapOf('signals: { ADC: "io[0]", ATC: "io[3]" }'));
    expect(changes(trace)).toEqual(script('1 ADC !ATC | 2 !ADC ATC'));
  });

  test.each([
    ['Time [s],Channel 0,Channel 1\n0,0,0', /no channel has a signal's name: Channel 0, Channel 1/],
    ['Time [s],/ATC\n0,0', /no channel has a signal's name/],
    ['Time,ADC\n0,0', /"Time" has no unit/],
    ['ADC,ATC\n0,0', /--sample-rate/],
    ['Time[s],ADC,Time[s],ATC\n0,0,1,0', /more than one time column/],
    ['Time [s],ADC,adc\n0,0,0', /ADC could be "ADC" or "adc"/],
    ['Time [s],ADC\n0,3.3', /line 2: ADC reads 3.3.*--threshold/s],
    ['Time [s],ADC\n0,1\n1,X\n2,1', /line 3: ADC has no level/],
    ['Time [s],ADC\n0,1\n0,0', /line 3: ADC is both 0 and 1 at 0 ms/],
    ['Time [s],ADC\n2,1\n1,0', /line 3: time goes backwards/],
    [VCD.replace('$timescale 10us $end', ''), /no \$timescale/],
    [VCD.replace('1 # adc', '1 % adc'), /ADC could be "tb.adc" or "tb.dut.adc"/],
    [`${VCD}1?`, /line 10: no \$var has the code "\?"/],
    ['$scope module a $end\n'.repeat(40), /nested over 32/],
  ])('with fault %# is refused with the cause', (text, message) => expect(readText(text)).rejects.toThrow(message));

  test("that lacks a mapped channel is refused at the map's line", async () => {
    await expect(readText('Time [s],D0\n0,0', mapOf('signals:\n  ADC: D9'))).rejects.toThrow(
      /map.yaml, line 3: .*"D9"/,
    );
  });

  test.for(['csv', 'csv:time=true', 'csv:time=true:label=channel:dedup=true', 'csv:label=off', 'vcd'])(
    'from sigrok-cli -O %s has true times at 24 kHz',
    async (format, context) => {
      needs(context, 'sigrok-cli');
      const { write, path } = scratch();
      const samples = write('in.bin', Buffer.concat([0, 1, 3].map((bits) => Buffer.alloc(2400, bits))));
      const input = ['-I', 'binary:numchannels=2:samplerate=24000', '-i', samples];
      spawnSync('sigrok-cli', [...input, '-o', path('capture.sr')]);
      const { stdout } = spawnSync('sigrok-cli', ['-i', path('capture.sr'), '-O', format], { encoding: 'utf8' });
      const { records } = await read(write('out', stdout), mapOf('signals: { ADC: 0, ATC: 1 }'));
      expect(measureStops({}, records).map((stop) => stop.closeToAtcMs)).toEqual([100]);
    },
  );
});

describe('an export', () => {
  const exported = async (text) => {
    const file = scratch().write('in', text);
    return { csv: await joined(exportCsv(await openTrace(file))), vcd: await joined(exportVcd(() => openTrace(file))) };
  };

  test('reads back as the same signals, to the microsecond', async () => {
    const records = script(`${LEGACY_STOP} | 20000.125 OCC`).filter(({ set }) => set);
    const { csv, vcd } = await exported(traceText({ ...headerWith(), time: 'real' }, records));
    expect(changes(await readText(csv))).toEqual(records);
    expect((await exported(vcd)).csv).toBe(csv);
  });

  test('of virtual time as VCD counts in milliseconds, unless that would lose a pulse', async () => {
    const vcdOf = async (more) => (await exported(traceText(headerWith(), script(`${LEGACY_STOP} | ${more}`)))).vcd;
    expect(await vcdOf('21000.125 OCC')).toMatch(/timescale 1 ms.*\n#21000\n1\w\n#21001\n$/s);
    expect(await vcdOf('21000.125 OCC | 21000.25 !OCC')).toContain('timescale 1 us');
  });

  test('starts at 0 when a capture starts before its trigger', async () => {
    expect((await exported('Time [s],ADC\n-0.5,0\n0,1')).csv).toBe('time_ms,signal,value\n0,ADC,0\n500,ADC,1\n');
  });

  test('as VCD is read by sigrok-cli with the same five seconds', async (context) => {
    needs(context, 'sigrok-cli');
    const { write, path } = scratch();
    const vcd = write('out.vcd', (await exported(RECORDED)).vcd);
    spawnSync('sigrok-cli', ['-I', 'vcd', '-i', vcd, '-O', 'csv', '-o', path('back.csv')]);
    expect(readFileSync(path('back.csv'), 'utf8')).toContain('libsigrok');
    expect(measureStops({}, (await read(path('back.csv'))).records)).toMatchObject([{ closeToAtcMs: 5000 }]);
  });
});

test('a damaged trace of any format gives records in time order, or a clear error', async () => {
  const { write } = scratch();
  const sigrok =
    '; CSV generated by libsigrok 0.5.2\n; Channels (2/8): ADC, ATC\n; Samplerate: 1 kHz\nlogic,logic\n0,0\n1,1\n';
  const sources = [RECORDED, sigrok, 'time_ms,signal,value\n0,LAT,1\n10,OCC,1\n20,ATC,0\n', ...Object.values(CAPTURES)];
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...'",;\n#$ -9ex{\0'.split(''), '', '1e999', 'null'));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...sources), fc.array(edit, { maxLength: 3 }), async (clean, edits) => {
      const text = edits.reduce(
        (t, [at, cut, put]) => t.slice(0, at % t.length) + put + t.slice((at % t.length) + cut),
        clean,
      );
      const outcome = await read(write('damaged', text)).catch((error) => error);
      if (outcome instanceof Error) return void expect(outcome).toBeInstanceOf(InputError);
      const times = outcome.records.map(({ t }) => t);
      expect(times).toEqual(times.filter(Number.isFinite).sort((a, b) => a - b));
    }),
    { seed: 1, numRuns: 400 },
  );
});
