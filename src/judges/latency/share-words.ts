import { formatMs } from '../../base/time/duration.js';
import { type Breakdown, SHARES, type Share } from './measure.js';

export const SHARE_NAMES: Record<Share, string> = {
  psdTravel: 'PSD travel',
  signalRoom: 'signal room',
  link: 'link',
  controller: 'controller',
  waiting: 'waiting',
  unknown: 'unexplained',
};

/** Such as "3.00 s PSD travel + 2.00 s signal room". */
export function breakdownInWords(breakdown: Breakdown): string {
  const parts = SHARES.filter((share) => breakdown[share]);
  return parts.map((share) => `${formatMs(breakdown[share])} ${SHARE_NAMES[share]}`).join(' + ') || 'no delay';
}
