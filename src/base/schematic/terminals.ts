import { type Bit, factsOf } from '../signals/names.js';

export interface Landed {
  signal: string;
  /** The terminal's name in the rig file, such as `coil 3`. */
  terminal: string;
}

interface Landing extends Landed {
  /** The name printed on the device, such as `CH4`. */
  marking: string | undefined;
  /** The terminal's place in the device's order. Neighbouring terminals differ by 1. */
  position: number;
}

/** A contact between the terminal and a common. */
export interface SwitchInput extends Landing {
  circuit: 'switch';
  common: string;
  resistor: 'pull-up' | 'pull-down' | undefined;
  /** The signal's level while the contact is made. A broken wire gives the opposite level. */
  madeAt: Bit;
}

export interface RelayOutput extends Landing {
  circuit: 'relay';
  /** The pin level that energises the relay. It is undefined unless a pin drives a relay board. */
  trigger: 'low' | 'high' | undefined;
  /** The contact that feeds the load. With a normally closed contact, the load is on when the module has no power. */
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

/** Returns the circuit on a logic pin. `supply` is the label of the board's logic supply, such as `5V`. */
export function pinCircuit(
  { direction, invert, pullup }: { direction: 'input' | 'output'; invert: boolean; pullup?: boolean | undefined },
  landing: Landing,
  supply: string,
): Terminal {
  if (direction === 'output') return { ...landing, circuit: 'relay', trigger: invert ? 'low' : 'high', contact: 'NO' };
  // A made contact pulls the pin low if it has a pull-up, and high if it has not.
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
