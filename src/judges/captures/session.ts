import { text } from 'node:stream/consumers';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { InputError, messageOf, printable } from '../../base/errors.js';
import type { Bit } from '../../base/signals/names.js';
import type { TraceRecord } from '../../base/trace/records.js';
import { Capture } from './capture.js';
import { type ChannelMap, parseSampleRate } from './channel-map.js';
import { type Probe, probesFor } from './probes.js';

const BLOCK = 8192;
const MOST_METADATA = 1 << 20;
const FLOAT = 4;

/** Reads a sigrok session: a zip of its settings, and of the samples in numbered parts. */
export async function* readSession(
  file: string,
  map: ChannelMap,
  warn: (text: string) => void,
): AsyncGenerator<TraceRecord[]> {
  let zip: ZipFile | undefined;
  try {
    zip = await openPromise(file, { autoClose: false });
    yield* readSamples(file, zip, map, warn);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the sigrok session is damaged: ${printable(messageOf(error))}`, 'Save it again.', { file });
  } finally {
    zip?.close();
  }
}

async function* readSamples(file: string, zip: ZipFile, map: ChannelMap, warn: (text: string) => void) {
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
  const about = entries.get('metadata');
  if (!about || about.uncompressedSize > MOST_METADATA) {
    throw new InputError('it is a zip file, but no sigrok session', 'Unpack it. From a spreadsheet, save a CSV.', {
      file,
    });
  }
  const lines = (await text(await zip.openReadStreamPromise(about))).matchAll(/^([\w ]+?) *= *(.*?)\r?$/gm);
  const settings = new Map([...lines].map(([, key = '', value = '']) => [key, value]));
  const rate = settings.get('samplerate')?.replace(/^[\d.]+$/, '$&Hz');
  const rateHz = rate && Number.parseFloat(rate) ? parseSampleRate(rate) : map.sampleRateHz;
  if (!rateHz) throw new InputError('the session has no sample rate', 'Give it, as in --sample-rate 1kHz.', { file });
  if (map.sampleRateHz && map.sampleRateHz !== rateHz)
    warn('the session has its own sample rate, so the one given was not used');
  const channels = [...settings].flatMap(([id, name]) => (/^(probe|analog)\d+$/.test(id) ? { id, name } : []));
  const probes = probesFor(channels, map, { file }, warn);

  async function* partsOf(name: string): AsyncGenerator<Buffer> {
    for (let part = entries.has(name) ? 0 : 1; ; part++) {
      const entry = entries.get(part ? `${name}-${part}` : name);
      if (!entry) return;
      yield* await zip.openReadStreamPromise(entry);
    }
  }
  const capture = new Capture(file, warn);
  const numberOf = ({ channel }: Probe) => Number(channel.id.replace(/\D+/, ''));
  const bits = probes
    .filter(({ channel }) => channel.id.startsWith('probe'))
    .map((probe) => ({ probe, bit: numberOf(probe) - 1 }));
  const width = Number(settings.get('unitsize') ?? 1);
  if (!Number.isInteger(width) || width < 1 || width > 256) throw new Error('its unitsize is wrong');
  const logic = {
    blocks: blocksOf(partsOf(settings.get('capturefile') ?? 'logic-1'), width),
    width,
    take(block: Buffer, at: number) {
      for (const { probe, bit } of bits) capture.set(probe, (((block[at + (bit >> 3)] ?? 0) >> (bit & 7)) & 1) as Bit);
    },
  };
  const analog = probes
    .filter(({ channel }) => channel.id.startsWith('analog'))
    .map((probe) => ({
      blocks: blocksOf(partsOf(`analog-1-${numberOf(probe)}`), FLOAT),
      width: FLOAT,
      take: (block: Buffer, at: number) => capture.setVolts(probe, block.readFloatLE(at)),
    }));
  const streams = [...(bits.length ? [logic] : []), ...analog];

  for (let first = 0, count = BLOCK; count === BLOCK; first += count) {
    const read = await Promise.all(
      streams.map(async (stream) => ({ ...stream, block: (await stream.blocks.next()).value ?? Buffer.alloc(0) })),
    );
    count = Math.floor(Math.min(...read.map(({ block, width }) => block.length / width)));
    for (let sample = 0; sample < count; sample++) {
      // Most samples repeat the one before.
      if (sample && sample < count - 1 && read.every(({ block, width }) => repeats(block, sample * width, width)))
        continue;
      capture.moveTo(((first + sample) * 1000) / rateHz);
      for (const { block, width, take } of read) take(block, sample * width);
    }
    yield capture.take();
  }
  yield capture.end(probes);
}

function repeats(block: Buffer, at: number, width: number): boolean {
  for (let byte = at; byte < at + width; byte++) if (block[byte] !== block[byte - width]) return false;
  return true;
}

/** Regroups the chunks into blocks of `BLOCK` samples. The last block is shorter, and may be empty. */
async function* blocksOf(chunks: AsyncIterable<Buffer>, width: number): AsyncGenerator<Buffer, undefined> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    for (held = Buffer.concat([held, chunk]); held.length >= BLOCK * width; held = held.subarray(BLOCK * width)) {
      yield held.subarray(0, BLOCK * width);
    }
  }
  yield held;
}
