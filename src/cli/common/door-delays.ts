import { basename } from 'node:path';
import { simulateCase } from '../../app/bench/cases.js';
import { InputError, printable } from '../../base/errors.js';
import { formatDuration } from '../../base/time/duration.js';
import type { ChannelMap } from '../../judges/captures/channel-map.js';
import { openTrace, playTrace } from '../../judges/captures/open.js';
import { measureStops, type StopMeasure, StopMeter } from '../../judges/latency/measure.js';
import { summarise } from '../../judges/latency/summary.js';
import type { DepartureDelay } from '../../line/headway/what-if.js';
import { RANGES } from '../../line/schema.js';
import { NoStop } from '../../views/report/no-stop.js';
import { USUAL_CASES } from '../../world/commands.js';
import { printWarnings } from './traces.js';

/** The median close-to-ATC of each simulated case, then of each trace. */
export async function doorDelays(traces: string[], map: ChannelMap): Promise<DepartureDelay[]> {
  const delays: DepartureDelay[] = [];
  for (const name of USUAL_CASES) {
    const { header, records } = await simulateCase(name);
    delays.push({ name, delayS: medianOf(measureStops(header, records).map(closeToAtc), name) });
  }
  for (const file of traces) {
    const trace = await openTrace(file, map);
    const measured: number[] = [];
    const noStop = new NoStop(trace.header, () => measured.length);
    await playTrace(
      trace,
      new StopMeter(trace.header, (stop) => measured.push(closeToAtc(stop))).listener,
      noStop.listener,
    );
    printWarnings(trace);
    const { diagnosis } = noStop;
    if (diagnosis)
      throw new InputError(`it holds no stop that can be measured: ${diagnosis.problem}`, diagnosis.mend, { file });
    delays.push({ name: printable(basename(file)), delayS: medianOf(measured, file) });
  }
  return delays;
}

const closeToAtc = (stop: StopMeasure) => stop.closeToAtcMs;

function medianOf(ms: number[], file: string): number {
  const median = summarise(ms)?.p50 ?? 0;
  if (median > RANGES.dwellMs[1]) {
    throw new InputError(`its close-to-ATC is ${formatDuration(median)}`, "Check the trace's unit of time.", { file });
  }
  return Math.round(median) / 1000;
}
