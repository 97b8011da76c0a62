import { InputError, type Place } from '../../base/errors.js';
import { sameWord } from '../../base/files/tidy.js';
import { doorSignals, parseSignal, plantInputs, type SignalName } from '../../base/signals/names.js';
import { parseSignalRange } from '../../base/signals/ranges.js';
import { DOORS_LANE } from '../../base/waves/scope.js';
import type { Command } from '../../world/commands.js';
import { levelOf } from './condition.js';
import type { WrittenStep } from './schema.js';

/** One thing that a step does. */
export interface Action {
  command: Command;
  /** The inputs that the action changes. If one of them is wired, a person must carry out the action. */
  inputs: SignalName[];
  /** What to ask of that person. */
  request: string;
  /** The level that shows that the person has done it, if there is such a level. */
  shows?: { signal: SignalName; level: boolean };
}

/** The actions of a step, or undefined if it only waits or checks. */
export function actionsOf(step: WrittenStep, doors: number, place: Place): Action[] | undefined {
  const { hold, override, relay, is: state } = step;
  if (step.send) return [{ command: { action: 'sendTrain' }, inputs: ['OCC'], ...asking('Occupy the track', 'OCC') }];
  if (step.press) return [pressing(step.press, step.train === 'opposite', place)];
  if (hold !== undefined) return [{ command: { action: 'hold', on: hold }, inputs: ['HDO'], ...turning('HDO', hold) }];
  if (override !== undefined) {
    return [{ command: { action: 'override', on: override }, inputs: ['OVERRIDE'], ...turning('OVERRIDE', override) }];
  }
  if (step.set) {
    if (!Object.keys(step.set).length) throw new InputError('it sets nothing', 'Name an input: { LAT: 0 }.', place);
    return Object.entries(step.set).flatMap(([written, level]) =>
      inputsIn(written, doors, place).map((signal): Action => {
        const value = levelOf(written, level, place);
        return { command: { action: 'force', signal, value }, inputs: [signal], ...turning(signal, value) };
      }),
    );
  }
  if (step.release) {
    return step.release
      .flatMap((written) => inputsIn(written, doors, place))
      .map((signal) => ({
        command: { action: 'force', signal, value: null },
        inputs: [signal],
        request: `Put ${signal} back as it would be`,
      }));
  }
  const doorway = step.obstruct ?? step.clear;
  if (doorway) {
    const times = step.clear ? 0 : step.times;
    const name = doorway === 'train' ? 'a train door' : `door ${doorway}`;
    const request = step.clear ? `Clear ${name}` : `Obstruct ${name}${times ? ` for ${times} closings` : ''}`;
    const inputs: SignalName[] =
      doorway === 'train'
        ? ['ADC']
        : ['CLOSED', 'OBSTRUCTED'].map((family) => parseSignal(`DOOR_${family}_${doorway}`, doors, place));
    return [
      { command: { action: 'obstruct', door: doorway, ...(times === undefined ? {} : { times }) }, inputs, request },
    ];
  }
  const door = step.forceOpen ?? step.letGo;
  if (door) {
    const signal = parseSignal(`DOOR_CLOSED_${door}`, doors, place);
    const on = step.forceOpen !== undefined;
    const ask = on ? asking(`Force door ${door} open`, signal, false) : { request: `Let go of door ${door}` };
    return [{ command: { action: 'forceOpen', door, on }, inputs: [signal], ...ask }];
  }
  const link = step.cut ?? step.restore;
  if (link) {
    const inputs = ({ twc: ['TB', 'ADC'], radio: ['CLOSE_REQ'], io: [] } satisfies Record<string, SignalName[]>)[link];
    const request = `${step.cut ? 'Cut' : 'Restore'} the ${link} link`;
    const ask = link === 'io' ? asking(request, 'STALE', Boolean(step.cut)) : { request };
    return [{ command: { action: 'link', link, up: !step.cut }, inputs, ...ask }];
  }
  if (!relay) return undefined;
  if (!state)
    throw new InputError(`it does not say what the ${relay} relay is`, 'Add "is: welded", dead or sound.', place);
  return [{ command: { action: 'relay', relay, state }, inputs: [], request: `Make the ${relay} relay ${state}` }];
}

function pressing(button: NonNullable<WrittenStep['press']>, opposite: boolean, place: Place): Action {
  const signal = button === 'close' ? 'CLOSE_REQ' : 'REOPEN_REQ';
  if (opposite) {
    if (button !== 'close' && button !== 'reopen') {
      throw new InputError(`the opposite train's ${button} button sends nothing`, 'Press close or reopen.', place);
    }
    const request = `Press ${button} on the opposite platform's train`;
    return { command: { action: 'pressOpposite', button }, inputs: [signal], request };
  }
  if (button === 'reset') return { command: { action: 'reset' }, inputs: ['RESET'], ...asking('Press reset', 'RESET') };
  const command = { action: 'press', button } as const;
  const request = `Press the driver's ${button === 'switch' ? 'door switch' : `${button} button`}`;
  if (button === 'close' || button === 'reopen')
    return { command, inputs: ['ADC', signal], ...asking(request, signal) };
  return { command, inputs: [button === 'start' ? 'OCC' : 'ADC'], request };
}

const asking = (request: string, signal: SignalName, level = true) => ({ request, shows: { signal, level } });
const turning = (signal: SignalName, on: boolean) => asking(`Turn ${signal} ${on ? 'on' : 'off'}`, signal, on);

function inputsIn(written: string, doors: number, place: Place): SignalName[] {
  const settable: string[] = plantInputs(doors);
  const everyDoor = sameWord(written, DOORS_LANE);
  const signals = everyDoor ? doorSignals('DOOR_CLOSED', doors) : parseSignalRange(written, doors, place);
  const other = signals.find((signal) => !settable.includes(signal));
  if (!other) return signals;
  throw new InputError(`${other} is the controller's to set`, 'Name an input, or fail a relay with "relay".', place);
}
