import { groupsOf } from '../../base/signals/groups.js';
import { familyOf } from '../../base/signals/names.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import type { ChipReport } from '../../devices/device.js';
import type { DeviceReport } from './examine.js';
import type { PortInfo } from './ports.js';
import type { PulseReport } from './pulse.js';

const indented = (lines: readonly string[]) => lines.map((line) => `  ${line}`);
const ms = (value: number) => `${value.toFixed(1)} ms`;

export function portLines(ports: readonly PortInfo[]): string[] {
  const lines = ports.flatMap(({ path, stableNames, product, usbId, serialNumber, driver, permitted }) => {
    const facts = [product ?? driver, usbId && `USB ${usbId}`, serialNumber && `serial ${serialNumber}`];
    const barred = 'This user may not open it: run "sudo usermod -aG dialout $USER", then log in again.';
    return [
      `${path}  ${facts.filter(Boolean).join(', ')}`,
      ...indented([...stableNames, ...(permitted ? [] : [barred])]),
    ];
  });
  return ['Serial ports', ...indented(lines.length ? lines : ['None.'])];
}

export function chipLines(chips: readonly ChipReport[]): string[] {
  const lines = chips.flatMap(({ path, label, lines, held, problem }) => [
    problem ?? `${path}  ${label}, ${lines} lines`,
    ...indented(
      groupsOf(held, ({ holder, process }) => `${holder} ${process?.id}`).map((same) => {
        const { holder, process } = same[0];
        const by = process ? `"${holder}" (${process.name}, process ${process.id})` : `"${holder}"`;
        return `${same.length > 1 ? 'Pins' : 'Pin'} ${same.map(({ pin }) => pin).join(', ')}: held by ${by}`;
      }),
    ),
  ]);
  return ['GPIO chips', ...indented(lines.length ? lines : ['None.'])];
}

export function headline({ name, type, endpoint, reached, roundTripMs: trip }: DeviceReport): string {
  const timing = trip ? `, round trip ${ms(trip.p50)} (the longest of ${trip.count} took ${ms(trip.max)})` : '';
  return `${name} (${type}, ${endpoint}): ${reached ? `reached${timing}` : 'NOT REACHED'}`;
}

/** Returns a table of the device's readings. Doors that are at the same level share a row. */
export function readingRows({ inputs, outputs }: DeviceReport): string[][] {
  const readings = [...inputs, ...outputs.map((each) => ({ ...each, meaning: `output ${each.level ? 'ON' : 'off'}` }))];
  return groupsOf(readings, ({ signal, level }) => `${familyOf(signal)} ${level}`).map((same) => [
    formatSignalRanges(same.map(({ signal }) => signal)),
    String(same[0].level),
    same[0].meaning,
    same.length > 1 ? `${same[0].terminal} …` : same[0].terminal,
  ]);
}

export function remarks({ problem, sketch, train, warnings }: DeviceReport): string[] {
  return [
    ...(problem ? [problem.reason, ...problem.advice] : []),
    ...(sketch ? [`Sketch: ${sketch}`] : []),
    ...(train ? [`Train: ${train}`] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

export function scanLine(found: object | null): string {
  if (!found) return 'Scan: nothing answers under any setting tried. That leaves the power and the wires.';
  const keys = Object.entries(found).map(([key, value]) => `${key}: ${value}`);
  return `Scan: something answers with "${keys.join(', ')}". If it is this device, put that in the rig file.`;
}

export function pulseLines({ relay, device, passed, pickMs, dropMs, problems }: PulseReport): string[] {
  if (!passed) return [`${relay} on ${device}: FAILED`, ...indented(problems)];
  const proof =
    pickMs === null || dropMs === null
      ? 'It has no back contact, so only your ears can say that it moved.'
      : `Its back contact showed it up after ${ms(pickMs)}, and down after ${ms(dropMs)}.`;
  return [`${relay} on ${device} was turned on and off again. ${proof}`];
}
