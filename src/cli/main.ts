#!/usr/bin/env node
// The entry point of the `psdctl` command. It loads the subcommand that was asked for, runs it, and turns a usage error
// or an InputError into a message and exit status 2.

import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { codeOf, InputError } from '../base/errors.js';
import { refuseRepeats, withExamples } from './common/arguments.js';
import { interrupted } from './common/interrupt.js';

/**
 * Each command has a file of the same name that exports `define`. Only the command that was asked for is loaded, which
 * keeps `run` small.
 */
const COMMANDS: Record<string, string> = {
  init: 'Copy out a starter rig, scenario and sketches',
  run: 'Run the controller in real time',
  off: "Turn off a rig's outputs, as after a crash",
  replay: 'Feed recorded inputs to the controller and print its outputs',
  latency: 'Measure close-to-ATC: the simulated cases, or a recorded run',
  test: 'Run scenario files, or the bundled suite',
  verify: "Prove the invariants and the hazards' rules in every reachable state",
  plant: "Put the simulated train and doors on someone else's controller, by Modbus or by wire",
  check: "Apply the invariants, and the hazards' rules, to a trace",
  export: 'Convert a trace to CSV or VCD',
  report: 'Write an HTML report of recorded runs',
  chart: 'Show the statecharts and the equations',
  wiring: "Draw a rig's terminal table and diagram",
  doctor: 'Find ports and GPIO chips, reach each device and explain what is wrong',
  watch: 'List platforms live from an MQTT broker',
  centre: "Be the control centre: set each train's dwell to keep a planned headway",
  send: 'Send a hold or a dwell to a platform, and show its answer',
  headway: 'Find the least headway under fixed and moving block',
  blocks: "Draw a line's aspect chart and pattern chart",
  interlocking: 'Check an interlocking table',
  cbtc: 'Run the CBTC (communications-based train control) test line',
};

const TERMS = `
ATC is automatic train control, whose speed code lets a train move. Close-to-ATC
is the time from a train's doors closing to that code. A rig is a file that says
how your bench is wired. The plant is the simulated train and doors.`;

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
const program = new Command('psdctl')
  .description('Hardware-in-the-loop controller for platform screen doors. Bench equipment, not for passenger service.')
  .version(version)
  .addHelpText('after', TERMS)
  .showHelpAfterError('Add --help for usage.')
  .exitOverride();

// A reader such as `head` may stop early. That is no fault, and must not cut short a command's clean-up.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') process.exitCode ||= 1;
  });
}

try {
  const [first, second] = process.argv.slice(2);
  const asked = first === 'help' ? second : first;
  if (first === 'run') {
    // Catch signals now, so that one that comes during loading also ends with every output off, and status 0.
    void interrupted();
    tuneForPolling();
  }
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === asked) ((await import(`./${name}.js`)) as { define(command: Command): void }).define(command);
  }
  refuseRepeats(program);
  await program.parseAsync(withExamples(process.argv));
} catch (error) {
  if (error instanceof InputError) console.error(`psdctl: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}

/** Tunes V8 for a poll loop that is nearly always idle, but must react quickly. Call it before much code is loaded. */
function tuneForPolling(): void {
  // The loop's objects are short-lived. If the young heap grew, it would take 20 MB more and flush the CPU's caches.
  setFlagsFromString('--semi-space-growth-factor=1');
  // Node 20 would leave code that runs only a few times a stop unoptimised. Later engines do not have this flag.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=8000');
}
