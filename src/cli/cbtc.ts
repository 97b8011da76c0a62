import { type Command, InvalidArgumentError, Option } from 'commander';
import { didYouMean, InputError, quoted } from '../base/errors.js';
import { DAY } from '../base/time/duration.js';
import { counted } from '../base/words.js';
import { clockTime } from '../line/cbtc/clock-time.js';
import { FASTEST_PACE, type Order, orderFrom } from '../line/cbtc/controls.js';
import { BUNDLED_LAYOUT, type Layout, readLayout } from '../line/cbtc/layout.js';
import { segmentsOf } from '../line/cbtc/segments.js';
import { type LineEvent, Simulation } from '../line/cbtc/simulation.js';
import { supervise } from '../line/cbtc/supervision.js';
import { stateOfLine } from '../line/cbtc/view.js';
import { checkRoutes } from '../line/interlocking/check.js';
import { checkOnPlan } from '../line/interlocking/check-plan.js';
import { nameOf } from '../line/interlocking/notation.js';
import { interrupted } from './common/interrupt.js';
import { durationOption, integerOption, portOption } from './common/options.js';
import { formatTable, printJson } from './common/output.js';
import { addWebOptions, listenOn, type WebOptions } from './common/web-options.js';

interface Planned {
  atMs: number;
  order: Order;
}

interface Options extends WebOptions {
  layout?: string;
  manual?: boolean;
  panel: number;
  pace: number;
  until?: number;
  at?: Planned[];
  json?: boolean;
}

export function define(command: Command): void {
  const until = new Option('--until <duration>', 'run so long in virtual time, with no page')
    .argParser(durationOption(0, DAY))
    .conflicts(['panel', 'pace', 'listen', 'tokenFile']);
  command
    .option('--layout <file>', 'the track plan, table and trains (default: the AGT test line)')
    .option('--manual', 'start with automatic route setting off')
    .option('--panel <port>', "the supervision page's port; 0 picks a free one", portOption, 8041)
    .option('--pace <times>', 'start at this multiple of real time', integerOption(0, FASTEST_PACE), 1);
  addWebOptions(command)
    .addOption(until)
    .option('--at <"time order">', 'with --until, an order such as "30s silence T1"; repeat for more', plan)
    .option('--json', 'with --until, print one JSON document')
    .action(async (options: Options) => {
      const layout = readLayout(options.layout ?? BUNDLED_LAYOUT);
      const [fault] = [...checkRoutes(layout.rows).faults, ...checkOnPlan(layout)];
      if (fault) {
        const mend = `${fault.mend} \`psdctl interlocking check --layout\` lists every fault.`;
        throw new InputError(fault.problem, mend, layout.rows.find(({ place }) => place.line === fault.line)?.place);
      }
      if (options.until !== undefined) runVirtual(layout, options.until, options);
      else if (options.at || options.json) throw new InputError('--at and --json need --until', 'Add --until 10min.');
      else await runLive(layout, options);
    });
}

function plan(text: string, before: Planned[] = []): Planned[] {
  const [time = '', verb = '', ...name] = text.trim().split(/\s+/);
  const order = orderFrom(verb.toLowerCase(), name.join(' '));
  if (order) return [...before, { atMs: durationOption(0, DAY)(time), order }];
  throw new InvalidArgumentError(
    'Give a time, then one of: set ROUTE, cancel ROUTE, silence TRAIN, restore TRAIN, automatic, manual.',
  );
}

const printEvent = ({ atS, text }: LineEvent) => console.log(`${clockTime(atS)}  ${text}`);

async function runLive(layout: Layout, options: Options): Promise<void> {
  const stopped = interrupted();
  const { panel, manual, pace } = options;
  const listen = listenOn(panel, options);
  const page = await supervise(layout, { listen, automatic: !manual, pace, onEvent: printEvent });
  console.error(`Supervision page: ${page.link}\nPress Ctrl-C to stop.`);
  await stopped;
  await page.close();
}

function checkPlanned(layout: Layout, untilMs: number, { atMs, order }: Planned): void {
  if (atMs > untilMs) throw new InputError(`the order at ${atMs / 1000}s is after the end`, 'Lengthen --until.');
  if (!('route' in order || 'train' in order)) return;
  const [kind, name, all] =
    'route' in order ? ['route', order.route, layout.routes] : ['train', order.train, layout.trains];
  const known = all.map((each) => each.name);
  if (!known.includes(nameOf(name)))
    throw new InputError(`there is no ${kind} ${quoted(name)}`, didYouMean(name, known));
}

function runVirtual(layout: Layout, untilMs: number, { at = [], manual, json }: Options): void {
  for (const planned of at) checkPlanned(layout, untilMs, planned);
  const events: LineEvent[] = [];
  const simulation = new Simulation(layout, !manual, json ? (event) => events.push(event) : printEvent);
  for (const { atMs, order } of at.toSorted((a, b) => a.atMs - b.atMs)) {
    simulation.advance(atMs / 1000 - simulation.now);
    simulation.order(order);
  }
  simulation.advance(untilMs / 1000 - simulation.now);

  const state = stateOfLine(simulation, segmentsOf(layout));
  const breaches = [...simulation.breaches];
  const { signalsPassed } = simulation;
  const result = breaches.length ? 'FAIL' : signalsPassed ? 'PASS' : 'ERROR';
  if (result !== 'PASS') process.exitCode = 1;
  if (json) {
    printJson({ result, signalsPassed, untilS: simulation.now, breaches, ...state, events });
    return;
  }
  const rows = state.trains.map(({ name, place, headM, tailM, authorityM, speedKmh, doing }) => [
    name,
    place,
    ...[headM, tailM, authorityM, speedKmh].map((figure) => figure.toFixed(1)),
    doing,
  ]);
  console.log(`\n${formatTable([['Train', 'Where', 'Head m', 'Tail m', 'Authority m', 'km/h', 'Doing'], ...rows])}\n`);
  const words = {
    FAIL: breaches.join('; '),
    PASS: `no safety breach, with ${counted(signalsPassed, 'signal')} passed`,
    ERROR: 'no train passed a signal, so nothing was put to the test. Lengthen --until, or set a route with --at',
  };
  console.log(`${result}: ${words[result]}`);
}
