// `psdctl doctor` helps a person to find faults in a rig. This file reaches each device, reads its inputs, and explains
// what is wrong.

import { printable } from '../../base/errors.js';
import { type Bit, factsOf } from '../../base/signals/names.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import { roundToMicrosecond } from '../../base/time/duration.js';
import { until } from '../../base/time/until.js';
import type { ProbeContext } from '../../devices/device.js';
import type { RigDevice, RigWire } from '../rig/connections.js';
import { type Rig, warningsFor } from '../rig/rig.js';
import type { PortInfo } from './ports.js';
import { inputsOnly, type Probe, waitUntilDecided, withProbes } from './probe.js';

export interface Reading {
  signal: string;
  terminal: string;
  level: Bit;
}

export interface DeviceReport {
  name: string;
  type: string;
  endpoint: string;
  reached: boolean;
  problem: ReturnType<typeof diagnose>;
  /** The time that one scan of all the device's inputs takes. It is null for a device that is not polled. */
  roundTripMs: { count: number; p50: number; max: number } | null;
  inputs: (Reading & { meaning: string })[];
  /** The outputs as the device reads them back. A Modbus unit can do this. */
  outputs: Reading[];
  /** The sketch that the device runs, if it is an Arduino. */
  sketch: string | null;
  /** The train that a TWC link reports. */
  train: string | null;
  warnings: string[];
}

const ROUND_TRIPS = 20;
const TIMING_MS = 1000;

/** Reaches each of the rig's devices, and writes to none. */
export async function examine(rig: Rig, ports: readonly PortInfo[], context: ProbeContext): Promise<DeviceReport[]> {
  const visits = await withProbes(rig.devices.map(inputsOnly), context, async (probes) => {
    await waitUntilDecided(probes, context);
    const timed = ({ isUp, roundTripsMs: { length } }: Probe) => !isUp || !length || length >= ROUND_TRIPS;
    await until(context, () => probes.every(timed), TIMING_MS);
    await waitUntilDecided(probes, context);
    return probes.map((probe, index) => {
      const device = rig.devices[index] ?? probe.spec;
      const seen = { cause: probe.failure?.cause, unsteady: probe.unsteady, levels: probe.levels };
      return { device, seen, report: reportOn(device, probe, diagnose(probe, probes, ports)) };
    });
  });
  for (const { device, seen, report } of visits) {
    report.warnings.push(...portWarnings(device, ports), ...warningsFor({ ...rig, devices: [device] }, context));
    if (report.reached) await examineOutputs(device, report, context);
    const ofKind = rig.devices.flatMap(({ kind, settings }) => (kind === device.kind ? settings : []));
    for (const { words, cause } of (await device.kind.recognise?.(device, seen, ofKind, context)) ?? []) {
      if (cause) report.problem = { cause, reason: words, advice: report.problem?.advice ?? [] };
      else if (report.problem) report.problem.advice = [words];
      else report.warnings.push(words);
    }
  }
  return visits.map(({ report }) => report);
}

export function readingsOf({ wires }: RigDevice, { levels }: Probe): Reading[] {
  return wires.flatMap(({ signal, terminal }) => {
    const level = levels[signal];
    return level === undefined ? [] : [{ signal, terminal, level }];
  });
}

function reportOn(device: RigDevice, probe: Probe, problem: DeviceReport['problem']): DeviceReport {
  const times = probe.roundTripsMs.map(roundToMicrosecond).sort((a, b) => a - b);
  const [p50, max] = [times[Math.floor((times.length - 1) / 2)], times.at(-1)];
  const dropped = probe.isUp && probe.lastDrop ? [`It was lost, and came back: ${probe.lastDrop}`] : [];
  return {
    name: device.name,
    type: device.settings.type,
    endpoint: device.kind.endpoint(device.settings),
    reached: probe.isUp,
    problem,
    roundTripMs: p50 === undefined || max === undefined ? null : { count: times.length, p50, max },
    inputs: readingsOf(device, probe).map((each) => ({ ...each, meaning: factsOf(each.signal).when[each.level] })),
    outputs: [],
    sketch: null,
    train: probe.train,
    warnings: [...probe.alarms.values(), ...dropped],
  };
}

