import type { ServerResponse } from 'node:http';
import { HttpError } from './access.js';
import { HEARTBEAT_MS } from './protocol.js';

export const MOST_VIEWERS = 16;
/** If several states are published within this time, only the latest is sent. */
const FRAME_MS = 50;
/** A viewer that reads nothing for this many heartbeats is dropped, to make room for another. */
const MOST_STALLED_BEATS = 10;

interface Viewer {
  stream: ServerResponse;
  /** The revision of the last state that was sent to this viewer. */
  revision: number;
  stalledBeats: number;
}

/** Pushes the latest state as server-sent events. Nothing is queued: a slow viewer skips states. */
export class Feed {
  readonly #viewers = new Set<Viewer>();
  readonly #heartbeat = setInterval(() => this.#beat(), HEARTBEAT_MS).unref();
  #frame: NodeJS.Timeout | undefined;
  #state: unknown;
  #json: string | undefined;
  #revision = 0;
  #publishedAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly staleAfterMs = Number.POSITIVE_INFINITY) {}

  publish(state: unknown): void {
    this.#state = state;
    this.#json = undefined;
    this.#revision++;
    this.#publishedAt = performance.now();
    if (!this.#viewers.size) return;
    this.#frame ??= setTimeout(() => {
      this.#frame = undefined;
      for (const viewer of this.#viewers) this.#catchUp(viewer);
    }, FRAME_MS);
  }

  add(stream: ServerResponse): void {
    if (this.#viewers.size >= MOST_VIEWERS) {
      throw new HttpError(503, `${MOST_VIEWERS} pages are open already. Close one.`);
    }
    const viewer = { stream, revision: 0, stalledBeats: 0 };
    this.#viewers.add(viewer);
    stream.on('close', () => this.#viewers.delete(viewer));
    stream.on('drain', () => {
      viewer.stalledBeats = 0;
      this.#catchUp(viewer);
    });
    stream.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
    this.#catchUp(viewer);
  }

  close(): void {
    clearInterval(this.#heartbeat);
    clearTimeout(this.#frame);
    this.#viewers.clear();
  }

  #beat(): void {
    for (const viewer of this.#viewers) {
      if (!viewer.stream.writableNeedDrain) this.#send(viewer, () => 'event: heartbeat\ndata:');
      else if (++viewer.stalledBeats >= MOST_STALLED_BEATS) viewer.stream.destroy();
    }
  }

  #catchUp(viewer: Viewer): void {
    if (viewer.revision === this.#revision || viewer.stream.writableNeedDrain) return;
    this.#send(viewer, () => {
      viewer.revision = this.#revision;
      this.#json ??= JSON.stringify(this.#state);
      return `data: ${this.#json}`;
    });
  }

  /** An event's id is the time when it was sent, so that a page can tell when events reach it late. */
  #send(viewer: Viewer, event: () => string): void {
    const now = performance.now();
    // If the publisher has hung, send nothing. A heartbeat would make pages show its old state as current.
    if (now - this.#publishedAt > this.staleAfterMs) return;
    viewer.stream.write(`id: ${Math.round(now)}\n${event()}\n\n`);
  }
}
