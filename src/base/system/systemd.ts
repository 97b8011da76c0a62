import { systemCall } from './libc.js';

const [AF_UNIX, SOCK_DGRAM, SOCK_CLOEXEC, MSG_DONTWAIT] = [1, 2, 0o2000000, 0x40];
// Node has no datagram socket of this family.
const socket = systemCall<[number, number, number]>('int socket(int, int, int)');
const sendTo = systemCall<[number, string, number, number, Buffer, number]>(
  'long sendto(int, const char *, size_t, int, const void *, unsigned int)',
);

/** A way to tell systemd how we are, if it started us and wants to know. */
export function systemdNotifier(path = process.env.NOTIFY_SOCKET): ((state: string) => void) | undefined {
  if (!path || process.platform !== 'linux') return undefined;
  const fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  const address = Buffer.concat([Buffer.from(Uint16Array.of(AF_UNIX).buffer), Buffer.from(path.replace(/^@/, '\0'))]);
  return (state) => {
    try {
      sendTo(fd, state, state.length, MSG_DONTWAIT, address, address.length);
    } catch {
      // If systemd hears nothing for long, it stops us, which is the safe side.
    }
  };
}
