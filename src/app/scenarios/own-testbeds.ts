import { orderedDoors } from '../../base/platform/settings.js';
import { backContactOf, doorOf, isOutput, type SignalName } from '../../base/signals/names.js';
import { type Clock, RealClock, VirtualClock } from '../../base/time/clock.js';
import { Bench } from '../bench/bench.js';
import { defineRig, type Rig } from '../rig/rig.js';
import type { Need } from './condition.js';
import type { Setup, Testbed } from './testbed.js';

const OPERATED = ['hold', 'override', 'reset'];

async function open(rig: Rig, clock: Clock) {
  // `onFailure` has nothing to do. A failure turns the outputs off and raises an alarm, and that alarm ends the run.
  return { stand: await Bench.create(rig, { clock, onFailure: () => {} }), clock };
}

export function lacksOwnOrder(need: Need, setup: Setup): string | undefined {
  const signal = typeof need === 'object' && 'sees' in need ? need.sees : undefined;
  if (!signal || !isOutput(signal) || !doorOf(signal) || orderedDoors(setup)) return undefined;
  return `${signal} exists only with "doorOrders: per-door"`;
}

/** This controller and the whole plant, in virtual time. */
export const simulator: Testbed = {
  description: 'the simulator, in virtual time',
  time: 'virtual',
  reactionMs: 0,
  graceMs: 0,
  hazards: true,
  refusesSetup: () => undefined,
  refusesNeed: lacksOwnOrder,
  refusesAction: () => undefined,
  byHand: () => undefined,
  open: (setup) => open({ ...defineRig({ doors: setup.doors }), ...setup }, new VirtualClock()),
};

/** This controller on a rig's devices, in real time. The rig gives the wiring, and the scenario the settings. */
export function onRig(rig: Rig, reactionMs: number): Testbed {
  const wired = new Set(rig.devices.flatMap(({ wires }) => wires.map(({ signal }) => signal)));
  const simulated = new Set<SignalName>(rig.simulated);
  const ownOrdersWired = [...wired].some((signal) => isOutput(signal) && doorOf(signal));
  const absent = (signal: SignalName) => !wired.has(signal) && !simulated.has(signal);
  return {
    description: `the rig "${rig.name}", in real time`,
    time: 'real',
    reactionMs,
    graceMs: 0,
    hazards: true,
    platform: rig,
    refusesSetup({ doorOrders, plant }) {
      if (ownOrdersWired && doorOrders === 'common') return 'it needs common door orders, and the rig wires each door';
      const berthed = plant.firstTrain === 'berthed' || plant.firstTrain === 'boarding';
      const real = (['OCC', 'TB', 'ADC'] as const).find((signal) => !simulated.has(signal));
      return berthed && real ? `it starts with a simulated train berthed, and ${real} is wired` : undefined;
    },
    refusesNeed(need, setup) {
      if (need === 'alarms' || 'sees' in need) return lacksOwnOrder(need, setup);
      return simulated.has(need.simulates)
        ? undefined
        : `it watches the simulated train, and ${need.simulates} is wired`;
    },
    refusesAction({ command, inputs }) {
      if (command.action === 'relay' && rig.devices.length && !wired.has(backContactOf(command.relay))) {
        return `the ${command.relay} relay has no "feedback" in the rig`;
      }
      const missing = OPERATED.includes(command.action) ? undefined : inputs.find(absent);
      return missing && `${missing} is neither wired nor under "simulate" in the rig`;
    },
    byHand({ command, inputs }) {
      if (OPERATED.includes(command.action)) return undefined;
      if (command.action === 'relay' && rig.devices.length) return `the ${command.relay} relay is wired`;
      if (!simulated.size) return 'the whole rig is wired';
      const real = inputs.find((signal) => wired.has(signal));
      return real && `${real} is wired`;
    },
    open(setup) {
      // A real transmitter knows only the rig's train number.
      const train = { ...setup.plant.train, number: rig.plant.train.number };
      return open({ ...rig, ...setup, plant: { ...setup.plant, train } }, new RealClock());
    },
  };
}
