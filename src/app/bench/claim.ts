import { createHash } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { existsSync, realpathSync, rmSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { codeOf, InputError, printable } from '../../base/errors.js';
import { isReal, type Rig } from '../rig/rig.js';

/**
 * Claims a rig's output terminals and its state file, so that no other psdctl on this computer can use them (H6). Each
 * claim is a listening socket, which the operating system frees however the process ends. Returns a function that frees
 * the claims sooner.
 */
export async function claim(rig: Rig, stateFile?: string): Promise<() => void> {
  const outputs: string[][] = [];
  for (const { name, kind, settings, wires } of rig.devices.filter(isReal)) {
    const [endpoint, port] = [kind.endpoint(settings), kind.port?.(settings)];
    const host = /^(.+):\d+\b/.exec(endpoint)?.[1] ?? '';
    const place = port
      ? endpoint.replace(port, pathOf(resolve(rig.folder, port)))
      : endpoint.replace(host, await addressOf(host));
    for (const { signal, terminal, direction } of wires) {
      if (direction === 'output') outputs.push([`${place} ${terminal}`, `${terminal} of ${name} (${signal})`]);
    }
  }
  const servers: Server[] = [];
  const release = () => {
    for (const server of servers.splice(0)) server.close();
  };
  for (const [key = '', what] of [
    ...outputs,
    ...(stateFile ? [[pathOf(resolve(stateFile)), `the state file ${stateFile}`]] : []),
  ]) {
    const server = await listenAs(`psdctl-${createHash('sha256').update(key).digest('hex').slice(0, 24)}`);
    if (server === 'taken') {
      release();
      throw new InputError(
        `another psdctl is already using ${printable(String(what))}`,
        'Stop that one first: two controllers would fight over the relays.',
      );
    }
    if (server) servers.push(server);
  }
  return release;
}

/** Resolves a host to its address, so that two names for it match. If the lookup is slow, the name is used. */
async function addressOf(host: string): Promise<string> {
  const found =
    host &&
    lookup(host.replace(/^\[?(::ffff:)?|\]$/gi, ''), { order: 'ipv4first' }).then(
      ({ address }) => address,
      () => '',
    );
  return (await Promise.race([found, setTimeout(1000, '', { ref: false })])) || host.toLowerCase();
}

const pathOf = (path: string) => (existsSync(path) ? realpathSync(path) : path);

/** Listens on a local socket with this name. Returns undefined if the system allows no such socket. */
async function listenAs(name: string, mayBeLeftOver = true): Promise<Server | 'taken' | undefined> {
  const unnamed = { linux: `\0${name}`, win32: `\\\\.\\pipe\\${name}` }[process.platform as string];
  const path = unnamed ?? join(tmpdir(), name);
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(path), 'listening');
    return server;
  } catch (error) {
    if (codeOf(error) !== 'EADDRINUSE') return undefined;
    if (unnamed || !mayBeLeftOver || (await once(connect(path), 'connect').catch(() => undefined))) return 'taken';
    // On systems other than Linux and Windows the socket is a file, which a killed process leaves behind.
    rmSync(path, { force: true });
    return listenAs(name, false);
  }
}
