import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { channelMapOf } from '../../src/cli/common/traces.js';
import { openTrace, playTrace } from '../../src/judges/captures/open.js';
import { isMeasured, measureStops } from '../../src/judges/latency/measure.js';
import { needs, psdctl, scratch } from '../support/system.js';

// The samples are made up, after the layouts that these tools write.
const sample = (name) => join(import.meta.dirname, 'samples', name);
const written = (text) => scratch().write('capture', text);

async function read(file, flags = {}) {
  const trace = await openTrace(file, channelMapOf(flags, isMeasured));
  const records = [];
  await playTrace(trace, (record) => records.push(record));
  return {
    records,
    warnings: trace.warnings.join('\n'),
    stops: measureStops(trace.header, records).map((stop) => stop.closeToAtcMs),
  };
}
const volts = (adc, atc) => ({ channel: [`ADC=${adc}`, `ATC=${atc}`], threshold: ['12V'] });

test.each([
  ['stray-reset.vcd', {}, 300],
  ['plc-trace.csv', {}, 500],
  ['plc-trace.csv', { sampleRate: '1kHz' }, 500],
  ['plc-datalog.csv', {}, 2500],
  ['plc-datalog.csv', { sampleRate: '1kHz', timeUnit: 'ms' }, 2500],
  ['siemens-trace.csv', {}, 300],
  ['siemens-log.csv', {}, 300],
  ['twincat.csv', {}, 300],
  ['codesys.csv', {}, 300],
  ['scope-volts.csv', volts(1, 2), 1000],
  ['rigol.csv', volts('CH1', 'CH2'), 300],
  ['picoscope.csv', volts('Channel A', 'Channel B'), 300],
])('%s with %j gives %i ms', async (name, flags, ms) => {
  expect((await read(sample(name), flags)).stops).toEqual([ms]);
});

const table = (header, times) =>
  `${header},ADC,ATC\n${times.map((time, row) => `${time},${+(row > 0)},${+(row > 1)}\n`).join('')}`;

describe('times', () => {
  test.each([
    ['t [s]', [0, 1, 2.5]],
    ['Elapsed (ms)', [0, 1000, 2500]],
    ['Time in s', [0, 1, 2.5]],
    ['시간(초)', [0, 1, 2.5]],
    ['Time', ['23:59:58.000', '23:59:59.000', '00:00:00.500']],
    ['Time', ['11:59:58 AM', '11:59:59 AM', '12:00:00.5 PM']],
    ['Time', ['59:58.0', '59:59.0', '00:00.5']],
    ['일시', ['2026-03-02 오후 11:59:58', '2026-03-02 오후 11:59:59', '2026-03-03 오전 12:00:00.5']],
    ['Stamp', ['31.03.2026 23:59:58', '31.03.2026 23:59:59', '01.04.2026 00:00:00.500']],
    ['When', ['DTL#2026-03-02-08:00:00', 'DTL#2026-03-02-08:00:01', 'DTL#2026-03-02-08:00:02.5']],
    ['Time', ['2026-03-29T00:59:58+00:00', '2026-03-29T00:59:59+00:00', '2026-03-29T02:00:00.5+01:00']],
    ['timestamp_ms', [0, 1000, 2500]],
    ['Time,ms', ['10:00:00.000,0', '10:00:01.900,900', '10:00:03.400,400']],
    ['Time,millis', ['10:00:00,0', '10:00:01,1000', '10:00:02,2500']],
    ['Time,Min', ['10:00:00.000,1', '10:00:01.000,2', '10:00:02.500,3']],
    ['Date,time_ms,Unit', ['2026-03-02,0,V', '2026-03-02,1000,V', '2026-03-02,2500,V']],
    ['Time,ms', ['08:00:00,0', '08:00:00,900', '08:00:02,400']],
  ])('under %s, as %j', async (header, times) => {
    expect((await read(written(table(header, times)))).stops).toEqual([1500]);
  });

  test('a signal CSV may count in seconds', async () => {
    expect((await read(written('time_s,signal,value\n0,ADC,0\n0,ATC,0\n1,ADC,1\n2.5,ATC,1\n'))).stops).toEqual([1500]);
  });

  test('a column that may be the time is asked about, and no sample rate is laid over it', async () => {
    const file = written(table('Tick', [0, 1000, 2500]));
    for (const flags of [{}, { sampleRate: '1kHz' }])
      await expect(read(file, flags)).rejects.toThrow(/--time-column "Tick"/);
    expect((await read(file, { timeColumn: 'Tick', timeUnit: 'ms' })).stops).toEqual([1500]);
  });

  test.each([
    [table('Date,Time', ['1/2/2026,08:00:00', '1/2/2026,08:00:01', '1/5/2026,08:00:02']), /order of day and month/],
    [table('Time', ['08:00:00', '08:00:05', '08:00:04']), /goes backwards/],
    [table('Time,Sample time (ms)', ['08:00:00,1', '08:00:05,2']), /disagree/],
    [table('Tick', [0, 500, 500]), /may hold the times/],
    [table('Tick', ['T#0ms', 'T#1s', 'T#2s']), /may hold the times/],
    [table('Hour,Minute,Second', ['8,0,0', '8,0,1']), /split over columns/],
    [table('time_s,time_ms', ['0,0', '1,5', '2,9']), /more than one time column/],
    ['Time[s],ADC,Time[s],ATC\n0,0,0,0\n1,1,2,1\n', /they differ/],
  ])('refuses %j', (text, why) => expect(read(written(text))).rejects.toThrow(why));
});

