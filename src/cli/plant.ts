import { type Command, Option } from 'commander';
import { claim } from '../app/bench/claim.js';
import { defineRig, loadPlantRig, loadRig, type Rig } from '../app/rig/rig.js';
import { junitXml } from '../app/scenarios/junit.js';
import { mapOfWires, mapWithout, type TheirController } from '../app/scenarios/served/controller.js';
import { asTestCase, freeRun } from '../app/scenarios/served/free-run.js';
import { matchingRig } from '../app/scenarios/served/matching-rig.js';
import { ModbusTerminals } from '../app/scenarios/served/modbus-terminals.js';
import type { Terminals } from '../app/scenarios/served/terminals.js';
import { onTheirController } from '../app/scenarios/served/testbed.js';
import { WiredTerminals } from '../app/scenarios/served/wired-terminals.js';
import { loadSuite, reportOn, type Suite } from '../app/scenarios/suite.js';
import { InputError, placed, printable } from '../base/errors.js';
import { CLOSES, DWELL_MS, SUPERVISIONS } from '../base/platform/settings.js';
import { emptyPlatform, MOST_DOORS } from '../base/signals/names.js';
import { RealClock } from '../base/time/clock.js';
import { DAY } from '../base/time/duration.js';
import { breachInWords } from '../judges/verdicts/invariant-watch.js';
import { type RtuPlace, serveModbus, type TcpPlace } from '../world/fakes/modbus-slave.js';
import { interruption } from './common/interrupt.js';
import { durationOption, integerOption, LINE_CHOICES, lineOption, listOption, portOption } from './common/options.js';
import { checkOutputs, printJson, saveResult } from './common/output.js';
import { freeRunText, mapText } from './common/plant-text.js';
import { type EvidenceFlags, testAndReport, USUAL_REACTION_MS, withEvidenceFlags } from './common/scenarios.js';
import { logLine, recordLine, stopLine } from './live/lines.js';

interface Flags extends EvidenceFlags, Partial<Pick<Rig, 'line' | 'close' | 'doors' | 'supervision'>> {
  hazards?: boolean;
  wires?: string;
  host?: string;
  port: number;
  serial?: string;
  baud: number;
  parity: 'none' | 'even' | 'odd';
  stopBits: 1 | 2;
  unit?: number;
  rig?: string;
  dwell?: number;
  without?: string[];
  reaction?: number;
  wait?: number;
  printMap?: boolean;
  printRig?: boolean;
  suite?: boolean;
  stops?: number;
  for?: number;
  latencyLimit?: number;
  record?: string;
}

const USUAL_WAIT_MS = 60_000;

export function define(command: Command): void {
  command
    .argument('[files...]', 'scenario files or folders to run (default: send train after train)')
    .option('--print-map', 'print the address map, and exit')
    .option('--print-rig', 'print a rig file with which "psdctl run" is the controller, and exit')
    .optionsGroup('Where to serve:')
    .addOption(
      new Option(
        '--wires <rig>',
        "drive the controller's terminals from this rig's I/O, in place of serving Modbus",
      ).conflicts([
        ...['port', 'host', 'serial', 'baud', 'parity', 'stopBits', 'unit'],
        ...['rig', 'doors', 'printMap', 'printRig'],
      ]),
    )
    .option('--port <port>', 'Modbus TCP port', portOption, 5020)
    .option('--host <address>', 'listen on this address (default: 127.0.0.1)')
    .addOption(new Option('--serial <path>', 'serve Modbus RTU on this port instead').conflicts(['host', 'port']))
    .option('--baud <rate>', 'for RTU', integerOption(300, 4_000_000), 9600)
    .addOption(new Option('--parity <parity>', 'for RTU').choices(['none', 'even', 'odd']).default('none'))
    .option('--stop-bits <count>', 'for RTU', integerOption(1, 2), 1)
    .option('--unit <number>', 'answer as this unit (default: any on TCP, 1 on RTU)', integerOption(1, 247))
    .optionsGroup('Your controller:')
    .option('--line <number>', `${LINE_CHOICES} (default: 5)`, lineOption)
    .addOption(new Option('--close <mode>', '(default: sequential)').choices(CLOSES))
    .option('--doors <count>', '(default: 64)', integerOption(1, MOST_DOORS))
    .option('--dwell <duration>', '(default: 20s)', durationOption(DWELL_MS.least, DWELL_MS.most))
    .addOption(new Option('--supervision <level>', '(default: basic)').choices(SUPERVISIONS))
    .addOption(new Option('--hazards', "hold it to the hazards' rules too").conflicts('published'))
    .option('--rig <file>', 'take those, its other timings and the plant from a rig file; no device is opened')
    .option('--without <signals>', 'signals that it lacks, such as ODL,LOCAL,DOOR_ISOLATED', listOption)
    .option(
      '--reaction <duration>',
      `how long it may take (default: ${USUAL_REACTION_MS}ms)`,
      durationOption(1, 60_000),
    )
    .option('--wait <duration>', 'how long to wait for its requests (default: 60s)', durationOption(1, DAY))
    .optionsGroup('Train after train:')
    .option('--stops <count>', 'end after this many stops', integerOption(1, 1_000_000))
    .option('--for <duration>', 'end after this long (default: at SIGINT or SIGTERM)', durationOption(1, 24 * DAY))
    .option(
      '--latency-limit <duration>',
      'the longest close-to-ATC (default: what the doors and two reactions need)',
      durationOption(1, DAY),
    )
    .option('--record <file>', 'write a trace to this new file')
    .optionsGroup('Scenarios, and results:')
    .option('--suite', 'run the bundled scenarios that can be judged');
  withEvidenceFlags(command).action(serve);
}

