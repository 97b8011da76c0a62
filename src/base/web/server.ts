// The HTTP server behind every live page. It serves the page's files, pushes state to browsers, and accepts their
// controls.

import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import type { z } from 'zod';
import { codeOf, InputError, messageOf, printable } from '../errors.js';
import { Access, HttpError, type Listen } from './access.js';
import { Feed } from './feed.js';
import { filesOf, type LivePage } from './page.js';
import { type Answer, CONTROL_PATH, EVENTS_PATH } from './protocol.js';

const MOST_CONNECTIONS = 128;
const MOST_BODY_BYTES = 4096;
/** This limit is for all clients together, so that they cannot overload the code that handles controls. */
const CONTROLS_PER_SECOND = 20;
const REQUEST_TIMEOUT_MS = 10_000;

const HEADERS = new Map([
  [
    'Content-Security-Policy',
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
      "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  ],
  ['Cache-Control', 'no-store'],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Referrer-Policy', 'no-referrer'],
  ['X-Content-Type-Options', 'nosniff'],
]);

export interface LiveOptions<Control> {
  listen: Listen;
  page: LivePage;
  controls: z.ZodType<Control>;
  /** Called only for a control that has passed every check. `from` is the sender's IP address. */
  onControl(control: Control, from: string): Answer | Promise<Answer>;
  /** With no `publish` for this long the heartbeat stops, and pages show the connection as lost. */
  staleAfterMs?: number;
}

export interface LiveServer<State> {
  port: number;
  /** The page's URL. It includes the token, if there is one, so print it once and never log it. */
  link: string;
  /** Replaces the state that pages show. The state is serialised later, when sent, so do not change it afterwards. */
  publish(state: State): void;
  close(): Promise<void>;
}

/** Serves one live page, with access checks. It changes nothing process-wide, so it can run in a worker thread. */
export async function serveLivePage<State, Control>(options: LiveOptions<Control>): Promise<LiveServer<State>> {
  const access = new Access(options.listen);
  const files = filesOf(options.page);
  const feed = new Feed(options.staleAfterMs);
  const takeTurn = rateLimit(CONTROLS_PER_SECOND);

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path = '', query] = (request.url ?? '').split('?');
    const cookie = access.admit(request.headers, new URLSearchParams(query));
    if (cookie) response.setHeader('Set-Cookie', cookie);
    const file = files.get(path);
    if (!file && path !== EVENTS_PATH && path !== CONTROL_PATH) throw new HttpError(404, 'There is no such page.');
    const methods = file ? ['GET', 'HEAD'] : [path === CONTROL_PATH ? 'POST' : 'GET'];
    if (!methods.includes(request.method ?? '')) {
      response.setHeader('Allow', methods.join(', '));
      throw new HttpError(405, `Use ${methods[0]}.`);
    }
    if (file) return send(response, 200, file.type, file.content);
    if (path === EVENTS_PATH) return feed.add(response);
    takeTurn();
    const control = await readControl(request, options.controls);
    const answer = await options.onControl(control, request.socket.remoteAddress ?? '');
    send(response, answer.accepted ? 200 : 409, 'application/json', JSON.stringify(answer));
  }

  const limits = { requestTimeout: REQUEST_TIMEOUT_MS, connectionsCheckingInterval: 1000 };
  const server = createServer(limits, (request, response) => {
    response.setHeaders(HEADERS);
    respond(request, response).catch((error: unknown) => refuse(request, response, error));
  });
  server.maxConnections = MOST_CONNECTIONS;
  try {
    await once(server.listen(options.listen.port, access.host), 'listening');
  } catch (error) {
    feed.close();
    throw listenError(access.host, options.listen.port, error);
  }
  // An accept can fail, for example when file handles run out. That loses one viewer, and must not end the process.
  server.on('error', () => {});

  const { port, address } = server.address() as AddressInfo;
  return {
    port,
    link: `http://${reachable(address)}:${port}/${access.token ? `?token=${access.token}` : ''}`,
    publish: (state) => feed.publish(state),
    close: () =>
      new Promise((resolve) => {
        feed.close();
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

function send(response: ServerResponse, status: number, type: string, content: string): void {
  response.writeHead(status, { 'Content-Type': `${type}; charset=utf-8` }).end(content);
}

function refuse(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  if (response.headersSent) {
    response.destroy();
    return;
  }
  const status = error instanceof HttpError ? error.status : 500;
  const answer: Answer = { accepted: false, reason: messageOf(error) };
  // Closing the connection saves reading the rest of a refused request's body.
  response.setHeader('Connection', 'close');
  if (request.method === 'POST') send(response, status, 'application/json', JSON.stringify(answer));
  else send(response, status, 'text/plain', answer.reason);
}

/** A token bucket that allows a burst of two seconds' worth of controls. */
function rateLimit(perSecond: number): () => void {
  let turns = 2 * perSecond;
  let countedAt = performance.now();
  return () => {
    const now = performance.now();
    turns = Math.min(2 * perSecond, turns + ((now - countedAt) / 1000) * perSecond);
    countedAt = now;
    if (turns < 1) throw new HttpError(429, 'Too many controls. Wait a moment.');
    turns--;
  };
}

async function readControl<Control>(request: IncomingMessage, schema: z.ZodType<Control>): Promise<Control> {
  // An HTML form cannot send this type, so another site cannot send it without a CORS preflight.
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw new HttpError(415, 'Send the control as application/json.');
  }
  let body = Buffer.alloc(0);
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    body = Buffer.concat([body, chunk]);
    if (body.length > MOST_BODY_BYTES) throw new HttpError(413, `A control is at most ${MOST_BODY_BYTES} bytes.`);
  }
  let written: unknown;
  try {
    written = JSON.parse(body.toString());
  } catch {
    throw new HttpError(400, 'The control is not valid JSON.');
  }
  const result = schema.safeParse(written);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => [...path.map(String), message].join(': '));
  throw new HttpError(400, `The control is not understood. ${printable(faults.join('. '))}`);
}

/** Picks the address to put in a link. A browser cannot open 0.0.0.0 or ::, which mean "every address". */
function reachable(bound: string): string {
  if (bound !== '0.0.0.0' && bound !== '::') return isIPv6(bound) ? `[${bound}]` : bound;
  const addresses = Object.values(networkInterfaces()).flatMap((each) => each ?? []);
  return addresses.find(({ family, internal }) => family === 'IPv4' && !internal)?.address ?? '127.0.0.1';
}

function listenError(host: string, port: number, error: unknown): InputError {
  const causes: Record<string, [string, string]> = {
    EADDRINUSE: ['the port is in use', 'Stop the program that has it, or choose another port. 0 picks a free one.'],
    EACCES: ['permission is denied', 'Choose a port above 1023.'],
  };
  const [cause, mend] = causes[codeOf(error) ?? ''] ?? [messageOf(error), "Give one of this machine's addresses."];
  return new InputError(`cannot listen on ${printable(host)} port ${port}: ${cause}`, mend);
}
