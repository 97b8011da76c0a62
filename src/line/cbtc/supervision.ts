import { markup } from '../../base/files/markup.js';
import type { Listen } from '../../base/web/access.js';
import { HEARTBEAT_MS } from '../../base/web/protocol.js';
import { serveLivePage } from '../../base/web/server.js';
import { type Control, controlSchema } from './controls.js';
import type { Layout } from './layout.js';
import { segmentsOf } from './segments.js';
import { type LineEvent, Simulation, STEP_SECONDS } from './simulation.js';
import { viewOf } from './view.js';

const FRAME_MS = STEP_SECONDS * 1000;
const EVENTS_SHOWN = 40;

export type PageState = ReturnType<typeof viewOf> & { pace: number; events: LineEvent[] };

interface Settings {
  listen: Listen;
  automatic: boolean;
  pace: number;
  onEvent(event: LineEvent): void;
}

/** Runs the line against the clock, and serves its page. */
export async function supervise(layout: Layout, { listen, automatic, pace, onEvent }: Settings) {
  const segments = segmentsOf(layout);
  let events: LineEvent[] = [];
  const log = (event: LineEvent) => {
    events = [event, ...events.slice(0, EVENTS_SHOWN - 1)];
    onEvent(event);
  };
  let simulation = new Simulation(layout, automatic, log);

  function carryOut(control: Control): string | undefined {
    if (control.do === 'pace') pace = control.pace;
    else if (control.do !== 'restart') return simulation.order(control);
    else {
      events = [];
      simulation = new Simulation(layout, simulation.automatic, log);
      log({ atS: 0, kind: 'note', text: 'The line is restarted' });
    }
    return undefined;
  }

  const { name } = layout.line;
  const server = await serveLivePage<PageState, Control>({
    listen,
    page: {
      title: `${name}: CBTC supervision`,
      body: markup`<header><h1>${name}</h1><span class="muted">CBTC supervision, simulated</span>
<div id="controls" class="row push"></div></header><main id="view"></main>`,
      script: 'line/cbtc/browser/main.js',
      stylesheets: ['line/cbtc/browser/style.css'],
    },
    controls: controlSchema,
    onControl(control) {
      const reason = carryOut(control);
      return reason ? { accepted: false, reason } : { accepted: true };
    },
    staleAfterMs: HEARTBEAT_MS,
  });

  let last = performance.now();
  let secondsToRun = 0;
  const timer = setInterval(() => {
    const now = performance.now();
    // After a stall the line goes on from where it was, rather than race to catch up.
    secondsToRun += (Math.min(now - last, HEARTBEAT_MS) / 1000) * pace;
    last = now;
    for (; secondsToRun >= STEP_SECONDS; secondsToRun -= STEP_SECONDS) simulation.step();
    server.publish({ ...viewOf(simulation, segments), pace, events });
  }, FRAME_MS);

  return {
    link: server.link,
    close() {
      clearInterval(timer);
      return server.close();
    },
  };
}
