import { createRequire } from 'node:module';

export function fromCp949(bytes: Buffer): string {
  // iconv-lite is loaded only here, because its tables are large and few files need them.
  const iconv = createRequire(import.meta.url)('iconv-lite') as { decode(bytes: Buffer, encoding: string): string };
  return iconv.decode(bytes, 'cp949');
}

/**
 * Says whether text decoded as CP949 is really Korean. Other code pages often decode as CP949 without error, but the
 * result is rare syllables and Hanja instead of everyday Hangul.
 */
export function isKorean(text: string, bytes: Buffer): boolean {
  if (text.includes('\uFFFD')) return false;
  const pairs = bytes.toString('latin1').match(/[\x80-\xff]./gs) ?? [];
  const usual = pairs.filter((pair) => /[\xa1-\xc8][\xa1-\xfe]/.test(pair));
  return usual.length >= pairs.length * 0.75 && !looksChinese(text);
}

/**
 * Matches jamo that are rare in Korean text: tense initial consonants, rare vowels, and most final consonants. The
 * common finals, which do not match, are ㅅ, ㅆ and the six that Sino-Korean words use.
 */
const RARE_JAMO =
  /[\u1101\u1104\u1108\u110A\u110D\u1164\u116B\u1170]|(?![\u11A8\u11AB\u11AF\u11B7\u11B8\u11BA-\u11BC])[\u11A8-\u11C2]/;

/**
 * Chinese (GBK) text decoded as CP949 gives random syllables, many of them rare. One or two rare syllables prove
 * nothing, because real names such as 뚝섬 have them.
 */
function looksChinese(text: string): boolean {
  const letters = [...new Set(text.match(/[\p{sc=Hangul}\p{sc=Han}]/gu))];
  const odd = letters.filter((letter) => /\p{sc=Han}/u.test(letter) || RARE_JAMO.test(letter.normalize('NFD')));
  return odd.length >= 3 && odd.length > letters.length * 0.35;
}
