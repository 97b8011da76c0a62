import { createRequire } from 'node:module';
import { getSystemErrorName } from 'node:util';
import type Koffi from 'koffi';

let loaded: { koffi: typeof Koffi; libc: ReturnType<typeof Koffi.load> } | undefined;

/** Loaded at first use, since most rigs have no need of it. */
function load() {
  const koffi = loaded?.koffi ?? (createRequire(import.meta.url)('koffi') as typeof Koffi);
  loaded ??= { koffi, libc: koffi.load(null) };
  return loaded;
}

/** A C function that gives -1 on failure. It then throws as Node's own calls do, with a `code` such as `EBUSY`. */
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
    // koffi calls from outside Node's own scope, where promises would not run and an error would be lost.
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
