import type { RigSummary, TraceRecord } from '../../base/trace/records.js';
import type { Command } from '../../world/commands.js';

/** The loop sends a sidecar a batch of records this often. Even an empty batch shows that the loop is alive. */
export const FEED_MS = 100;

/** A loop that has been quiet this long has hung. A command that has waited this long is not carried out. */
export const HUNG_MS = 3000;
export const HUNG = 'the controller is not answering';

/** The time in milliseconds, on a monotonic clock that all threads share. */
export const sharedNow = (): number => Number(process.hrtime.bigint() / 1_000_000n);

export interface SidecarData<Settings> {
  rig: RigSummary;
  settings: Settings;
  /** A shared counter of the batches that the loop has sent and the sidecar has not yet taken. */
  backlog: Int32Array;
}

export type ToSidecar =
  | { type: 'batch'; now: number; records: TraceRecord[] }
  | { type: 'answer'; serial: number; refusal: string | undefined }
  | { type: 'close' };

export type FromSidecar =
  | { type: 'ready'; notice: string }
  | { type: 'badSettings'; problem: string; mend: string }
  | { type: 'operate'; serial: number; command: Command; by: string; sentAt: number }
  | { type: 'refuse'; control: string; by: string; reason: string }
  | { type: 'alarm'; id: string; text: string | null };
