import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { LineDecoder } from '../../src/base/files/decode.js';
import { decodeText, readText, streamLines } from '../../src/base/files/text.js';
import { scratch } from '../support/system.js';

const TEXT = 'station,metres\n종합운동장,975\n삼성,1317\n선릉,1203\n역삼,775\n강남,1245\n';
const SAVED = {
  'UTF-8': Buffer.from(TEXT),
  'UTF-8 with a mark': Buffer.from(`\uFEFF${TEXT}`),
  'decomposed Hangul': Buffer.from(TEXT.normalize('NFD')),
  'UTF-16LE': iconv.encode(`\uFEFF${TEXT}`, 'utf16le'),
  'UTF-16BE': iconv.encode(`\uFEFF${TEXT}`, 'utf16be'),
  'unmarked UTF-16LE': iconv.encode(TEXT, 'utf16le'),
  'unmarked UTF-16BE': iconv.encode(TEXT, 'utf16be'),
  CP949: iconv.encode(TEXT, 'cp949'),
  CRLF: Buffer.from(TEXT.replaceAll('\n', '\r\n')),
  CR: Buffer.from(TEXT.replaceAll('\n', '\r')),
};

describe.each(Object.entries(SAVED))('%s', (_, bytes) => {
  test('gives the same text', () => expect(decodeText(bytes, 'f')).toBe(TEXT));

  test('gives the same lines wherever a stream splits it', () => {
    for (let cut = 0; cut <= bytes.length; cut++) {
      const decoder = new LineDecoder('f');
      const batches = [...decoder.decode(bytes.subarray(0, cut), false), ...decoder.decode(bytes.subarray(cut), true)];
      expect(batches.flatMap(({ lines }) => lines).join('\n')).toBe(TEXT);
    }
  });
});

test('CP949 with no final line end is whole', () => {
  expect(decodeText(iconv.encode('a\n교대', 'cp949'), 'f')).toBe('a\n교대');
});

test.each([
  ['win1252', 'Gare de Châtelet'],
  ['win1252', 'Äußere Straße'],
  ['win1251', 'Москва'],
  ['shiftjis', '東京駅'],
  ['gbk', '北京南 车公庄 长椿街 菜市口'],
])('%s is refused with its line, not read as Korean', (encoding, name) => {
  expect(() => decodeText(iconv.encode(`a\nb\n${name}\n`, encoding), 'f')).toThrow(/f, line 3: .*cannot be told/);
});

test.each(['뚝섬', '쌍문 까치산 서울숲 홍대입구', '열차가 떠났으며 문이 닫혔습니다', '서울(漢陽) 시청 종각'])(
  '%s in CP949 is Korean',
  (name) => {
    expect(decodeText(iconv.encode(name, 'cp949'), 'f')).toBe(name);
  },
);

test('a workbook and a binary file are named as such', () => {
  expect(() => decodeText(Buffer.from('PK\x03\x04\0\0'), 'f')).toThrow(/workbook/);
  expect(() => decodeText(Buffer.from('some text\nmore\0\0\0\0'), 'f')).toThrow(/line 2: .*NUL/);
});

test('size limits are refused', async () => {
  const file = scratch().write('long', `ok\n${'x'.repeat(2 ** 21)}`);
  expect(() => readText(file, 1024)).toThrow(/limit of 1 KiB/);
  await expect(async () => {
    for await (const _ of streamLines(file));
  }).rejects.toThrow(/line 2: the line is over the limit/);
});

test('damaged bytes give text or a clear error', () => {
  const damage = fc.array(fc.tuple(fc.nat(200), fc.nat(255)), { maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...Object.values(SAVED)), damage, fc.nat(200), (clean, edits, length) => {
      const bytes = Buffer.from(clean.subarray(0, length));
      for (const [at, byte] of edits) bytes[at] = byte;
      let text = '';
      try {
        text = decodeText(bytes, 'f');
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
      expect(text).not.toMatch(/[\r\0]/);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
