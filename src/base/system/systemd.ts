import { systemCall } from './libc.js';

const [AF_UNIX, SOCK_DGRAM, SOCK_CLOEXEC, MSG_DONTWAIT] = [1, 2, 0o2000000, 0x40];
// libc makes the socket, because Node has no Unix datagram sockets.
const socket = systemCall<[number, number, number]>('int socket(int, int, int)');
const sendTo = systemCall<[number, string, number, number, Buffer, number]>(
  'long sendto(int, const char *, size_t, int, const void *, unsigned int)',
);

/** Returns a function that reports our state to systemd, or undefined if systemd did not ask for reports. */
export function systemdNotifier(path = process.env.NOTIFY_SOCKET): ((state: string) => void) | undefined {
  if (!path || process.platform !== 'linux') return undefined;
  const fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  const address = Buffer.concat([Buffer.from(Uint16Array.of(AF_UNIX).buffer), Buffer.from(path.replace(/^@/, '\0'))]);
  return (state) => {
    try {
      sendTo(fd, state, state.length, MSG_DONTWAIT, address, address.length);
    } catch {
      // A failed report can be ignored. If systemd gets none for a long time it stops psdctl, which is safe.
    }
  };
}
