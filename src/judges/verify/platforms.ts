import { CLOSE_TRIES, type Platform, platformOf, SUPERVISIONS } from '../../base/platform/settings.js';
import { LINES, patternFor } from '../../base/platform/variants.js';
import { counterexample } from './counterexample.js';
import { type Proof, propertiesOf, prove } from './explore.js';
import { Model } from './model.js';
import { proveService } from './service.js';

/** The platforms that are searched when no rig is given. The platforms of one list differ only in their variant. */
export function platformsToSearch(drives: number): Platform[][] {
  const lines = [...new Set(LINES.map(patternFor))];
  const orders: Pick<Platform, 'close' | 'doors' | 'doorOrders'>[] = [
    { close: 'simultaneous', doors: 2, doorOrders: 'common' },
    { close: 'matched', doors: 1, doorOrders: 'per-door' },
  ];
  if (drives > 1) orders.push({ close: 'simultaneous', doors: drives, doorOrders: 'per-door' });
  // Sequential close is the same logic with CLOSE_REQ held at 0, which is one of the things that it may do.
  return orders.flatMap((order) =>
    SUPERVISIONS.toReversed().map((supervision, level) =>
      lines
        // The search with one door is there for the matched close, so each variant needs only one level of supervision.
        .filter((_, index) => order.doors > 1 || index % SUPERVISIONS.length === level)
        .map((line): Platform => ({ line, ...order, supervision, closeTries: CLOSE_TRIES.usual })),
    ),
  );
}

/** A rig's own settings, with as many of its doors as can be searched in good time. */
export function platformToSearch(rig: Platform, drives: number): Platform {
  const most = rig.close === 'matched' ? 1 : rig.doorOrders === 'per-door' ? drives : 2;
  return { ...platformOf(rig), doors: Math.min(rig.doors, most) };
}

/** Proves every property for one list. One that does not rest on the signal room is searched only once for the list. */
export function proveAll(platforms: readonly Platform[]) {
  const shared: Proof[] = [];
  return platforms.map((platform) => {
    const model = new Model(platform);
    const proofs = propertiesOf(model).map((property, index) => {
      const proof = shared[index] ?? prove(model, property);
      if (!proof.path && !proof.charts.includes('room')) shared[index] = proof;
      return proof;
    });
    const results = [...proofs, ...proveService(model)].map(({ path, ...proof }) => ({
      ...proof,
      breach: path && { steps: path.length, ...counterexample(platform, { ...proof, path }) },
    }));
    return { platform, inputs: model.inputs.size, results };
  });
}

export type Searched = ReturnType<typeof proveAll>[number];
