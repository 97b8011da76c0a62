import type { Command } from 'commander';
import { warmUp } from '../app/bench/bench.js';
import { claim } from '../app/bench/claim.js';
import { loadRig, warningsFor } from '../app/rig/rig.js';
import { onRig, simulator } from '../app/scenarios/own-testbeds.js';
import { loadSuite } from '../app/scenarios/suite.js';
import type { Person } from '../app/scenarios/testbed.js';
import { InputError } from '../base/errors.js';
import { interruption } from './common/interrupt.js';
import { durationOption } from './common/options.js';
import { type EvidenceFlags, testAndReport, USUAL_REACTION_MS, withEvidenceFlags } from './common/scenarios.js';

export function define(command: Command): void {
  command
    .argument('[files...]', 'scenario files, or folders of them (default: the bundled suite)')
    .option('--rig <file>', 'run in real time on this rig (default: the simulator, in virtual time)')
    .option(
      '--reaction <duration>',
      `with --rig: how early or late an expected change may be (default: ${USUAL_REACTION_MS}ms)`,
      durationOption(0, 60_000),
    );
  withEvidenceFlags(command).action(test);
}

async function test(files: string[], flags: EvidenceFlags & { rig?: string; reaction?: number }): Promise<void> {
  const suite = loadSuite(files, flags);
  if (!flags.rig) {
    if (flags.reaction !== undefined) throw new InputError('virtual time is exact', 'Use --reaction with --rig.');
    return testAndReport(suite, simulator, flags, { interrupt: interruption() });
  }
  const rig = loadRig(flags.rig);
  for (const warning of warningsFor(rig)) console.error(`Warning: ${warning}`);
  await claim(rig);
  await warmUp(rig);
  const testbed = onRig(rig, flags.reaction ?? USUAL_REACTION_MS);
  const person = process.stdin.isTTY ? atTerminal() : undefined;
  await testAndReport(suite, testbed, flags, { interrupt: interruption(), person });
  // Exit explicitly, because a driver's library may have left a timer running. The outputs are already off.
  process.stdout.write('', () => process.exit());
}

function atTerminal(): Person {
  let asking: { done: boolean } | undefined;
  const entered = () => {
    if (asking) asking.done = true;
  };
  return (request) => {
    // Start reading only at the first request, because reading the terminal suspends a background job. Then keep
    // reading, so that an extra Enter is used up and does not answer a later request.
    if (!asking) process.stdin.on('data', entered);
    console.error(`>>> ${request}. Press Enter if the run does not go on by itself.`);
    asking = { done: false };
    return asking;
  };
}
