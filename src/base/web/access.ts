import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { hostname } from 'node:os';

/** Where a page is served. Plain data, so it can be sent to a worker thread. */
export interface Listen {
  port: number;
  /** The default is the loopback address. */
  host?: string | undefined;
  /** If given, every request must carry this token. If not, a random one is made unless the host is loopback. */
  token?: string | undefined;
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason);
  }
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

function isLoopback(host: string): boolean {
  return host === 'localhost' || (isIP(host) > 0 && LOOPBACK.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4'));
}

const digest = (text: string) => createHash('sha256').update(text).digest();

/** Decides who may talk to a server. */
export class Access {
  readonly host: string;
  readonly token: string | undefined;

  constructor({ host = '127.0.0.1', token }: Listen) {
    // An empty host would make Node listen on every address.
    this.host = host.toLowerCase() || '127.0.0.1';
    this.token = token || (isLoopback(this.host) ? undefined : randomBytes(24).toString('base64url'));
  }

  get loopback(): boolean {
    return isLoopback(this.host);
  }

  /** Throws an HttpError, or returns the cookie to set if the request came with the token in its link. */
  admit(headers: IncomingHttpHeaders, query: URLSearchParams): string | undefined {
    const [, bracketed, plain, port = '80'] =
      /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i.exec(headers.host ?? '') ?? [];
    if (!this.#answersTo((bracketed ?? plain ?? '').toLowerCase())) {
      throw new HttpError(403, 'This server does not answer to that host name. Open it by its IP address.');
    }
    // Another site may link to this page, which is harmless. Any other request from another site is refused.
    const foreign = /^(cross|same)-site$/.test(String(headers['sec-fetch-site']));
    if (
      (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) ||
      (foreign && headers['sec-fetch-dest'] !== 'document')
    ) {
      throw new HttpError(403, 'Requests from other sites are refused.');
    }
    if (!this.token) return undefined;

    // The cookie's name includes the port, because browsers share cookies between all the ports of a host.
    const cookie = `psdctl-${port}=`;
    if (this.#isToken(query.get('token'))) return `${cookie}${this.token}; Path=/; HttpOnly; SameSite=Lax`;
    const remembered = headers.cookie?.split(/;\s*/).find((each) => each.startsWith(cookie));
    if (this.#isToken(remembered?.slice(cookie.length))) return undefined;
    throw new HttpError(401, 'The token is missing or wrong. Open the link that psdctl printed when it started.');
  }

  /** Checks the Host header. This stops DNS rebinding, where an attacker's name resolves to this machine. */
  #answersTo(name: string): boolean {
    if (isLoopback(name)) return true;
    const machine = hostname().toLowerCase();
    return !this.loopback && (isIP(name) > 0 || [this.host, machine, `${machine}.local`].includes(name));
  }

  #isToken(offered: string | null | undefined): boolean {
    return !!offered && !!this.token && timingSafeEqual(digest(offered), digest(this.token));
  }
}
