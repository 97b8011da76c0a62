// `psdctl plant` tests someone else's controller by giving it our simulated train and doors, over Modbus or wires. This
// file makes that controller a testbed on which scenarios can run.

import { emptyPlatform, familyOf, type SignalName } from '../../../base/signals/names.js';
import { formatDuration } from '../../../base/time/duration.js';
import { Stopped } from '../outcome.js';
import { lacksOwnOrder } from '../own-testbeds.js';
import { Pace } from '../pace.js';
import type { Setup, Testbed } from '../testbed.js';
import type { TheirController } from './controller.js';
import { type Lag, ModelTerminals } from './model-terminals.js';
import { pulseFor, ServedStand } from './stand.js';
import type { Terminals } from './terminals.js';

const REST_WITHIN_MS = 10_000;
const MOST_DEBOUNCE_MS = 100;
/**
 * The track stays clear for this long between runs. A controller may treat a shorter gap as a brief loss of the last
 * train's signal.
 */
const TRAIN_GONE_MS = 2000;

/** Someone else's controller, reached through the terminals. Only what crosses them can be judged. */
export function onTheirController(controller: TheirController, terminals: Terminals, description: string): Testbed {
  const reactionMs = controller.reactionMs + terminals.allowanceMs;
  const model = (lag: Lag) => async () =>
    onTheirController({ ...controller, reactionMs }, await ModelTerminals.start(controller, lag), 'a model');
  const lags: Lag[] = [
    { pollMs: 0, writeMs: 0 },
    { pollMs: reactionMs, writeMs: 0 },
    { pollMs: reactionMs / 2, writeMs: reactionMs / 2 },
    { pollMs: 0, writeMs: 0, debounceMs: Math.min(reactionMs, MOST_DEBOUNCE_MS) },
    ...([0, 1] as const).map((level) => ({ pollMs: 0, writeMs: 1, late: { level, ms: reactionMs * 0.98 } })),
  ];
  const has = new Set(controller.map.flatMap(({ signals }) => signals));
  const lacks = (signal: SignalName) => (has.has(signal) ? undefined : `the controller has no ${familyOf(signal)}`);
  let { waitMs } = controller;
  return {
    description: `${description}, in real time`,
    time: 'real',
    reactionMs,
    graceMs: reactionMs,
    hazards: controller.hazards,
    platform: controller,
    theirs: { timing: controller.timing, published: controller.published, models: lags.map(model) },
    refusesSetup: (setup) => settingThatDiffers(setup, controller),
    refusesNeed(need, setup) {
      if (need === 'alarms') return "the controller's alarms cannot be seen";
      return 'sees' in need ? (lacksOwnOrder(need, setup) ?? lacks(need.sees)) : undefined;
    },
    refusesAction({ command, inputs }) {
      if (command.action === 'relay') return "the controller's relays cannot be made to fail";
      if (command.action === 'link' && command.link === 'io') return 'no output can be seen while the I/O is cut';
      // These buttons operate the train's doors, whether or not the controller listens to the radio.
      if (command.action === 'press' && controller.close === 'sequential') return undefined;
      return inputs.map(lacks).find(Boolean);
    },
    byHand: () => undefined,
    async open(setup, interrupt) {
      terminals.show(emptyPlatform(setup.doors));
      const patience = waitMs;
      // If this wait fails, `waitMs` stays 0, so that the later runs do not wait again.
      waitMs = 0;
      await awaitController(terminals, patience, interrupt);
      waitMs = controller.waitMs;
      await bringToRest(terminals, { ...controller, reactionMs }, interrupt);
      const clock = terminals.stopwatch();
      return { stand: new ServedStand(setup, terminals, clock, reactionMs), clock };
    },
  };
}

export async function awaitController(terminals: Terminals, waitMs: number, interrupt: AbortSignal): Promise<void> {
  await new Pace(terminals.stopwatch()).until(() => !terminals.whyUnavailable || interrupt.aborted, waitMs);
  if (terminals.whyUnavailable) throw new Stopped('ERROR', terminals.whyUnavailable);
}

/**
 * Presses RESET until the controller is at rest. The last run may have left an alarm latched, or a dwell unfinished.
 */
async function bringToRest(terminals: Terminals, controller: TheirController, interrupt: AbortSignal): Promise<void> {
  const clock = terminals.stopwatch();
  const benchFault = terminals.watchBench();
  const pace = new Pace(clock);
  const atRest = () => terminals.outputs.ATC === 1 && terminals.outputs.PSD_OPEN === 0;
  const limit = REST_WITHIN_MS + controller.timing.signalRoomDelay + 4 * controller.reactionMs;
  do {
    for (const RESET of [1, 0] as const) {
      terminals.show({ RESET });
      await pace.until(() => interrupt.aborted, clock.now() + pulseFor(controller.reactionMs));
    }
  } while (
    (!atRest() || clock.now() < TRAIN_GONE_MS + controller.reactionMs) &&
    clock.now() < limit &&
    !interrupt.aborted
  );
  if (interrupt.aborted) throw new Stopped('ERROR', 'interrupted');
  if (atRest()) return;
  const reason = terminals.whyUnavailable ?? terminals.whyNoOutputs ?? benchFault('FAIL');
  if (reason) throw new Stopped('ERROR', reason);
  throw new Stopped('FAIL', `expected ATC=1, PSD_OPEN=0 at an empty platform within ${formatDuration(limit)} (rule 1)`);
}

function settingThatDiffers(setup: Setup, controller: TheirController): string | undefined {
  if (setup.plant.firstTrain === 'berthed' || setup.plant.firstTrain === 'boarding') {
    return 'the controller cannot be restarted from here';
  }
  const settingsOf = ({ line, close, doorOrders, supervision, closeTries, timing }: Setup | TheirController) => [
    ...Object.entries({ line, close, doorOrders, supervision, closeTries }).map(([key, value]) => `${key}: ${value}`),
    ...Object.entries(timing).map(([key, ms]) => `${key}: ${formatDuration(ms)}`),
  ];
  const [needed, declared] = [settingsOf(setup), settingsOf(controller)];
  const index = needed.findIndex((setting, at) => setting !== declared[at]);
  return index < 0 ? undefined : `it needs "${needed[index]}", and the controller has "${declared[index]}"`;
}
