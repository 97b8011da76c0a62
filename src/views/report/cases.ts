import { InputError } from '../../base/errors.js';
import { Markup, markup } from '../../base/files/markup.js';
import { formatMs, roundToMicrosecond } from '../../base/time/duration.js';
import type { TraceHeader, TraceRecord } from '../../base/trace/records.js';
import { svgDiagram, svgDiagramHeight } from '../../base/waves/diagram-svg.js';
import { CLOSING_LANES, type Waves, wavesOf } from '../../base/waves/scope.js';
import { measureStops, type StopMeasure } from '../../judges/latency/measure.js';
import { breakdownInWords } from '../../judges/latency/share-words.js';

/** One way of closing, simulated for one stop. */
export interface CaseTrace {
  name: string;
  header: TraceHeader;
  records: TraceRecord[];
}

export interface MeasuredCase extends CaseTrace {
  /** How it closes, in a few words. */
  about: string;
  stop: StopMeasure;
  /** The diagram's time 0: when the driver pressed close or, with no press, when the PSDs were ordered to close. */
  zero: number;
  /** From the train's doors locking to the last PSD locking. It is negative if the PSDs were first. */
  psdsAfterTrainMs: number;
  /** Every case has the same stretch of time around its `zero`. */
  waves: Waves;
}

const MEANINGS: Record<string, string> = {
  CLOSE_REQ: 'button heard',
  ADC: 'train shut',
  PSD_CLOSE: 'PSD order',
  PADC: 'PSDs shut',
  ATC: 'speed code',
};

/** The lanes with their meanings, for a reader who meets the names for the first time. */
export function explained(waves: Waves, label: (name: string, meaning: string) => string): Waves {
  const lanes = waves.lanes.map(({ name, edges }) => ({ name: label(name, MEANINGS[name] ?? ''), edges }));
  return { ...waves, lanes };
}

function lockedAt(records: readonly TraceRecord[], ofTrain: boolean): number {
  const strokes = records.filter((record) => record.kind === 'leaves');
  const last = strokes.findLast(({ doors, to }) => to === 0 && (doors === 'train') === ofTrain);
  return last ? last.t + last.ms : Number.NaN;
}

const CLOSINGS = {
  sequential: 'PSDs follow the train',
  simultaneous: 'PSDs close with the train',
  matched: 'the platform closes both sets',
};

export function measureCases(traces: readonly CaseTrace[]): MeasuredCase[] {
  const measured = traces.map((trace) => {
    const [stop] = measureStops(trace.header, trace.records);
    if (stop) {
      const before = trace.records.filter(({ t }) => t <= stop.atcAt);
      const ordered = before.findLast((record) => record.kind === 'outputs' && record.set.PSD_CLOSE);
      const psdsAfterTrainMs = roundToMicrosecond(lockedAt(before, false) - lockedAt(before, true));
      return { ...trace, stop, zero: stop.buttonAt ?? ordered?.t ?? stop.closedAt, psdsAfterTrainMs };
    }
    throw new InputError(`the ${trace.name} case never got its speed code back`, 'Try shorter strokes and delays.');
  });
  const longest = Math.max(...measured.map(({ stop, zero }) => stop.atcAt - zero));
  return measured.map((each) => {
    const { header, records, zero } = each;
    const closing =
      each.stop.buttonAt === null ? 'both sets close as the dwell ends' : CLOSINGS[header.rig?.close ?? 'sequential'];
    const about = `${closing}, ${header.rig?.timing.signalRoomDelay ? 'slow signal room' : 'code sent at once'}`;
    return { ...each, about, waves: wavesOf(records, zero - longest / 16, zero + longest * 1.1, CLOSING_LANES) };
  });
}

/** Draws the cases one above another on one time scale. It has its own background, to suit light and dark pages. */
export function casesSvg(cases: readonly MeasuredCase[]): string {
  const [width, padding, heading] = [860, 24, 26];
  let y = 58;
  const panels = cases.map(({ name, about, stop, zero, waves }) => {
    const top = y;
    y += heading + svgDiagramHeight(waves) + 12;
    const diagram = svgDiagram(
      explained(waves, (signal, meaning) => `${signal} · ${meaning}`),
      {
        description: `${name}: close-to-ATC is ${formatMs(stop.closeToAtcMs)}`,
        zero,
        span: { from: stop.closedAt, to: stop.atcAt, label: formatMs(stop.closeToAtcMs) },
        margin: 180,
        frame: { y: top + heading, width: width - 2 * padding },
      },
    );
    return markup`<line x2="${width - 2 * padding}" y1="${top}" y2="${top}" stroke="#ccd4dd"/>
<text y="${top + 21}" font-size="13" fill="#4b5969"><tspan font-size="15" font-weight="700" fill="#141b23">${name}</tspan><tspan dx="10">${about}</tspan></text>
<text x="${width - 2 * padding}" y="${top + 21}" text-anchor="end" font-size="13" fill="#4b5969">${breakdownInWords(stop.breakdownMs)}</text>
${diagram}
`;
  });
  return String(markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${y}" viewBox="0 0 ${width} ${y}" font-family="system-ui, 'Segoe UI', 'Noto Sans', sans-serif">
<title>Close-to-ATC, before and after</title>
<rect x="0.5" y="0.5" width="${width - 1}" height="${y - 1}" rx="8" fill="#ffffff" stroke="#ccd4dd"/>
<g transform="translate(${padding})">
<text y="28" font-size="17" font-weight="700" fill="#141b23">From the train's doors closing to the speed code</text>
<text y="46" font-size="12" fill="#4b5969">Simulated. ${cases.some(({ stop }) => stop.buttonAt === null) ? 'The close begins' : 'The driver presses close'} at 0 s.</text>
${panels.map(inPlainColours)}</g>
</svg>
`);
}

/** Replaces each CSS var() with its fallback colour. An SVG file has no page theme, and many viewers lack var(). */
function inPlainColours({ text }: Markup): Markup {
  return new Markup(text.replace(/var\(--[\w-]+, (#\w+)\)/g, '$1'));
}
