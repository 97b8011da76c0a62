import { type Bit, factsOf } from '../signals/names.js';

export interface Landed {
  signal: string;
  /** As the rig file has it, such as `coil 3`. */
  terminal: string;
}

interface Landing extends Landed {
  /** As the device has it, such as `CH4`. */
  marking: string | undefined;
  /** Counts along the device's terminals. */
  position: number;
}

/** A contact between the terminal and a common. */
export interface SwitchInput extends Landing {
  circuit: 'switch';
  common: string;
  resistor: 'pull-up' | 'pull-down' | undefined;
  /** The signal's level while the contact is made. A broken wire gives the other. */
  madeAt: Bit;
}

export interface RelayOutput extends Landing {
  circuit: 'relay';
  /** The pin's level that picks the relay, where a pin drives a relay board. */
  trigger: 'low' | 'high' | undefined;
  /** The contact that feeds the load. Through a normally closed one, a dead module feeds it. */
  contact: 'NO' | 'NC';
}

/** A signal that needs no wire of its own. */
interface Message extends Landing {
  circuit: 'message';
  direction: 'input' | 'output';
}

/** HEARTBEAT, which triggers a timer relay and feeds no load. */
export interface PulseOutput extends Landing {
  circuit: 'pulse';
}

export type Terminal = SwitchInput | RelayOutput | PulseOutput | Message;

/** The circuit on a logic pin, whose supply is marked `supply`. */
export function pinCircuit(
  { direction, invert, pullup }: { direction: 'input' | 'output'; invert: boolean; pullup?: boolean | undefined },
  landing: Landing,
  supply: string,
): Terminal {
  if (direction === 'output') return { ...landing, circuit: 'relay', trigger: invert ? 'low' : 'high', contact: 'NO' };
  // A made contact pulls a pulled-up pin low, and any other high.
  const input = { ...landing, circuit: 'switch', madeAt: Boolean(pullup) === invert ? 1 : 0 } as const;
  return pullup
    ? { ...input, common: 'GND', resistor: 'pull-up' }
    : { ...input, common: supply, resistor: 'pull-down' };
}

export const switchesOf = (terminals: readonly Terminal[]) => terminals.filter((each) => each.circuit === 'switch');
export const relaysOf = (terminals: readonly Terminal[]) => terminals.filter((each) => each.circuit === 'relay');

export function directionOf(terminal: Terminal): 'input' | 'output' {
  if (terminal.circuit === 'message') return terminal.direction;
  return terminal.circuit === 'switch' ? 'input' : 'output';
}

export const whenMade = ({ signal, madeAt }: SwitchInput): string => factsOf(signal).when[madeAt];

/** The signal's level when its wire is broken, or its module has no power. Undefined for a message. */
export function levelIfBroken(terminal: Terminal): Bit | undefined {
  if (terminal.circuit === 'message') return undefined;
  if (terminal.circuit === 'pulse') return 0;
  return (terminal.circuit === 'switch' ? terminal.madeAt === 0 : terminal.contact === 'NC') ? 1 : 0;
}
