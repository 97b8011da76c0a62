// The thread that serves the live panel. It sends pictures of the platform to the browser, and passes the panel's
// commands to the bench.

import type { Listen } from '../../base/web/access.js';
import { serveLivePage } from '../../base/web/server.js';
import { capitalised } from '../../base/words.js';
import { type Control, commandFor, controlSchema, reasonToRefuse } from '../../views/panel/controls.js';
import { panelPage } from '../../views/panel/page.js';
import type { Picture } from '../../views/panel/picture.js';
import { PictureBuilder } from '../../views/panel/picture-builder.js';
import { FEED_MS } from '../sidecar/messages.js';
import { serveBench } from '../sidecar/serve.js';

const THIS_MACHINE = /^(::1|(::ffff:)?127\..*)$/;

await serveBench<Listen>(async (bench, listen) => {
  const pictures = new PictureBuilder(bench.rig);
  const server = await serveLivePage<Picture, Control>({
    listen,
    page: panelPage(bench.rig.name),
    controls: controlSchema,
    // A picture is published only when the loop sends a batch. If the loop hangs, the page sees that it is stale.
    staleAfterMs: 5 * FEED_MS,
    async onControl(control, from) {
      const by = THIS_MACHINE.test(from) ? 'panel' : `panel at ${from}`;
      const whyRefused = reasonToRefuse(control);
      if (whyRefused) bench.refuse(control.action, by, whyRefused);
      const refusal = whyRefused ?? (await bench.operate(commandFor(control), by));
      if (refusal) return { accepted: false, reason: `${capitalised(refusal)}.` };
      if (control.action === 'obstruct') pictures.obstacles[control.on ? 'add' : 'delete'](control.door);
      return { accepted: true };
    },
  });
  return {
    notice: `Panel: ${server.link}`,
    see(records, now) {
      for (const record of records) pictures.see(record);
      server.publish(pictures.build(now));
    },
    close: () => server.close(),
  };
});
