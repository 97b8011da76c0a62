import { once } from 'node:events';
import { request } from 'node:http';
import { hostname } from 'node:os';
import { Writable } from 'node:stream';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { Refusal } from '../../src/app/centre/command-desk.js';
import { InputError } from '../../src/base/errors.js';
import { Access } from '../../src/base/web/access.js';
import { Feed, MOST_VIEWERS } from '../../src/base/web/feed.js';
import { serveLivePage } from '../../src/base/web/server.js';
import { listenOn } from '../../src/cli/common/web-options.js';
import { scratch, until } from '../support/system.js';

const TOKEN = 'a-token-for-these-tests';
const PAGE = { title: '<b>역</b>', body: '', script: 'base/web/browser/connection.js' };

async function serve(listen = {}) {
  const seen = [];
  const server = await serveLivePage({
    listen: { port: 0, ...listen },
    page: PAGE,
    controls: z.strictObject({ door: z.int() }),
    onControl(control) {
      if (control.door === 13) throw new Error('Unlucky.');
      seen.push(control);
      return control.door > 0 ? { accepted: true } : { accepted: false, reason: 'No such door.' };
    },
  });
  onTestFinished(() => server.close());
  const open = (path, { body, ...options } = {}) =>
    new Promise((resolve, reject) => {
      request({ host: '127.0.0.1', port: server.port, path, agent: false, ...options }, (response) => {
        const got = { status: response.statusCode, headers: response.headers, text: '', response };
        response.on('error', () => {});
        response.setEncoding('utf8').on('data', (text) => {
          got.text += text;
        });
        if (path === '/events' && got.status === 200) resolve(got);
        else response.on('end', () => resolve(got));
      })
        .on('error', reject)
        .end(body);
    });
  const post = (body, headers = {}) =>
    open('/control', { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });
  return { server, seen, open, post };
}

describe('the guards', () => {
  it('serve the page and what it imports on loopback, and no other file', async () => {
    const { server, open } = await serve();
    expect(server.link).toBe(`http://127.0.0.1:${server.port}/`);
    const home = await open('/');
    expect(home.text).toContain('<title>&lt;b&gt;역&lt;/b&gt;</title>');
    expect(home.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    for (const path of ['/base/web/browser/dom.js', '/base/web/protocol.js', '/base/web/style.css']) {
      expect((await open(path)).status).toBe(200);
    }
    for (const path of ['/base/web/server.js', '/../package.json', '/base/web/%2e%2e/cli/main.js', '//']) {
      expect((await open(path)).status).toBe(404);
    }
    expect((await open('/control')).status).toBe(405);
  });

  it("refuse another site's Host or Origin", async () => {
    const { server, seen, open, post } = await serve();
    for (const host of ['other.example', '127.0.0.1.other.example', 'localhost@other.example', '192.0.2.1']) {
      expect((await open('/events', { headers: { host } })).status).toBe(403);
    }
    for (const origin of ['http://other.example', 'null', `http://127.0.0.1:${server.port + 1}`]) {
      expect((await post('{"door":1}', { origin })).status).toBe(403);
    }
    expect((await open('/events', { headers: { 'sec-fetch-site': 'cross-site' } })).status).toBe(403);
    expect(seen).toEqual([]);
    // As through an SSH tunnel.
    expect((await post('{"door":1}', { host: 'localhost:9', origin: 'http://localhost:9' })).status).toBe(200);
  });

  it('demand the token of every request, from the link or its cookie', async () => {
    const { server, seen, open, post } = await serve({ token: TOKEN });
    expect(server.link).toContain(`?token=${TOKEN}`);
    for (const path of ['/', '/events', '/base/web/style.css', '/?token=', `/?token=${TOKEN}x`]) {
      expect((await open(path)).status).toBe(401);
    }
    expect((await post('{"door":1}', { cookie: `psdctl-${server.port}=wrong` })).status).toBe(401);
    expect(seen).toEqual([]);
    const [cookie] = (await open(`/?token=${TOKEN}`)).headers['set-cookie'];
    expect(cookie).toContain('HttpOnly');
    expect((await post('{"door":1}', { cookie: `other=1; ${cookie.split(';')[0]}` })).status).toBe(200);
  });

  it.each(['0.0.0.0', '::', '192.0.2.1', 'bench.example'])('make up a token for %s', (host) => {
    const access = new Access({ port: 0, host });
    expect(access.token).toMatch(/^[\w-]{32}$/);
    expect(access.token).not.toBe(new Access({ port: 0, host }).token);
    const link = new URLSearchParams({ token: access.token });
    expect(() => access.admit({ host: '127.0.0.1:80' }, new URLSearchParams())).toThrow(/token/);
    expect(() => access.admit({ host: 'other.example' }, link)).toThrow(/host name/);
    for (const name of ['192.0.2.1:8080', `${hostname()}.local`])
      expect(access.admit({ host: name }, link)).toBeTruthy();
  });

  it('admit nobody on damaged headers', () => {
    const access = new Access({ port: 0, token: TOKEN });
    const host = fc.oneof(fc.string(), fc.constant('localhost'));
    const headers = fc.record({ host, origin: fc.string(), cookie: fc.string() }, { requiredKeys: [] });
    fc.assert(
      fc.property(headers, fc.string(), (each, query) => {
        expect(() => access.admit(each, new URLSearchParams(query))).toThrow(Refusal);
      }),
      { seed: 1 },
    );
  });

  it('refuse a weak token without repeating it', () => {
    const { write } = scratch();
    expect(listenOn(1, { tokenFile: write('good', `${TOKEN}\r\n`) }).token).toBe(TOKEN);
    expect(() => listenOn(1, { tokenFile: write('weak', 'hunter2') })).toThrow(/^(?!.*hunter2).*not a usable token/s);
  });

  it('answer each control with acceptance or a reason', async () => {
    const { seen, post } = await serve();
    expect(JSON.parse((await post('{"door":1}')).text)).toEqual({ accepted: true });
    for (const [body, status, reason, headers] of [
      ['{"door":0}', 409, 'No such door'],
      ['{"door":13}', 500, 'Unlucky'],
      ['{"door":', 400, 'not valid JSON'],
      ['{"door":1,"ATC":1}', 400, 'ATC'],
      [`{"door":1${' '.repeat(5000)}}`, 413, '4096 bytes'],
      ['{"door":1}', 415, 'application/json', { 'content-type': 'text/plain' }],
    ]) {
      const got = await post(body, headers);
      expect([got.status, JSON.parse(got.text)]).toEqual([
        status,
        { accepted: false, reason: expect.stringContaining(reason) },
      ]);
    }
    expect(seen).toEqual([{ door: 1 }, { door: 0 }]);
  });

  it('bound the rate of controls', async () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => vi.useRealTimers());
    const { seen, post } = await serve();
    for (let i = 0; i < 40; i++) await post('{"door":1}');
    expect((await post('{"door":1}')).status).toBe(429);
    expect(seen).toHaveLength(40);
    vi.advanceTimersByTime(100);
    expect((await post('{"door":1}')).status).toBe(200);
  });

  it('bound the viewers, and free the place of one that leaves', async () => {
    const { server, open } = await serve();
    const viewers = await Promise.all(Array.from({ length: MOST_VIEWERS }, () => open('/events')));
    expect((await open('/events')).status).toBe(503);
    server.publish({ name: 'two\n\nlines' });
    await until(() => viewers.every(({ text }) => text.includes('data: {"name":"two\\n\\nlines"}\n\n')));
    viewers[0].response.destroy();
    await until(async () => (await open('/events')).status === 200);
  });

  it('name a busy port', async () => {
    const { server } = await serve();
    const error = await serve({ port: server.port }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(`port ${server.port}: the port is in use`);
  });

  it('work in a worker thread, which ends once the server is closed', async () => {
    const code = `(async () => {
      const { parentPort, workerData } = require('node:worker_threads');
      const { serveLivePage } = await import(workerData.module);
      const server = await serveLivePage({ listen: { port: 0 }, page: workerData.page });
      parentPort.once('message', () => server.close()).postMessage(server.link);
    })()`;
    const module = new URL('../../dist/base/web/server.js', import.meta.url).href;
    const worker = new Worker(code, { eval: true, workerData: { module, page: PAGE } });
    const [link] = await once(worker, 'message');
    expect((await fetch(`${link}events`)).status).toBe(200);
    worker.postMessage('close');
    expect(await once(worker, 'exit')).toEqual([0]);
  });
});