async function serve(files: string[], flags: Flags): Promise<void> {
  const rig = rigOf(flags);
  const { reaction: reactionMs = USUAL_REACTION_MS, wait: waitMs = USUAL_WAIT_MS } = flags;
  const map = mapWithout(rig, flags.without ?? []);
  const controller: TheirController = {
    ...rig,
    map: flags.wires ? placed({ file: flags.wires }, () => mapOfWires(rig, map)) : map,
    published: flags.published ?? false,
    reactionMs,
    waitMs,
    hazards: flags.hazards ?? false,
  };
  const { host, port, serial: path, baud, parity, stopBits, unit } = flags;
  const where: TcpPlace | RtuPlace = path ? { path, baud, parity, stopBits, unit } : { host, port, unit };
  if (flags.printRig) return void process.stdout.write(matchingRig(controller, where));
  if (flags.printMap)
    return flags.json ? printJson({ version: 1, map: controller.map }) : console.log(mapText(controller.map));

  const runsScenarios = Boolean(files.length || flags.suite || flags.quick || flags.grep !== undefined);
  checkMode(files, runsScenarios, flags);
  checkOutputs([flags.junit]);
  const suite = runsScenarios ? loadSuite(files, flags) : undefined;
  const interrupt = interruption();
  const joined = flags.wires ? await onWires(rig, controller) : await onModbus(where, controller);
  try {
    await joined.settle?.(interrupt);
    // `settle` has already waited for our wired devices. If they are still lost, do not wait again.
    const waited = { ...controller, ...(joined.terminals.whyUnavailable && flags.wires && { waitMs: 0 }) };
    await judge(waited, joined, suite, rig, flags, interrupt);
  } finally {
    await joined.close();
  }
  // Exit explicitly, because a driver's library may have left a timer running. The outputs are already off.
  if (flags.wires) process.stdout.write('', () => process.exit());
}

interface Joined {
  terminals: Terminals;
  description: string;
  settle?(interrupt: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

async function onModbus(where: TcpPlace | RtuPlace, controller: TheirController): Promise<Joined> {
  const terminals = new ModbusTerminals(controller);
  const slave = await serveModbus(where, terminals.tables);
  console.error(`Serving Modbus ${'path' in where ? 'RTU' : 'TCP'} on ${printable(slave.address)}`);
  if ('host' in where && where.host && !/^(127\.|::1$|localhost$)/.test(where.host)) {
    console.error('Warning: Modbus has no password, so anyone who can reach this address can write the coils.');
  }
  return { terminals, description: `the controller that polls ${slave.address}`, close: slave.close };
}

async function onWires(rig: Rig, controller: TheirController): Promise<Joined> {
  await claim(rig);
  const terminals = await WiredTerminals.open(rig, controller, { clock: new RealClock() });
  return {
    terminals,
    description: `the controller on the wires of "${rig.name}"`,
    async settle(interrupt) {
      console.error(
        `Waiting for ${rig.devices.map(({ name }) => name).join(', ')}, and then for a relay of the controller to pick.`,
      );
      await terminals.settle(emptyPlatform(rig.doors), controller.waitMs, interrupt);
      if (!terminals.whyUnavailable)
        console.error(`Our own I/O adds ${terminals.allowanceMs} ms to the reaction that is allowed.`);
    },
    close: () => terminals.close(),
  };
}

async function judge(
  controller: TheirController,
  { terminals, description }: Joined,
  suite: Suite | undefined,
  { plant }: Rig,
  flags: Flags,
  interrupt: AbortSignal,
): Promise<void> {
  const testbed = onTheirController(controller, terminals, description);
  if (suite) return testAndReport(suite, testbed, flags, { interrupt });
  const log = (line: string | undefined) => line && console.error(line);
  const [startedAt, clock] = [new Date().toISOString(), new RealClock()];
  const report = await freeRun(controller, terminals, {
    plant,
    stops: flags.stops,
    forMs: flags.for,
    latencyLimitMs: flags.latencyLimit,
    record: flags.record,
    interrupt,
    onRecord: (record) => log(recordLine(record)),
    onStop: (stop) => log(stopLine(stop)),
    onViolation: (violation) => log(logLine(violation.t, 'BREACH', breachInWords(violation))),
  });
  if (flags.json) printJson(report);
  else console.log(freeRunText(report));
  if (report.result !== 'PASS') process.exitCode = 1;
  const runs = [asTestCase(report, controller, Math.round(clock.now()))];
  if (flags.junit) saveResult(flags.junit, junitXml(reportOn(runs, [], testbed, startedAt)));
}

function rigOf(flags: Flags): Rig {
  const rig = flags.wires ? loadPlantRig(flags.wires) : flags.rig ? loadRig(flags.rig) : defineRig();
  const { line = rig.line, close = rig.close, doors = rig.doors, dwell = rig.timing.dwell } = flags;
  return {
    ...rig,
    line,
    close,
    doors,
    supervision: flags.supervision ?? rig.supervision,
    timing: { ...rig.timing, dwell },
  };
}

/** Refuses a flag that would do nothing, because the user would believe that something is being judged or saved. */
function checkMode(files: string[], runsScenarios: boolean, flags: Flags): void {
  if (files.length && flags.suite) throw new InputError('both files and --suite are given', 'Keep one.');
  const { stops, for: duration, latencyLimit, record, traces, repeat, bail } = flags;
  const [idle, mend] = runsScenarios
    ? [{ stops, for: duration, 'latency-limit': latencyLimit, record }, 'It is for a run with no scenarios.']
    : [{ traces, repeat, bail }, 'Name scenario files, or add --suite.'];
  const [flag] = Object.entries(idle).find(([, value]) => value !== undefined) ?? [];
  if (flag) throw new InputError(`--${flag} does nothing here`, mend);
}
