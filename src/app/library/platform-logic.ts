// The whole controller as XState actor logic. The actor keeps the controller's memory as its context, and lends it a clock.

import { enqueueActions, setup } from 'xstate';
import { InputError, quoted } from '../../base/errors.js';
import { orderedDoors, settingsOf } from '../../base/platform/settings.js';
import {
  type Bit,
  type InputName,
  isInput,
  type Levels,
  type OutputName,
  outputNames,
  type PlatformOutput,
} from '../../base/signals/names.js';
import { spreadOverDoors } from '../../base/signals/ranges.js';
import { Controller, type Memory } from '../../core/controller.js';
import type { DeviceType, RigDefinition, Simulable } from '../rig/definition.js';
import { defineRig, loadRig } from '../rig/rig.js';
import type { SettableName } from './benches.js';

type Outputs = Record<PlatformOutput, Bit> & Levels<OutputName>;

export interface PlatformContext extends Memory {
  outputs: Outputs;
  /** The time of the last scan, on the actor's clock. */
  time: number;
}

/** A user sends only `inputs`. The actor sends the other two to itself. */
export type PlatformEvent =
  { type: 'inputs'; set: Levels<SettableName> } | { type: 'psdctl.timer' } | { type: 'psdctl.failed'; error: unknown };

const TIMER = { type: 'psdctl.timer' } as const;

/** XState asks a clock only for timeouts. A SimulatedClock also tells the time, and the usual clock is the real one. */
function timeOf(actor: object): number {
  const { clock } = actor as { clock?: { now?(): number } };
  return clock?.now?.() ?? performance.now();
}

function inputsIn(set: Levels<string>, doors: number): Levels<InputName> {
  const levels = spreadOverDoors(set, doors);
  const output = Object.keys(levels).find((signal) => !isInput(signal));
  if (output) throw new InputError(`${quoted(output)} is an output, which only the controller sets`, 'Set an input.');
  return levels;
}

/**
 * The logic that `psdctl run` uses for this rig, given as its file's path or its keys. No device is opened.
 *
 *   const actor = createActor(platformLogic({ doors: 1 }), { clock: new SimulatedClock() }).start();
 *   actor.send({ type: 'inputs', set: { LAT: 1, DOOR_CLOSED_1: 1 } });
 *   actor.getSnapshot().context.outputs.ATC; // 1
 */
export function platformLogic<Type extends string = DeviceType, Simulated extends string = Simulable>(
  rig: string | RigDefinition<Type, Simulated> = {},
) {
  const settings = settingsOf(typeof rig === 'string' ? loadRig(rig) : defineRig(rig));
  const names = outputNames(orderedDoors(settings));
  const outputsOf = (on: ReadonlySet<string>) =>
    Object.fromEntries(names.map((name) => [name, Number(on.has(name))])) as Outputs;
  // Each scan loads the whole memory first. So transitions are pure, and any number of actors can share this controller.
  const controller = new Controller(settings);
  const beforeAnyInput = controller.save();
  function scanned(memory: Memory, time: number, inputs: Levels<InputName>): PlatformContext {
    controller.load(memory);
    controller.update(time, inputs);
    return { ...controller.save(), outputs: outputsOf(controller.on), time };
  }

  return setup({
    types: {} as { context: PlatformContext; events: PlatformEvent },
    actions: {
      scan: enqueueActions(({ context, event, self, enqueue }) => {
        const now = Math.max(timeOf(self), context.time);
        try {
          const next =
            event.type === 'inputs'
              ? scanned(context, now, inputsIn(event.set, settings.doors))
              : scanned(context, context.timers[0]?.at ?? now, {});
          enqueue.assign(next);
          enqueue.cancel(TIMER.type);
          const wait = (next.timers[0]?.at ?? Number.POSITIVE_INFINITY) - now;
          // A simulated clock may jump past several timers. Each still gets a scan, at its own time.
          if (wait <= 0) enqueue.sendTo(self, TIMER);
          else if (Number.isFinite(wait)) enqueue.raise(TIMER, { id: TIMER.type, delay: wait });
        } catch (error) {
          // An actor that fails keeps its last snapshot. So the outputs go off first, and it fails on the next event.
          enqueue.assign({ outputs: outputsOf(new Set()) });
          enqueue.sendTo(self, { type: 'psdctl.failed', error });
        }
      }),
      fail: ({ event }) => {
        throw 'error' in event ? event.error : event;
      },
    },
  }).createMachine({
    id: 'platform',
    context: ({ self }) => scanned(beforeAnyInput, timeOf(self), { STALE: 0 }),
    on: { inputs: { actions: 'scan' }, 'psdctl.timer': { actions: 'scan' }, 'psdctl.failed': { actions: 'fail' } },
  });
}