describe('the feed', () => {
  function start(staleAfterMs) {
    vi.useFakeTimers();
    const feed = new Feed(staleAfterMs);
    onTestFinished(() => vi.useRealTimers());
    const view = (stalled = false) => {
      const viewer = { events: [], stalled };
      const write = (chunk, _, done) => {
        viewer.events.push(String(chunk).split('\n')[1]);
        if (viewer.stalled) viewer.resume = done;
        else done();
      };
      viewer.stream = new Writable({ highWaterMark: stalled ? 1 : 1000, write });
      feed.add(Object.assign(viewer.stream, { writeHead: () => ({ flushHeaders() {} }) }));
      return viewer;
    };
    return { feed, view };
  }

  it('sends a burst of states as the last one, then heartbeats', async () => {
    const { feed, view } = start();
    const viewer = view();
    for (let n = 1; n <= 1000; n++) feed.publish(n);
    await vi.advanceTimersByTimeAsync(2000);
    expect(viewer.events).toEqual(['data: 1000', 'event: heartbeat', 'event: heartbeat']);
  });

  it('queues nothing for a stalled viewer, brings it up to date if it wakes, and drops it if not', async () => {
    const { feed, view } = start();
    const [healthy, waking, dead] = [view(), view(true), view(true)];
    for (let n = 1; n <= 50; n++) {
      feed.publish(n);
      await vi.advanceTimersByTimeAsync(100);
    }
    expect(healthy.events.filter((event) => event.startsWith('data'))).toHaveLength(50);
    expect(dead.stream.writableLength).toBeLessThan(30);
    waking.stalled = false;
    waking.resume();
    expect(waking.events).toEqual(['data: 1', 'data: 50']);
    await vi.advanceTimersByTimeAsync(6000);
    expect([healthy, waking, dead].map(({ stream }) => stream.destroyed)).toEqual([false, false, true]);
  });

  it('falls silent when its source does, even to a new viewer', async () => {
    const { feed, view } = start(1500);
    feed.publish(1);
    const early = view();
    await vi.advanceTimersByTimeAsync(5000);
    expect(early.events).toEqual(['data: 1', 'event: heartbeat']);
    const late = view();
    expect(late.events).toEqual([]);
    feed.publish(2);
    await vi.advanceTimersByTimeAsync(100);
    expect(late.events).toEqual(['data: 2']);
  });
});
