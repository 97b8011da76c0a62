import type { Command } from 'commander';
import { Dispatcher, type Order, outcomeInWords } from '../app/centre/dispatcher.js';
import { VERSION } from '../app/centre/protocol.js';
import { InputError, quoted } from '../base/errors.js';
import { sameWord } from '../base/files/tidy.js';
import { DWELL_MS } from '../base/platform/settings.js';
import { RealClock } from '../base/time/clock.js';
import { formatDuration, parseDuration } from '../base/time/duration.js';
import { until } from '../base/time/until.js';
import { addBrokerOptions, type BrokerOptions, brokerSettings, checkPlatformIds } from './common/mqtt-options.js';
import { printJson } from './common/output.js';

const CONNECT_WITHIN_MS = 10_000;

interface Options extends BrokerOptions {
  thisStop?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<platform>', 'its id')
    .argument('<order>', 'hold or dwell')
    .argument('<value>', 'on or off, or a duration such as 30s')
    .option('--this-stop', 'the dwell is for the train that has just berthed, and no other')
    .option('--json', 'print one JSON document');
  addBrokerOptions(command).action(send);
}

function orderOf(word: string, value: string, { thisStop }: Options): Order {
  if (sameWord(word, 'dwell')) {
    const ms = parseDuration(value);
    if (ms >= DWELL_MS.least && ms <= DWELL_MS.most) return { command: 'dwell', ms, ...(thisStop && { thisStop }) };
    throw new InputError(
      `a dwell cannot be ${quoted(value)}`,
      `Give ${formatDuration(DWELL_MS.least)} to ${formatDuration(DWELL_MS.most)}.`,
    );
  }
  if (thisStop) throw new InputError('--this-stop is for a dwell', 'Leave it out.');
  if (sameWord(word, 'hold') && ['on', 'off'].some((each) => sameWord(each, value)))
    return { command: 'hold', on: sameWord(value, 'on') };
  throw new InputError(
    `${quoted(`${word} ${value}`)} is not an order`,
    'Give "hold on", "hold off" or a dwell, such as "dwell 30s".',
  );
}

async function send(platform: string, word: string, value: string, options: Options): Promise<void> {
  checkPlatformIds([platform]);
  const order = orderOf(word, value, options);
  const clock = new RealClock();
  const dispatcher = new Dispatcher(await brokerSettings(options), [platform], clock);
  try {
    await until(
      { clock, abort: new AbortController().signal },
      () => dispatcher.connected || !!dispatcher.problem,
      CONNECT_WITHIN_MS,
    );
    if (dispatcher.problem || !dispatcher.connected) {
      throw new InputError(
        dispatcher.problem ?? 'the broker does not answer',
        'Check that it is running, and the --mqtt flags.',
      );
    }
    const outcome = await dispatcher.send(platform, order);
    if (options.json) printJson({ version: VERSION, platform, ...order, ...outcome });
    else console.log(`${platform}: ${order.command} ${value}: ${outcomeInWords(outcome)}`);
    if (!outcome.accepted) process.exitCode = 1;
  } finally {
    await dispatcher.close();
  }
}
