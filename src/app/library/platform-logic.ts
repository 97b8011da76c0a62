// The whole controller as XState actor logic. The actor keeps the controller's memory as its
// context, and lends it a clock.

import { inspect } from 'node:util';
import {
  type EventObject,
  enqueueActions,
  fromCallback,
  type MetaObject,
  type StateMachine,
  type StateSchema,
  type StateValue,
  setup,
} from 'xstate';
import { InputError, quoted } from '../../base/errors.js';
import { orderedDoors, settingsOf } from '../../base/platform/settings.js';
import {
  type Bit,
  entriesOf,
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

interface PlatformContext extends Memory {
  outputs: Outputs;
  /** What the actor's clock read at the last scan. */
  time: number;
}

type InputsEvent = { type: 'inputs'; set: Levels<SettableName> };
type OwnEvent = { type: 'psdctl.timer' } | { type: 'psdctl.failed'; error: unknown };

export type PlatformLogic = StateMachine<
  PlatformContext,
  InputsEvent,
  Record<never, never>,
  never,
  never,
  never,
  never,
  StateValue,
  string,
  unknown,
  unknown,
  EventObject,
  MetaObject,
  StateSchema
>;

const TIMER = { type: 'psdctl.timer' } as const;
/** A real timer may fire a little before it is due, but never this much. */
const MOST_EARLY_MS = 50;

/** XState asks a clock only for timeouts. A SimulatedClock also tells the time, and the usual clock is the real one. */
function timeOf(actor: object): number {
  const { clock } = actor as { clock?: { now?(): number } };
  return clock?.now?.() ?? performance.timeOrigin + performance.now();
}

/** A snapshot that is restored on a new clock may find the time earlier. Its timers then keep what they had left. */
function movedTo(now: number, context: PlatformContext): Memory {
  const shift = Math.min(0, now - context.time);
  return {
    ...context,
    timers: context.timers.map((each) => ({ ...each, since: each.since + shift, at: each.at + shift })),
  };
}

const isPlain = (value: unknown) => Object.prototype.toString.call(value) === '[object Object]';

function inputsIn(set: Levels<string>, doors: number): Levels<InputName> {
  if (!isPlain(set)) throw new InputError('the event has no inputs', 'Give them as "set", such as { TB: 1 }.');
  const levels = spreadOverDoors(set, doors);
  for (const [signal, level] of entriesOf(levels)) {
    if (!isInput(signal))
      throw new InputError(`${quoted(signal)} is an output, which only the controller sets`, 'Set an input.');
    if (![0, 1, false, true].includes(level))
      throw new InputError(`${signal} cannot be ${inspect(level)}`, 'Give the number 1 or 0.');
  }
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
): PlatformLogic {
  if (typeof rig !== 'string' && !isPlain(rig))
    throw new InputError('that is not a rig', "Give a rig file's path as text, or its keys.");
  const settings = settingsOf(typeof rig === 'string' ? loadRig(rig) : defineRig(rig));
  const names = outputNames(orderedDoors(settings));
  const outputsOf = (on: ReadonlySet<string>) =>
    Object.fromEntries(names.map((name) => [name, Number(on.has(name))])) as Outputs;
  // Each scan loads the whole memory first. So transitions are pure, and any number of actors
  // can share this controller.
  const controller = new Controller(settings);
  const beforeAnyInput = controller.save();
  function scanned(memory: Memory, at: number, inputs: Levels<InputName>, time = at): PlatformContext {
    controller.load(memory);
    controller.update(at, inputs);
    return { ...controller.save(), outputs: outputsOf(controller.on), time };
  }
  function timedOut(context: PlatformContext, now: number): PlatformContext {
    const at = context.timers[0]?.at ?? now;
    if (at - now > MOST_EARLY_MS)
      throw new InputError("the actor's clock does not tell the time", 'Give it a method now(), in milliseconds.');
    return scanned(context, at, {}, now);
  }

  const machine = setup({
    types: {} as { context: PlatformContext; events: InputsEvent | OwnEvent },
    // XState does not restore a timer with a snapshot. It does start this again, and the scan that follows sets one.
    actors: { firstScan: fromCallback(({ sendBack }) => sendBack({ type: 'inputs', set: {} })) },
    actions: {
      scan: enqueueActions(({ context, event, self, enqueue }) => {
        const now = timeOf(self);
        enqueue.cancel(TIMER.type);
        try {
          const next =
            event.type === 'inputs'
              ? scanned(movedTo(now, context), now, inputsIn(event.set, settings.doors))
              : timedOut(context, now);
          enqueue.assign(next);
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
    invoke: { src: 'firstScan' },
    on: { inputs: { actions: 'scan' }, 'psdctl.timer': { actions: 'scan' }, 'psdctl.failed': { actions: 'fail' } },
  });
  // The events that the actor sends to itself are no part of what a user sees.
  return machine as unknown as PlatformLogic;
}
