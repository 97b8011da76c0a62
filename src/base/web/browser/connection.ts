// The browser's side of a live page. It receives state from the server, sends controls, and shows clearly when the
// connection is lost.

import { type Answer, CONTROL_PATH, EVENTS_PATH, SILENCE_MS } from '../protocol.js';
import { byId, html, redraw } from './dom.js';

const RETRY_MS = 1000;
const ANSWER_TIMEOUT_MS = 10_000;
/** Allows for the server's clock running slower than ours. */
const CLOCK_TOLERANCE = 1.01;

const title = document.title;
let live = false;
let lostAt: Date | undefined;

/**
 * Calls `draw` with each new state, and reconnects for ever. The picture cannot be trusted while the connection is
 * lost, silent or lagging, or after `draw` throws. The page is then greyed and struck through under a banner, and its
 * controls are disabled.
 */
export async function follow<State>(draw: (state: State) => void): Promise<never> {
  for (;;) {
    showLost(await listen(draw));
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/** Never throws, and never retries: a control must not be carried out twice, or late. */
export async function sendControl<Control>(control: Control): Promise<Answer> {
  if (!live) return { accepted: false, reason: 'There is no connection.' };
  try {
    const response = await fetch(CONTROL_PATH, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(control),
      signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS),
    });
    return await response.json();
  } catch {
    return { accepted: false, reason: 'No answer came. Look at the display to see whether it took effect.' };
  }
}

/** Reads one connection until it ends, and returns the reason that it ended. */
async function listen<State>(draw: (state: State) => void): Promise<string> {
  const abort = new AbortController();
  /** When, by our clock, the newest event was sent. */
  let freshAt = performance.now();
  let lastSent = Number.NEGATIVE_INFINITY;
  const isStale = () => performance.now() - freshAt > SILENCE_MS;
  const watchdog = setInterval(() => isStale() && abort.abort(), 200);
  try {
    const response = await fetch(EVENTS_PATH, { signal: abort.signal });
    if (!response.ok || !response.body) return await response.text();
    // The cookie has the token now. Keep it out of the address bar, where others could read it.
    if (location.search) history.replaceState(null, '', location.pathname);
    for await (const events of batchesOf(response.body)) {
      const sent = Number(events.at(-1)?.match(/^id: (\d+)/)?.[1]);
      freshAt = Math.min(performance.now(), freshAt + (sent - lastSent) * CLOCK_TOLERANCE);
      lastSent = sent;
      if (isStale()) return 'The picture has fallen behind.';
      const state = events.findLast((event) => /^id: \d+\ndata: /.test(event));
      if (!state) continue;
      try {
        draw(JSON.parse(state.slice(state.indexOf('data: ') + 'data: '.length)));
      } catch (error) {
        console.error(error);
        return 'The page cannot draw what it was sent. Reload it.';
      }
      if (!live) showLive();
    }
    return 'psdctl has stopped.';
  } catch {
    return abort.signal.aborted ? 'psdctl has gone silent.' : 'psdctl cannot be reached.';
  } finally {
    clearInterval(watchdog);
    abort.abort();
  }
}

/** Yields the complete events from each read. EventSource is not used, because it hides why a server refused. */
async function* batchesOf(body: NonNullable<Response['body']>): AsyncGenerator<string[]> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const events = (rest + read.value).split('\n\n');
    rest = events.pop() ?? '';
    if (events.length) yield events;
  }
}

function showLive(): void {
  lostAt = undefined;
  setLive(true);
}

function showLost(why: string): void {
  if (live) lostAt = new Date();
  const since = lostAt ? `Nothing below is current: it froze at ${lostAt.toLocaleTimeString()}. ` : '';
  redraw(
    byId('connection'),
    html('strong', {}, lostAt ? 'Connection lost' : 'Not connected'),
    ' ',
    html('span', {}, `${why} ${since}Trying again…`),
  );
  // A modal dialog would cover the banner, and would ask the user to decide from an out-of-date picture.
  for (const dialog of document.querySelectorAll('dialog')) dialog.close();
  setLive(false);
}

function setLive(now: boolean): void {
  live = now;
  document.title = live ? title : `NO CONNECTION – ${title}`;
  document.documentElement.classList.toggle('connected', live);
  for (const part of document.querySelectorAll('body > :not(#connection)')) part.toggleAttribute('inert', !live);
}
