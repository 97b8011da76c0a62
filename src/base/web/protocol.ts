/** What a live page and its server agree on. Both sides import this, so it imports nothing. */

export const EVENTS_PATH = '/events';
export const CONTROL_PATH = '/control';

export const HEARTBEAT_MS = 1000;

/** A page shows the connection as lost when the newest event from the server is this old. */
export const SILENCE_MS = 3 * HEARTBEAT_MS;

export type Answer = { accepted: true } | { accepted: false; reason: string };
