// The TWC link's lines, as docs/links.md gives them.
import crc16ccitt from 'crc/calculators/crc16ccitt';
import { type Bit, TRAIN_NUMBER } from '../../base/signals/names.js';

export const POLL_NUMBERS = 65_536;

export interface TwcStatus {
  /** The number of the newest poll that the sender has read. */
  poll: number;
  TB: Bit;
  ADC: Bit;
  train: string | null;
}

export const pollLine = (poll: number): string => checked(`TWC1 POLL ${poll}`);

export const statusLine = ({ poll, TB, ADC, train }: TwcStatus): string =>
  checked(`TWC1 STATUS ${poll} ${TB} ${ADC} ${train ?? '-'}`);

export function readPoll(line: string): number | undefined {
  const [, poll] = /^TWC1 POLL (\d{1,5})$/.exec(bodyOf(line)) ?? [];
  return poll === undefined ? undefined : Number(poll);
}

export function readStatus(line: string): TwcStatus | undefined {
  const [, poll, TB, ADC, train] = /^TWC1 STATUS (\d{1,5}) ([01]) ([01]) (\S+)$/.exec(bodyOf(line)) ?? [];
  if (train === undefined || (train !== '-' && !TRAIN_NUMBER.test(train))) return undefined;
  return { poll: Number(poll), TB: TB === '1' ? 1 : 0, ADC: ADC === '1' ? 1 : 0, train: train === '-' ? null : train };
}

export function describeLine(line: string): string {
  const [poll, status] = [readPoll(line), readStatus(line)];
  if (status) return `after poll ${status.poll}: TB ${status.TB}, ADC ${status.ADC}, train ${status.train ?? 'none'}`;
  return poll === undefined ? 'a damaged line' : `poll ${poll}`;
}

function checked(body: string): string {
  return `${body}*${crc16(body).toString(16).toUpperCase().padStart(4, '0')}\n`;
}

/** Returns the text before the CRC, or an empty string if the CRC is wrong. */
function bodyOf(line: string): string {
  const [, body = '', check = ''] = /^(.*)\*([0-9A-F]{4})$/i.exec(line) ?? [];
  return Number.parseInt(check, 16) === crc16(body) ? body : '';
}

/** CRC-16/CCITT-FALSE, which is Python's `binascii.crc_hqx(text, 0xFFFF)`. */
const crc16 = (text: string) => crc16ccitt(Buffer.from(text, 'latin1'));
