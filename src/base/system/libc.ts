// Calls into the C library, for the Linux features that Node lacks: GPIO ioctls and systemd's notify socket.

import { createRequire } from 'node:module';
import { getSystemErrorName } from 'node:util';
import type Koffi from 'koffi';

let loaded: { koffi: typeof Koffi; libc: ReturnType<typeof Koffi.load> } | undefined;

/** Loads koffi and libc at first use, because most rigs do not need them. */
function load() {
  const koffi = loaded?.koffi ?? (createRequire(import.meta.url)('koffi') as typeof Koffi);
  loaded ??= { koffi, libc: koffi.load(null) };
  return loaded;
}

/** Wraps a C function that returns -1 on failure. The wrapper throws as Node does, with a `code` such as `EBUSY`. */
export function systemCall<Args extends unknown[]>(prototype: string): (...args: Args) => number {
  let call: ((...args: Args) => number) | undefined;
  return (...args) => {
    call ??= load().libc.func(prototype);
    const result = call(...args);
    if (result !== -1) return result;
    const code = getSystemErrorName(-load().koffi.errno());
    throw Object.assign(new Error(code), { code });
  };
}

/** Calls `ready` from the event loop whenever `fd` can be read, or has failed. Returns a way to stop. */
export function whenReadable(fd: number, ready: () => void): () => void {
  const handle = load().koffi.node.poll(fd, { readable: true }, () => {
    // koffi calls this outside Node's callback scope, where promises do not run and a thrown error is lost.
    // setImmediate gets back into that scope for both.
    try {
      ready();
      setImmediate(() => {});
    } catch (error) {
      setImmediate(() => {
        throw error;
      });
    }
  });
  return () => handle.close();
}
