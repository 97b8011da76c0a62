import { InputError } from '../../base/errors.js';
import { type Bit, backContactOf, isOutput, type OutputName, parseSignal } from '../../base/signals/names.js';
import { formatSignalRanges } from '../../base/signals/ranges.js';
import { formatDuration, roundToMicrosecond } from '../../base/time/duration.js';
import { until } from '../../base/time/until.js';
import type { ProbeContext } from '../../devices/device.js';
import type { Rig } from '../rig/rig.js';
import { type Probe, waitUntilDecided, withProbes } from './probe.js';

export interface PulseReport {
  relay: OutputName;
  device: string;
  /** The relay turned on and off, and its back contact followed, if it has one. */
  passed: boolean;
  /**
   * The time from the order to the reading that showed that the back contact had moved. It is null if the relay has no
   * back contact, or the contact did not move.
   */
  pickMs: number | null;
  dropMs: number | null;
  problems: string[];
}

/** How long past its own limits a device may take to confirm a write or give a sample. */
const PATIENCE_MS = 5000;
const READ_BACK_SCANS = 3;

export function relayNamed(written: string, rig: Rig): OutputName {
  const signal = parseSignal(written, rig.doors);
  const wired = rig.devices.flatMap(({ wires }) => wires.map((wire) => wire.signal)).filter(isOutput);
  const relay = wired.find((output) => output === signal);
  if (relay) return relay;
  throw new InputError(
    `${signal} is not an output that this rig wires`,
    wired.length ? `Name one of: ${formatSignalRanges(wired)}.` : 'Wire one under "signals".',
  );
}

/** Turns one relay on for `holdMs`, then off. The drivers are given no other output, so they cannot move any other. */
export function pulse(rig: Rig, relay: OutputName, holdMs: number, context: ProbeContext): Promise<PulseReport> {
  const back = backContactOf(relay);
  const specs = rig.devices
    .map((device) => ({ ...device, wires: device.wires.filter(({ signal }) => signal === relay || signal === back) }))
    .filter(({ wires }) => wires.length)
    .map((device) => ({ ...device, settings: device.kind.watchingOutputs?.(device.settings) ?? device.settings }));

  return withProbes(specs, context, async (probes) => {
    const carrying = (signal: string) => probes.find(({ spec }) => spec.wires.some((wire) => wire.signal === signal));
    const [coil, contact] = [carrying(relay), carrying(back)];
    if (!coil) throw new Error(`${relay} is not wired`);
    const problems: string[] = [];
    const result = (pickMs: number | null = null, dropMs: number | null = null) => {
      if (context.abort?.aborted) problems.push('The pulse was cut short.');
      return { relay, device: coil.spec.name, passed: !problems.length, pickMs, dropMs, problems };
    };
    const withinMs = rig.feedback.get(relay) ?? 0;
    // An interrupt ends the pulse early, but we must still wait to see the relay turn off.
    const uninterruptible = { ...context, abort: undefined };

    async function move(level: Bit): Promise<number | null> {
      const orderedAt = context.clock.now();
      if (!coil || !(await confirmed(coil, { [relay]: level }, uninterruptible))) {
        const risk = level ? '' : ` ${relay} MAY STILL BE ON: cut the relay supply.`;
        problems.push(
          `The order to ${level ? 'pick' : 'drop'} was not confirmed. ${coil?.problem ?? ''}`.trim() + risk,
        );
        return null;
      }
      if (!contact) return null;
      if (await shows(contact, back, level ? 0 : 1, withinMs, uninterruptible)) {
        return roundToMicrosecond(context.clock.now() - orderedAt);
      }
      const fault = level
        ? 'pick. It is dead, its supply is off, or its back contact is bridged'
        : 'drop. It is welded';
      problems.push(contact.problem ?? `Within ${formatDuration(withinMs)} the relay did not ${fault}.`);
      return null;
    }

    await waitUntilDecided(probes, context);
    if (context.abort?.aborted) return result();
    for (const { spec, problem } of probes) if (problem) problems.push(`${spec.name} cannot be reached: ${problem}`);
    if (!problems.length && contact && !(await shows(contact, back, 1, withinMs, uninterruptible))) {
      problems.push(
        `${back} says that the relay is up while it is ordered down, so it was not pulsed. It is welded, the contact's wire is broken, or an "invert" is wrong.`,
      );
    }
    if (problems.length || context.abort?.aborted) return result();

    const pickMs = await move(1);
    if (!problems.length && (await readsWrong(coil, uninterruptible))) problems.push(unmoved('pick'));
    if (!problems.length && (await until(context, () => coil.lastDrop !== undefined, holdMs))) {
      problems.push(`${coil.spec.name} was lost during the pulse: ${coil.lastDrop}`);
    }
    await waitUntilDecided([coil], uninterruptible);
    const dropMs = await move(0);
    if (!problems.length && (await readsWrong(coil, uninterruptible)))
      problems.push(`${unmoved('drop')} ${relay} MAY STILL BE ON: cut the relay supply.`);
    return result(pickMs, dropMs);
  });
}

async function confirmed(probe: Probe, changes: Record<string, Bit>, context: ProbeContext): Promise<boolean> {
  let answer: boolean | undefined;
  if (!probe.isUp) return false;
  // A driver also calls back just after it reports that it is lost, so the callback alone is no confirmation.
  probe.device?.write(changes, () => (answer = probe.isUp));
  await until(context, () => answer !== undefined, PATIENCE_MS);
  return answer ?? false;
}

/**
 * Whether `signal` reaches `level` in time. Only a reading taken after the time is up counts as a failure, so that a
 * slow bus or a stalled computer cannot make a good relay look faulty.
 */
async function shows(
  probe: Probe,
  signal: string,
  level: Bit,
  withinMs: number,
  context: ProbeContext,
): Promise<boolean> {
  const dueAt = context.clock.now() + withinMs;
  await until(context, () => probe.levels[signal] === level || probe.sampledAt >= dueAt, withinMs + PATIENCE_MS);
  return probe.levels[signal] === level;
}

const unmoved = (move: string) =>
  `The order to ${move} was acknowledged, but the output does not read so. Check the module's mode, and look for a second master.`;

/** Whether the output reads back wrong. An acknowledgement alone does not show that the output moved. */
async function readsWrong(probe: Probe, context: ProbeContext): Promise<boolean> {
  if (!probe.spec.kind.watchingOutputs) return false;
  const enough = probe.samples + READ_BACK_SCANS;
  await until(context, () => probe.samples >= enough || !probe.isUp, PATIENCE_MS);
  return probe.isUp && probe.misread;
}