describe('volts', () => {
  const rows = (atc) => `time_ms,ADC,ATC\n${atc.map((level, row) => `${row},${row ? 24 : 0},${level}\n`).join('')}`;

  test('noise about the threshold makes one edge', async () => {
    const { records } = await read(written(rows([0.1, 0.1, 12.4, 11.6, 13.5, 11.5, 12.6, 24])), { threshold: ['12V'] });
    expect(records.flatMap(({ t, set }) => (set && 'ATC' in set ? `${t}:${set.ATC}` : []))).toEqual(['0:0', '4:1']);
  });

  test('need a threshold, which each signal may have of its own', async () => {
    const file = written(rows([0.1, 0.1, 3.3]));
    await expect(read(file)).rejects.toThrow(/--threshold/);
    expect((await read(file, { threshold: ['12V'] })).warnings).toMatch(/ATC stays between 0.1 V and 3.3 V/);
    expect((await read(file, { threshold: ['12V', 'ATC=1,6V'] })).stops).toEqual([1]);
  });

  test('may stand beside logic levels', async () => {
    expect((await read(written(rows([0, 0, 1])), { threshold: ['12V'] })).stops).toEqual([1]);
    expect((await read(written(rows([0, 0, 1, 24])), { threshold: ['12V'] })).stops).toEqual([2]);
  });
});

describe('a channel', () => {
  test('that the job does not need cannot stop it', async () => {
    const { stops, warnings } = await read(
      written('time_ms,ADC,ATC,Reset,Gap\n0,0,0,idle,1\n1,1,0,idle,x\n3,1,1,busy,0\n'),
    );
    expect([stops, warnings]).toEqual([[2], expect.stringMatching(/RESET was read only.*GAP was read only/s)]);
  });

  test('that clashes is settled by following the advice', async () => {
    const file = written(readFileSync(sample('stray-reset.vcd'), 'utf8').replace('s reset', 's atc'));
    await expect(read(file)).rejects.toThrow('--channel ATC=bench.ATC');
    expect((await read(file, { channel: ['ATC=bench.ATC'] })).stops).toEqual([300]);
    expect((await read(file, { channel: ['ATC=unit.atc'] })).stops).toEqual([]);
  });
});

