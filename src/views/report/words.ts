import { formatDuration, formatMs } from '../../base/time/duration.js';
import type { TraceHeader } from '../../base/trace/records.js';
import { counted } from '../../base/words.js';
import { type Breakdown, type Closing, isAtcWired, SHARES, type Share } from '../../judges/latency/measure.js';
import type { DoorStroke } from '../../judges/latency/strokes.js';
import type { LatencySummary } from '../../judges/latency/summary.js';
import type { StrokeTiming } from '../../judges/latency/train-stroke.js';

export const closingInWords = ({ close, signalRoomDelayMs }: Closing): string =>
  `${close}, signal room ${formatDuration(signalRoomDelayMs)}`;

/** The four shares that every stop has, and the others if they took any time. */
export function sharesOf(breakdowns: readonly Breakdown[]): Share[] {
  const isUsual = (share: Share) => share !== 'waiting' && share !== 'unknown';
  return SHARES.filter((share) => isUsual(share) || breakdowns.some((breakdown) => breakdown[share]));
}

/** The remarks that a reader needs in order to interpret a run's figures correctly. */
export function remarksOn(
  summary: LatencySummary & { unmeasured: number; doors: DoorStroke[]; strokesMs: StrokeTiming | null },
  header: TraceHeader,
): string[] {
  const [usual] = summary.doors.filter(({ last }) => last).sort((a, b) => b.last - a.last);
  const { breakdownMs, waitedFor, reopened, unmeasured, strokesMs } = summary;
  return [
    ...Object.entries(waitedFor).map(([wait, stops]) => `Waiting on ${wait} held up ${counted(stops, 'stop')}.`),
    usual &&
      `Door ${usual.door} was the last to lock in ${usual.last} of ${counted(summary.count, 'stop')}. Its mean stroke was ${formatMs(usual.meanMs)}.`,
    strokesMs &&
      `The quickest PSD closed in ${formatMs(strokesMs.psdStroke)}, and the train's doors in ${formatMs(strokesMs.trainStroke)}. For a matched close, set timing: { psdStroke: ${formatDuration(strokesMs.psdStroke)}, trainStroke: ${formatDuration(strokesMs.trainStroke)} }${header.rig?.close === 'matched' ? '' : ", then measure again: this leaves out the delay of the train's order."}`,
    reopened && `The PSDs reopened after a close order in ${counted(reopened, 'stop')}.`,
    unmeasured && `Not measured: ${counted(unmeasured, 'stop')} with no rise of ADC and then ATC at the platform.`,
    breakdownMs.unknown && 'To explain all of the time, the trace needs LAT, and PADC or the door contacts.',
    header.rig &&
      summary.count &&
      !isAtcWired(header) &&
      "ATC is on no device, so the controller's own reaction is not timed.",
    !header.rig &&
      breakdownMs.controller &&
      "The trace names no rig, so a signal room's delay counts as the controller's.",
  ].filter((remark) => typeof remark === 'string');
}
