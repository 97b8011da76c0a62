import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { addressOf, Broker } from '../app/centre/broker.js';
import { topicOf, VERSION } from '../app/centre/protocol.js';
import { Roster } from '../app/centre/roster.js';
import { InputError } from '../base/errors.js';
import { RealClock } from '../base/time/clock.js';
import { interrupted } from './common/interrupt.js';
import { addBrokerOptions, type BrokerOptions, brokerSettings } from './common/mqtt-options.js';
import { printJson } from './common/output.js';
import { changeLog, rosterScreen, rosterTable } from './live/roster.js';

const REFRESH_MS = 200;
/** How long to wait for retained messages. A broker does not say when it has sent them all. */
const GATHER_MS = 1000;

interface Options extends BrokerOptions {
  once?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  addBrokerOptions(command)
    .option('--once', 'print the list and exit')
    .option('--json', 'print the list as one JSON document, and exit')
    .action(watch);
}

async function watch(options: Options): Promise<void> {
  const settings = await brokerSettings(options);
  const address = addressOf(settings);
  const clock = new RealClock();
  const roster = new Roster(clock);
  let problem: string | undefined;
  let upAt = Number.POSITIVE_INFINITY;
  const broker = new Broker(settings, {
    clientId: `psdctl:watch:${randomBytes(4).toString('hex')}`,
    subscription: topicOf('+', 'status'),
    retainAsPublished: false,
    up() {
      problem = undefined;
      upAt = clock.now();
      roster.setConnected(true);
    },
    down(why) {
      problem = `the broker at ${address} cannot be reached: ${why}`;
      roster.setConnected(false);
    },
    denied(what) {
      problem = `the broker at ${address} does not let this user ${what}`;
    },
    message: (topic, payload, kept) => roster.see(topic, payload, kept),
  });

  try {
    if (options.once || options.json) {
      const gathering = () => clock.now() - upAt < GATHER_MS || roster.list().some(({ state }) => state === 'checking');
      while (!problem && gathering()) await sleep(REFRESH_MS);
      if (problem) throw new InputError(problem, 'Check that it is running, and the --mqtt flags.');
      if (options.json) printJson({ version: VERSION, platforms: roster.list() });
      else console.log(rosterTable(roster.list()));
    } else {
      const show = process.stdout.isTTY && process.env.TERM !== 'dumb' ? rosterScreen(address) : changeLog();
      const timer = setInterval(() => show(roster.list(), problem), REFRESH_MS);
      await Promise.race([interrupted(), new Promise((readerGone) => process.stdout.once('error', readerGone))]);
      clearInterval(timer);
    }
    if (roster.overflowed) console.error('Warning: the broker has more platforms than can be listed.');
  } finally {
    await broker.close();
  }
}
