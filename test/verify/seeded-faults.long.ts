import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { builtWith, SEEDED_FAULTS } from '../support/seeded-faults.js';

/** A copy of the built product with one fault sown in its control logic. Returns a way to run Node there. */
function withFault(...change) {
  const dir = builtWith(change);
  return (...args) => spawnSync(process.execPath, args, { cwd: dir, encoding: 'utf8' });
}

/** One property of one platform is enough, and keeps this quick. It saves the first breach as `verify` does. */
const SEARCH = `
  import { writeFileSync } from 'node:fs';
  import { counterexample } from './dist/judges/verify/counterexample.js';
  import { propertiesOf, prove } from './dist/judges/verify/explore.js';
  import { Model } from './dist/judges/verify/model.js';
  import { proveService } from './dist/judges/verify/service.js';
  const id = process.argv[1];
  const platform = { line: 5, close: 'sequential', doors: 1, doorOrders: 'common', closeTries: 3, supervision: /H[789]/.test(id) ? 'strict' : 'basic' };
  const model = new Model(platform);
  const properties = propertiesOf(model).filter((each) => each.id === id);
  for (const search of properties.length ? properties.map((each) => () => prove(model, each)) : [() => proveService(model).find((each) => each.id === id)]) {
    const proof = search();
    if (!proof.path) continue;
    const breach = counterexample(platform, proof);
    writeFileSync('rig.yaml', breach.rig);
    writeFileSync('inputs.csv', breach.inputs);
    console.log(JSON.stringify(breach));
    break;
  }`;

function breachOf(node, id) {
  const { stdout, stderr } = node('--input-type=module', '-e', SEARCH, id);
  expect(stdout, stderr).not.toBe('');
  return JSON.parse(stdout);
}

test.each(SEEDED_FAULTS.filter(([id]) => /^[IH]\d/.test(id)))('verify breaks %s when %s', (id, _, file, from, to) => {
  expect(breachOf(withFault(file, from, to), id).reproduced).toBe(true);
});

test('verify finds a latch that staff cannot reset', () => {
  const node = withFault(...SEEDED_FAULTS.find(([id]) => id === 'rest').slice(2));
  expect(breachOf(node, 'rest')).toMatchObject({ reproduced: false });
});

test('verify finds a drive that has a try too many', () => {
  const node = withFault('charts/door-drive', 'triesOf(tries),', 'triesOf(tries + 1),');
  expect(breachOf(node, 'tries').rig).toContain('closeTries: 3');
});

test("a violation's shortest path replays, and the gate then acts on it", () => {
  const node = withFault('equations/psd-orders', "all(berthed, not('ATC_UP'))", "not('ATC_UP')");
  const { until } = breachOf(node, 'I4');
  const replayed = node('dist/cli/main.js', 'replay', '--rig', 'rig.yaml', '--until', until, 'inputs.csv');
  expect([replayed.status, replayed.stderr]).toEqual([1, expect.stringMatching(/the gate had to act. I4/)]);
});
