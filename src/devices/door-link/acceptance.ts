// Decides which of a train's requests a platform obeys. It uses no I/O and no clock, so the simulated link can apply
// the same rule.
import type { Request } from './frames.js';

/** A request expires this long after the button is pressed. That leaves time for a second try over infrared. */
const OLDEST_REQUEST_MS = 1500;
/**
 * How far in the future a request may be stamped. The train's estimate of our clock normally lags it, but can lead a
 * little because the train's resonator runs fast or the stamp is rounded.
 */
const EARLIEST_REQUEST_MS = 100;

/** One train's stop at one platform. */
export interface Berth {
  platform: number;
  train: string;
  /** How long the session has run. */
  ageMs: number;
  /** The sequence number of the newest request accepted in this session, or 0. */
  sequence: number;
  /** Extra time that a slow radio is allowed before a request expires. */
  allowanceMs?: number;
}

export const REFUSALS = {
  'no-train': 'no known train is berthed',
  'other-platform': 'it is for another platform',
  'other-train': 'it is not from the berthed train',
  'not-authentic': 'it is damaged, from an earlier stop, or made without the key',
  repeated: 'it has been received already',
  'out-of-sequence': 'a later one has been received',
  late: 'it came too late',
  early: 'it is stamped in the future',
} as const;

export type Refusal = keyof typeof REFUSALS;

/** Why the request must be ignored, or undefined if it is to be obeyed. */
export function refusalOf(request: Request, authentic: boolean, berth: Berth | undefined): Refusal | undefined {
  if (!berth) return 'no-train';
  if (request.platform !== berth.platform) return 'other-platform';
  if (request.train !== berth.train) return 'other-train';
  if (!authentic) return 'not-authentic';
  if (request.sequence === berth.sequence) return 'repeated';
  if (request.sequence < berth.sequence) return 'out-of-sequence';
  if (berth.ageMs - request.stampMs > OLDEST_REQUEST_MS + (berth.allowanceMs ?? 0)) return 'late';
  if (request.stampMs - berth.ageMs > EARLIEST_REQUEST_MS) return 'early';
  return undefined;
}
