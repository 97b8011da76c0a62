import { type Platform, SUPERVISIONS } from '../../base/platform/settings.js';
import { LINES, patternFor } from '../../base/platform/variants.js';
import { counterexample } from './counterexample.js';
import { type Proof, propertiesOf, prove } from './explore.js';
import { Model } from './model.js';
import { proveService } from './service.js';

/** What is searched. The platforms of one list differ only in their variant. */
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
        // One door's own orders are common orders under other names. That search is for the matched close, so each variant takes one level.
        .filter((_, index) => order.doors > 1 || index % SUPERVISIONS.length === level)
        .map((line): Platform => ({ line, ...order, supervision })),
    ),
  );
}

/** Proves everything of one such list. What does not rest on the signal room is the same for all, so is searched once. */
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