/**
 * Checks the device's firmware and outputs without writing. A driver would do these checks only if it were given the
 * outputs, and it would then turn them off.
 */
async function examineOutputs(device: RigDevice, report: DeviceReport, context: ProbeContext): Promise<void> {
  const { kind, settings } = device;
  const wires = device.wires.flatMap((wire): RigWire[] =>
    wire.direction === 'output' ? [{ ...wire, direction: 'input' }] : [],
  );
  if (!wires.length) return;
  if (kind.identify) {
    const { sketch, warnings } = await kind.identify(settings, context);
    report.sketch = sketch;
    report.warnings.push(...warnings);
  }
  if (kind.outputsAsInputs) {
    await withProbes([{ ...device, settings: kind.outputsAsInputs(settings), wires }], context, async (probes) => {
      await waitUntilDecided(probes, context);
      report.outputs = probes.flatMap((probe) => readingsOf(device, probe));
      for (const probe of probes) {
        const problem = diagnose(probe, probes, []);
        // A module that cannot read its outputs back can still be used. A module that lacks the address cannot.
        if (problem && /illegal function/i.test(problem.reason))
          report.warnings.push(`Its outputs cannot be read, so are unchecked: ${problem.reason}`);
        else if (problem) report.problem = { ...problem, reason: `An output cannot be used: ${problem.reason}` };
      }
    });
    const on = report.outputs.filter(({ level }) => level).map(({ signal }) => signal);
    if (!on.length) return;
    report.warnings.push(
      `On now: ${formatSignalRanges(on)}. A controller is running, or died and left them on, or "invert" is wrong.`,
    );
  }
}

function portWarnings({ kind, settings }: RigDevice, ports: readonly PortInfo[]): string[] {
  const written = kind.port?.(settings);
  if (!written) return [];
  const port = ports.find(({ path, stableNames }) => [path, ...stableNames].includes(written));
  const stable = port?.usbId && port.path === written && port.stableNames[0];
  const needsParity = 'parity' in settings && settings.parity !== 'none';
  return [
    stable && `${written} can change its number when it is plugged in again. Write "path: ${stable}".`,
    needsParity &&
      port?.driver === 'bcm2835-aux-uart' &&
      `${written} is the Pi's mini UART, which has no parity. Use a USB adapter or the full UART.`,
  ].flatMap((warning) => warning || []);
}

/** Why a device cannot be reached, and what to try. */
function diagnose(probe: Probe, others: readonly Probe[], found: readonly PortInfo[]) {
  if (!probe.failure) return null;
  const { cause, reason, advice } = probe.failure;
  const portOf = ({ spec }: Probe) => spec.kind.port?.(spec.settings);
  const port = portOf(probe);
  const neighbour = others.find((other) => other.isUp && port && portOf(other) === port)?.spec.name;
  const ports = found.map(({ path, stableNames }) => printable(stableNames[0] ?? path));
  return { cause, reason, advice: advice?.({ port, ports, neighbour }) ?? [] };
}

/**
 * A scan tries other settings. That can help if the replies are missing or wrong, but not if the port will not open.
 */
export const isWorthScanning = ({ devices }: Rig, { name, problem }: DeviceReport): boolean =>
  devices.some((device) => device.name === name && device.kind.search) &&
  ['no-reply', 'garbled', 'wrong-firmware'].includes(problem?.cause ?? '');

export async function scan({ devices }: Rig, name: string, context: ProbeContext): Promise<object | undefined> {
  const device = devices.find((each) => each.name === name);
  const ofKind = devices.flatMap(({ kind, settings }) => (kind === device?.kind ? settings : []));
  return device?.kind.search?.(device.settings, ofKind, context);
}
