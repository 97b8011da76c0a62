// Writes the JSON Schema of each YAML format to schemas/, or to the folder given. Build first.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rigSchema } from '../dist/app/rig/schema.js';
import { scenarioSchema } from '../dist/app/scenarios/schema.js';
import { jsonSchemaOf } from '../dist/base/files/schema.js';
import { channelMapSchema } from '../dist/judges/captures/channel-map.js';
import { layoutSchema } from '../dist/line/cbtc/schema.js';
import { lineSchema } from '../dist/line/schema.js';

const FORMATS = {
  rig: rigSchema,
  scenario: scenarioSchema,
  line: lineSchema,
  layout: layoutSchema,
  'channel-map': channelMapSchema,
};

const folder = process.argv[2] ?? fileURLToPath(new URL('../schemas', import.meta.url));
mkdirSync(folder, { recursive: true });
for (const [name, schema] of Object.entries(FORMATS)) {
  writeFileSync(join(folder, `${name}.schema.json`), `${JSON.stringify(jsonSchemaOf(schema), null, 2)}\n`);
}
