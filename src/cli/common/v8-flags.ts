import { setFlagsFromString } from 'node:v8';

/** Tunes V8 for a poll loop that is nearly always idle, but must react quickly. Call it before much code is loaded. */
export function tuneForPolling(): void {
  // The loop's objects are short-lived. If the young heap grew, it would take 20 MB more and flush the CPU's caches.
  setFlagsFromString('--semi-space-growth-factor=1');
  // Node 20 would leave code that runs only a few times a stop unoptimised. Later engines do not have this flag.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=8000');
}
