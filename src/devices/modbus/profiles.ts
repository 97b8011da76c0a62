import type { Table } from './protocol.js';

type Ranges = { [T in Table]?: readonly [first: number, last: number] };

/** What is known about a named module. It comes from manuals, and has not been tried on hardware. */
export interface Profile {
  inputs: Ranges;
  outputs: Ranges;
  /** What an input reads with nothing connected. */
  openReads: 0 | 1;
  /** The first of the registers that can tie its relays to its inputs. */
  modeRegister?: number;
  /** The module mixes up the bytes of a request for more coils than this. */
  coilsPerRequest?: number;
  /** It can be set up to drop its outputs when the host goes quiet. */
  hasWatchdog: boolean;
  /** The coil that ends the watchdog's alarm. */
  watchdogCoil?: number;
  /** Its outputs are registers that take these commands, and read back as 1 or 0. */
  commands?: readonly [off: number, on: number];
  /** A hint to show when the module does not answer, about its factory settings. */
  whenSilent?: string;
}

export const WAVESHARE_MODES = 0x1000;

const WAVESHARE: Profile = {
  openReads: 0,
  inputs: { input: [0, 7] },
  outputs: { coil: [0, 7] },
  hasWatchdog: false,
  whenSilent: 'It ships at 9600 baud, with no parity.',
};

export const PROFILES = {
  'waveshare-relay': { ...WAVESHARE, inputs: {} },
  'waveshare-relay-16ch': { ...WAVESHARE, inputs: {}, outputs: { coil: [0, 15] }, coilsPerRequest: 8 },
  'waveshare-relay-32ch': { ...WAVESHARE, inputs: {}, outputs: { coil: [0, 31] }, coilsPerRequest: 8 },
  'waveshare-relay-d': { ...WAVESHARE, modeRegister: WAVESHARE_MODES },
  'waveshare-io-8ch': { ...WAVESHARE, modeRegister: WAVESHARE_MODES },
  'adam-4055': {
    inputs: { input: [0, 7], coil: [0, 7] },
    outputs: { coil: [16, 23] },
    openReads: 0,
    hasWatchdog: true,
    whenSilent:
      "It ships in Advantech's own ASCII mode, which is not Modbus ASCII: switch it to Modbus with their utility.",
  },
  'adam-6050': { inputs: { coil: [0, 11] }, outputs: { coil: [16, 21] }, openReads: 1, hasWatchdog: true },
  'adam-6060': { inputs: { coil: [0, 5] }, outputs: { coil: [16, 21] }, openReads: 1, hasWatchdog: true },
  'moxa-e1214': {
    inputs: { input: [0, 5] },
    outputs: { coil: [0, 5] },
    openReads: 0,
    hasWatchdog: true,
    watchdogCoil: 4144,
  },
  r421a08: { inputs: {}, outputs: { register: [1, 8] }, openReads: 0, hasWatchdog: false, commands: [0x0200, 0x0100] },
} satisfies Record<string, Profile>;

export type ProfileName = keyof typeof PROFILES;

export const profileOf = (name: ProfileName | undefined): Profile | undefined => name && PROFILES[name];