describe('a VCD', () => {
  test('holds the values before its first time from 0', () => {
    const { status, stdout } = psdctl(['check', sample('early-values.vcd'), '--json']);
    expect([status, JSON.parse(stdout).violations]).toMatchObject([1, [{ id: 'I1', t: 0, lastedMs: 4000 }]]);
  });

  const edges = async (file) => (await read(file)).records.filter(({ set }) => set);
  const run = (command, ...args) => spawnSync(command, args, { encoding: 'utf8' }).stdout;

  test("from Icarus Verilog has the edges that GTKWave's tools and sigrok find", async (context) => {
    for (const [name, command] of [['iverilog'], ['gtkwave', 'vcd2fst'], ['sigrok-cli']])
      needs(context, name, `command -v ${command ?? name}`);
    const { write, path } = scratch();
    const bench = write(
      'bench.v',
      `\`timescale 1ms/1ms
      module unit(input adc, output reg atc = 0); reg reset = 0; always @(posedge adc) #300 atc = 1; endmodule
      module bench; reg adc = 0; reg reset = 1; wire atc; unit dut(adc, atc);
        initial begin $dumpfile("${path('a.vcd')}"); $dumpvars; #100 adc = 1; #900 $finish; end
      endmodule`,
    );
    run('iverilog', '-o', path('sim'), bench);
    run('vvp', path('sim'));
    run('vcd2fst', path('a.vcd'), path('a.fst'));
    const chosen = { channel: ['ADC=bench.adc', 'ATC=bench.atc'] };
    for (const file of [path('a.vcd'), write('b.vcd', run('fst2vcd', path('a.fst')))])
      expect((await read(file, chosen)).stops).toEqual([300]);

    run('vcd2fst', sample('early-values.vcd'), path('c.fst'));
    expect(await edges(write('c.vcd', run('fst2vcd', path('c.fst'))))).toEqual(await edges(sample('early-values.vcd')));
    const plain = write(
      'd.vcd',
      psdctl(['export', path('a.vcd'), '--format', 'vcd', ...chosen.channel.flatMap((each) => ['--channel', each])])
        .stdout,
    );
    run('sigrok-cli', '-i', plain, '-o', path('d.sr'));
    expect(await edges(path('d.sr'))).toEqual(await edges(plain));
  });
});

describe('a sigrok session', () => {
  test('gives the edges of its logic and analog channels that its CSV does', async (context) => {
    needs(context, 'sigrok-cli');
    const { path } = scratch();
    const sigrok = (...args) => spawnSync('sigrok-cli', args, { encoding: 'utf8', maxBuffer: 1 << 26 });
    sigrok(
      '-d',
      'demo:logic_channels=12:analog_channels=1',
      '-c',
      'samplerate=1m',
      '--samples',
      '20000',
      '-o',
      path('a.sr'),
    );
    const both = await read(path('a.sr'), { channel: ['ADC=D9', 'ATC=A0'], threshold: ['1V'] });
    for (const [signal, channel] of [
      ['ADC', 'D9'],
      ['ATC', 'A0'],
    ]) {
      const printed = sigrok(
        '-i',
        path('a.sr'),
        '-C',
        channel,
        '-O',
        signal === 'ADC' ? 'bits:width=0' : 'analog',
      ).stdout;
      const levels =
        signal === 'ADC'
          ? [...printed.matchAll(/^D9:(.*)/gm)].flatMap(([, bits]) => [...bits.replaceAll(' ', '')].map(Number))
          : [...printed.matchAll(/^A0: (\S+)/gm)].map(([, volts]) => Number(volts > 1));
      const wanted = levels.flatMap((level, at) => (level === levels[at - 1] ? [] : `${at} ${level}`));
      expect(wanted.length).toBeGreaterThan(100);
      expect(
        both.records.flatMap(({ t, set }) => (set && signal in set ? `${Math.round(t * 1000)} ${set[signal]}` : [])),
      ).toEqual(wanted);
    }
  });

  test('that is cut off is refused', () => expect(read(written('PK\x03\x04 and no more'))).rejects.toThrow(/damaged/));
});
