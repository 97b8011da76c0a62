import { InputError, quoted } from '../../base/errors.js';
import type { Lines } from '../../base/files/decode.js';
import type { Bit } from '../../base/signals/names.js';
import type { TraceRecord } from '../../base/trace/records.js';
import { Capture } from './capture.js';
import { type ChannelMap, TIME_UNITS } from './channel-map.js';
import { type Channel, type Probe, probesFor } from './probes.js';

const MOST_CHANNELS = 20_000;
const WIDEST_BUS = 256;
const DEEPEST = 32;
const UNITS: Record<string, number> = { ...TIME_UNITS, ps: 1e-9, fs: 1e-12 };
/** The levels, including VHDL's weak L and H. Any other letter means that the wire has no level. */
const BITS: Record<string, Bit> = { 0: 0, 1: 1, l: 0, L: 0, h: 1, H: 1 };

/** Reads a Value Change Dump (IEEE 1364). Each bit of a bus is a channel, named like `data[3]`. */
export async function* readVcd(
  file: string,
  source: AsyncIterable<Lines>,
  map: ChannelMap,
  warn: (text: string) => void,
): AsyncGenerator<TraceRecord[]> {
  const reader = new VcdReader(file, map, warn);
  for await (const { first, lines } of source) {
    for (const [offset, text] of lines.entries()) reader.read(text, first + offset);
    yield reader.capture.take();
  }
  yield reader.end();
}

class VcdReader {
  readonly capture: Capture;
  readonly #channels: Channel[] = [];
  readonly #scopes: string[] = [];
  /** The probes of each variable, by its VCD identifier code. `bit` counts from the right of a value. */
  readonly #variables = new Map<string, { probe: Probe; bit: number }[]>();
  #probes: Probe[] | undefined;
  #msPerTick: number | undefined;
  #command: { name: string; words: string[]; line: number } | undefined;
  /** A vector's value is kept here until the next word gives its identifier code. */
  #vector: string | undefined;
  #line = 0;

  constructor(
    readonly file: string,
    readonly map: ChannelMap,
    readonly warn: (text: string) => void,
  ) {
    this.capture = new Capture(file, warn);
  }

  read(text: string, line: number): void {
    this.#line = line;
    for (const word of text.split(/\s+/)) {
      if (!word) continue;
      if (this.#command) this.#continueCommand(this.#command, word);
      else if (this.#vector !== undefined) this.#change(word, this.#vector);
      else if (word.startsWith('$')) {
        // The dump commands only bracket ordinary changes.
        if (!/^\$(end|dump(vars|all|on|off))$/.test(word)) this.#command = { name: word, words: [], line };
      } else if (this.#probes) this.#dumped(word);
    }
  }

  end(): TraceRecord[] {
    if (this.#command) {
      const { name, line } = this.#command;
      throw this.#fault(`${quoted(name)} has no $end`, 'Check that the file is whole.', line);
    }
    if (!this.#probes) throw this.#fault('there is no $enddefinitions', 'Check that the file is whole.');
    return this.capture.end(this.#probes);
  }

  #continueCommand({ name, words }: { name: string; words: string[] }, word: string): void {
    if (word !== '$end') {
      if (words.length < 8) words.push(word);
      return;
    }
    this.#command = undefined;
    if (name === '$timescale') this.#timescale(words.join(''));
    else if (name === '$var') this.#declare(words);
    else if (name === '$upscope') this.#scopes.pop();
    else if (name === '$enddefinitions') this.#endDefinitions();
    else if (name === '$scope' && this.#scopes.push(words[1] ?? '') > DEEPEST) {
      throw this.#fault(`scopes are nested over ${DEEPEST} deep`, 'Dump fewer levels.');
    }
  }

  #timescale(text: string): void {
    const [, count, unit = ''] = /^(\d+(?:\.\d+)?)([munpf]?s)$/.exec(text.toLowerCase()) ?? [];
    this.#msPerTick = Number(count) * (UNITS[unit] ?? 0);
    if (!this.#msPerTick) throw this.#fault(`${quoted(text)} is not a timescale`, 'Write one such as 1 us.');
  }

  #declare([type, size, code, ...reference]: string[]): void {
    const width = /real/.test(type ?? '') ? 1 : Number(size);
    if (!code || !reference.length || !Number.isInteger(width)) {
      throw this.#fault('the $var is incomplete', 'Give its type, size, code and name.');
    }
    this.#variables.set(code, []);
    if (/string|event/.test(type ?? '') || width > WIDEST_BUS) return;
    const written = reference.join(' ').replace(' [', '[').replace(/^\\/, '');
    const [, bus = written, left = width - 1, right = 0] = /^(.*)\[(\d+):(\d+)\]$/.exec(written) ?? [];
    for (let bit = 0; bit < width; bit++) {
      const name = width === 1 ? bus : `${bus}[${Number(right) + (Number(left) < Number(right) ? -bit : bit)}]`;
      this.#channels.push({ id: `${code} ${bit}`, name, path: [...this.#scopes, name].join('.') });
    }
    if (Math.max(this.#channels.length, this.#variables.size) > MOST_CHANNELS) {
      throw this.#fault(`there are over ${MOST_CHANNELS} channels`, 'Dump only the door signals.');
    }
  }

  #endDefinitions(): void {
    this.#msPerTick ??= this.map.timeUnit && TIME_UNITS[this.map.timeUnit];
    if (!this.#msPerTick) throw this.#fault('there is no $timescale', 'Add one, or give --time-unit.');
    this.#probes = probesFor(this.#channels, this.map, { file: this.file }, this.warn);
    for (const probe of this.#probes) {
      const [code = '', bit] = probe.channel.id.split(' ');
      this.#variables.get(code)?.push({ probe, bit: Number(bit) });
    }
  }

  #dumped(word: string): void {
    if (/^#\d+(\.\d+)?$/.test(word)) this.capture.moveTo(Number(word.slice(1)) * (this.#msPerTick ?? 0), this.#line);
    else if (/^[01xzlhuw-]./i.test(word)) this.#change(word.slice(1), word.charAt(0));
    else if (/^b[01xzlhuw-]+$/i.test(word)) this.#vector = word.slice(1);
    else if (/^r/i.test(word)) this.#vector = word;
    else if (/^s/i.test(word)) this.#vector = 'x';
    else throw this.#fault(`${quoted(word)} is neither a time nor a value`, 'Check that the file is a whole VCD.');
  }

  #change(code: string, value: string): void {
    this.#vector = undefined;
    const carried = this.#variables.get(code);
    if (!carried) throw this.#fault(`no $var has the code ${quoted(code)}`, 'Declare it, or remove the change.');
    // Values that come before any time hold from 0.
    if (!this.capture.started) this.capture.moveTo(0, this.#line);
    if (/^r/i.test(value)) {
      const real = Number(value.slice(1));
      for (const { probe } of carried) {
        const isLogic = probe.threshold === undefined && (real === 0 || real === 1);
        if (isLogic || Number.isNaN(real)) this.capture.set(probe, BITS[real], this.#line);
        else this.capture.setVolts(probe, real, this.#line);
      }
      return;
    }
    // A short value is filled out on the left with zeros, or with its own x or z.
    const fill = value.startsWith('1') ? '0' : value.charAt(0);
    for (const { probe, bit } of carried) this.capture.set(probe, BITS[value.at(-1 - bit) ?? fill], this.#line);
  }

  #fault(problem: string, mend: string, line = this.#line): InputError {
    return new InputError(problem, mend, { file: this.file, line });
  }
}
