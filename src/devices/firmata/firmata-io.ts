import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';

/** What we use of firmata-io, which has no types. */
export interface FirmataIo extends EventEmitter {
  name: string;
  firmware: { name: string };
  version: { major?: number; minor?: number };
  pins: { supportedModes: number[]; mode?: number; state?: number }[];
  analogPins: number[];
  queryCapabilities(done: () => void): void;
  queryAnalogMapping(done: () => void): void;
  queryPinState(pin: number, done: () => void): void;
  reportDigitalPin(pin: number, on: 0 | 1): void;
  updateDigitalPort(pin: number, level: 0 | 1): void;
}

interface Transport extends EventEmitter {
  write(bytes: Buffer, done: () => void): void;
}

const { Firmata } = createRequire(import.meta.url)('firmata-io') as {
  Firmata: new (transport: Transport, options: { skipCapabilities: boolean }) => FirmataIo;
};

/** Makes a firmata-io board that skips its own handshake. That runs only once, but each connection needs one. */
export function quietFirmataIo(transport: Transport): FirmataIo {
  const io = new Firmata(transport, { skipCapabilities: true });
  io.emit('reportversion');
  io.emit('queryfirmware');
  // If the name were "Firmata", johnny-five would turn pin 14 into A0, and A0 into pin 0.
  io.name = 'psdctl';
  return io;
}
