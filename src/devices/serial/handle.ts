import { readSync, writeSync } from 'node:fs';
import { codeOf } from '../../base/errors.js';

/** What we use of a serialport binding. */
export interface Binding {
  open(options: {
    path: string;
    baudRate: number;
    parity: 'none' | 'even' | 'odd';
    stopBits: 1 | 2;
    dataBits: 7 | 8;
  }): Promise<Handle>;
}

export interface Handle {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(bytes: Buffer): Promise<void>;
  set(flags: { dtr: boolean; rts: boolean; lowLatency: boolean }): Promise<void>;
  close(): Promise<void>;
}

/** A handle on Linux or macOS. Its descriptor never blocks, and is null once closed. */
interface UnixHandle extends Handle {
  fd: number | null;
  poller: { once(event: 'readable', ready: (error: Error | null) => void): unknown };
}

/**
 * Makes a handle read and write on this thread where it can. serialport's binding uses the thread pool, which costs two
 * wake-ups each way and may be held up by a slow disk. It also reads for ever from a port that has hung up.
 */
export function direct(handle: Handle): Handle {
  if (!('poller' in handle)) return handle;
  const unix = handle as UnixHandle;
  /** Returns the number of bytes moved, or undefined if the port is not ready. */
  const attempt = (move: (fd: number) => number): number | undefined => {
    if (unix.fd === null) throw new Error('the port is closed');
    try {
      return move(unix.fd);
    } catch (error) {
      if (codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR') return undefined;
      throw error;
    }
  };
  return {
    async read(buffer, offset, length) {
      for (;;) {
        if (unix.fd !== null) {
          await new Promise<void>((ready, fail) =>
            unix.poller.once('readable', (error) => (error ? fail(error) : ready())),
          );
        }
        const bytesRead = attempt((fd) => readSync(fd, buffer, offset, length, null));
        if (bytesRead !== undefined) return { bytesRead };
      }
    },
    async write(bytes) {
      const sent = attempt((fd) => writeSync(fd, bytes)) ?? 0;
      if (sent < bytes.length) await handle.write(bytes.subarray(sent));
    },
    set: (flags) => handle.set(flags),
    close: () => handle.close(),
  };
}
