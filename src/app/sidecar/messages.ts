import type { RigSummary, TraceRecord } from '../../base/trace/records.js';
import type { Command } from '../../world/commands.js';

/** How often a sidecar is fed, even with nothing to tell: the feeding is its proof that the loop is alive. */
export const FEED_MS = 100;

/** A loop that has been quiet this long has hung. A command that has waited this long is not carried out. */
export const HUNG_MS = 3000;
export const HUNG = 'the controller is not answering';

/** Monotonic, and the same in every thread. */
export const sharedNow = (): number => Number(process.hrtime.bigint() / 1_000_000n);

export interface Briefing<Settings> {
  rig: RigSummary;
  settings: Settings;
  /** Its one cell counts the batches that have been sent and not yet taken. */
  backlog: Int32Array;
}

export type ToSidecar =
  | { type: 'batch'; now: number; records: TraceRecord[] }
  | { type: 'answer'; serial: number; refusal: string | undefined }
  | { type: 'close' };

export type FromSidecar =
  | { type: 'ready'; notice: string }
  | { type: 'unfit'; problem: string; mend: string }
  | { type: 'operate'; serial: number; command: Command; by: string; sentAt: number }
  | { type: 'refuse'; control: string; by: string; reason: string }
  | { type: 'alarm'; id: string; text: string | null };
