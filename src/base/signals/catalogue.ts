// The catalogue holds every fact about each signal, except its logic. Traces and displays list signals in this order.

/** A logical level: 1 means true, whatever the wiring's polarity. */
export type Bit = 0 | 1;

export const PLANT_PARTS = ['train', 'track', 'doors', 'staff'] as const;

interface Facts {
  /** The level that stops things. A broken wire should give it, and no debounce delays it. */
  safe: Bit;
  /** What the signal means at 0, and what it means at 1. */
  when: readonly [string, string];
  /**
   * The Modbus address on the served plant. Door n is at this address + n. Other people's PLC programs rely on these
   * addresses, so they never change.
   */
  address: number;
  /** There is one for each door: NAME_1, NAME_2 and so on. */
  perDoor?: true;
  /** The sequence is safe without this signal. A device that carries only such signals is not vital. */
  dispensable?: true;
}

export interface InputFacts extends Facts {
  /** The part of the plant that can simulate this input. */
  part: (typeof PLANT_PARTS)[number];
  /** The displays that have a lamp for it. */
  lamp: 'everywhere' | 'panel' | 'none';
  /** The input has no safe default, so it must come from a device or the plant. */
  needed?: true;
  /** The input is 1 at an empty platform, with a clear line and every door locked. */
  atRest?: true;
  button?: true;
}

export interface OutputFacts extends Facts {
  /**
   * A code depends on relays, so it is the first to turn off and the last to turn on. A lamp only gives information.
   */
  role: 'code' | 'relay' | 'lamp' | 'flasher';
  /** For a code, the relays that must be up before it is sent. */
  restsOn?: readonly string[];
}

const button = (name: string) =>
  ({ safe: 0, when: [`${name} is released`, `${name} is pressed`], button: true }) as const;

// biome-ignore format: a row for each signal
export const INPUTS = {
  // OCC is safe at 1, as with a track relay. A false "clear" would give the speed code to a train with open doors.
  OCC: { address: 0, part: 'train', lamp: 'everywhere', safe: 1, needed: true, when: ['the track is clear', 'the track is occupied'] },
  TB: { address: 1, part: 'train', lamp: 'everywhere', safe: 0, needed: true, when: ['no train is berthed', 'the train is berthed'] },
  ADC: { address: 2, part: 'train', lamp: 'everywhere', safe: 0, needed: true, when: ['a train door is open', "the train's doors are closed"] },
  LAT: { address: 3, part: 'track', lamp: 'everywhere', safe: 0, needed: true, atRest: true, when: ['the line ahead is blocked', 'the line ahead is clear'] },
  HDO: { address: 4, part: 'staff', lamp: 'everywhere', safe: 1, when: ['hold is off', 'hold is on'] },
  OVERRIDE: { address: 5, part: 'staff', lamp: 'everywhere', safe: 0, when: ['override is off', 'override is on'] },
  CLOSE_REQ: { address: 6, part: 'train', lamp: 'everywhere', dispensable: true, ...button('close') },
  REOPEN_REQ: { address: 10, part: 'train', lamp: 'panel', dispensable: true, ...button('reopen') },
  DOOR_CLOSED: { address: 100, part: 'doors', lamp: 'none', safe: 0, perDoor: true, needed: true, atRest: true, when: ['the door is not locked', 'the door is closed and locked'] },
  DOOR_OBSTRUCTED: { address: 300, part: 'doors', lamp: 'none', safe: 1, perDoor: true, when: ['the doorway is clear', 'the door is obstructed'] },
  DOOR_ISOLATED: { address: 500, part: 'doors', lamp: 'none', safe: 0, perDoor: true, when: ['the door is in service', 'the door is isolated'] },
  GAP: { address: 7, part: 'doors', lamp: 'everywhere', safe: 1, when: ['the gap is clear', 'something is in the gap'] },
  PSD_ALARM: { address: 8, part: 'doors', lamp: 'panel', safe: 1, when: ['the PSDs are healthy', 'the PSDs have a fault'] },
  RESET: { address: 9, part: 'staff', lamp: 'panel', ...button('reset') },
  LOCAL: { address: 11, part: 'staff', lamp: 'panel', safe: 0, when: ['the local panel is off', 'the local panel is on'] },
  LOCAL_OPEN: { address: 12, part: 'staff', lamp: 'none', ...button('local open') },
  LOCAL_CLOSE: { address: 13, part: 'staff', lamp: 'none', ...button('local close') },
  GAP_BYPASS: { address: 14, part: 'staff', lamp: 'panel', safe: 0, when: ['the gap sensor is in use', 'the gap sensor is bypassed'] },
  // EVACUATE is safe at 0, because it opens the PSDs to the track. A broken wire must not do that.
  EVACUATE: { address: 15, part: 'staff', lamp: 'panel', safe: 0, when: ['evacuation is off', 'evacuation is on'] },
} as const satisfies Record<string, InputFacts>;

/** What the bench finds out about its own devices. Traces and `replay` carry these; no rig can wire them. */
export const HEALTH_INPUTS = ['STALE', 'RELAY_FAULT', 'ODR_UP', 'ATC_UP'] as const;

/** The input on which a relay's own contact is read. */
export const BACK_CONTACT = { safe: 0, when: ['the relay is up', 'the relay is down'] } as const;

// biome-ignore format: a row for each signal
export const OUTPUTS = {
  ZSR: { address: 0, role: 'relay', safe: 0, when: ['the platform can have no speed code', 'the zero-speed relay is up'] },
  ODR: { address: 1, role: 'relay', safe: 0, when: ['no dwell is running', 'the open-door relay is up'] },
  ODL: { address: 2, role: 'code', restsOn: ['ODR'], safe: 0, when: ['no door code is sent', 'the door code is sent'] },
  DLFR: { address: 3, role: 'flasher', safe: 0, dispensable: true, when: ['the lamp does not flash', 'the lamp flashes'] },
  DWELL_LAMP: { address: 4, role: 'lamp', safe: 0, dispensable: true, when: ['the lamp is dark', 'the lamp is lit'] },
  PSD_OPEN: { address: 5, role: 'relay', safe: 0, when: ['no PSD is ordered open', 'PSDs are ordered open'] },
  PSD_CLOSE: { address: 6, role: 'relay', safe: 0, when: ['the PSDs have no close order', 'the PSDs are ordered closed'] },
  TRAIN_CLOSE: { address: 9, role: 'relay', safe: 0, dispensable: true, when: ['the train has no close order', "the train's doors are ordered closed"] },
  PADC: { address: 7, role: 'relay', safe: 0, when: ['the PSDs are not proved closed', 'the PSDs are proved closed'] },
  ATC: { address: 8, role: 'code', restsOn: ['ZSR', 'PADC'], safe: 0, when: ['no speed code is sent', 'the speed code is sent'] },
  DOOR_OPEN: { address: 100, role: 'relay', safe: 0, perDoor: true, when: ['the door has no open order', 'the door is ordered open'] },
  DOOR_CLOSE: { address: 300, role: 'relay', safe: 0, perDoor: true, when: ['the door has no close order', 'the door is ordered closed'] },
} as const satisfies Record<string, OutputFacts>;
