import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { Dispatcher, outcomeInWords } from '../app/centre/dispatcher.js';
import { type Regulation, Regulator, type ServicePlan } from '../app/centre/regulator.js';
import { InputError } from '../base/errors.js';
import { DWELL_MS } from '../base/platform/settings.js';
import { RealClock } from '../base/time/clock.js';
import { DAY, formatDuration } from '../base/time/duration.js';
import { interruption } from './common/interrupt.js';
import { addBrokerOptions, type BrokerOptions, brokerSettings, checkPlatformIds } from './common/mqtt-options.js';
import { durationOption } from './common/options.js';

const LOOK_MS = 200;
const USUAL_DWELL_MS = 20_000;

type Options = BrokerOptions & Pick<ServicePlan, 'headway'> & Partial<ServicePlan>;

export function define(command: Command): void {
  const dwell = durationOption(DWELL_MS.least, DWELL_MS.most);
  command
    .argument('[platforms...]', 'their ids (default: every platform on the broker)')
    .requiredOption('--headway <duration>', 'the planned time between trains', durationOption(1000, DAY))
    .option('--dwell <duration>', 'for a train that is on time (default: 20s)', dwell)
    .option('--min-dwell <duration>', 'for a late train (default: three quarters of --dwell)', dwell)
    .option('--max-dwell <duration>', 'for an early train (default: one and a half times --dwell)', dwell);
  addBrokerOptions(command).action(regulate);
}

function planOf(options: Options): ServicePlan {
  const { headway, dwell = USUAL_DWELL_MS } = options;
  const { minDwell = Math.max(DWELL_MS.least, 0.75 * dwell), maxDwell = Math.min(DWELL_MS.most, 1.5 * dwell) } =
    options;
  if (minDwell > dwell || dwell > maxDwell) {
    throw new InputError(
      `the dwell of ${formatDuration(dwell)} is outside its own bounds`,
      'Put --dwell between --min-dwell and --max-dwell.',
    );
  }
  if (dwell >= headway)
    throw new InputError('the dwell takes the whole headway', 'Make --dwell shorter than --headway.');
  return { headway, dwell, minDwell, maxDwell };
}

const seconds = (ms: number) => `${(Math.abs(ms) / 1000).toFixed(1)} s`;

function timekeeping({ lateMs, headwayMs }: Regulation): string {
  const gap = headwayMs === null ? '' : `${seconds(headwayMs)} after the last, `;
  if (lateMs === null) return `${gap}and the plan starts from it`;
  return gap + (seconds(lateMs) === '0.0 s' ? 'on time' : `${seconds(lateMs)} ${lateMs > 0 ? 'late' : 'early'}`);
}

async function regulate(platforms: string[], options: Options): Promise<void> {
  checkPlatformIds(platforms);
  const plan = planOf(options);
  const regulator = new Regulator(plan);
  const interrupt = interruption();
  const dispatcher = new Dispatcher(
    await brokerSettings(options),
    platforms,
    new RealClock(),
    async (platform, arrival) => {
      const regulation = regulator.arrived(platform, arrival);
      if (!regulation) return;
      const outcome = await dispatcher.send(platform, { command: 'dwell', ms: regulation.dwellMs, thisStop: true });
      const train = arrival.train === null ? 'A train' : `Train ${arrival.train}`;
      console.log(
        `${platform}: ${train} arrived ${timekeeping(regulation)}. Dwell ${seconds(regulation.dwellMs)}: ${outcomeInWords(outcome)}`,
      );
    },
  );
  const [headway, least, most] = [plan.headway, plan.minDwell, plan.maxDwell].map(formatDuration);
  const working = `Regulating to a headway of ${headway}, with dwells from ${least} to ${most}.`;
  for (let said = ''; !interrupt.aborted; await sleep(LOOK_MS)) {
    const state = dispatcher.problem ? `Warning: ${dispatcher.problem}` : dispatcher.connected ? working : '';
    if (state !== said) console.error(state);
    said = state;
  }
  await dispatcher.close();
}
