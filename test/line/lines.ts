import fc from 'fast-check';
import { parseYaml } from '../../src/base/files/yaml.js';
import { lineFrom } from '../../src/line/file.js';
import { lineSchema } from '../../src/line/schema.js';

export const parseLine = (text) => lineFrom(parseYaml(text, 'line.yaml', lineSchema));

/** A small level line. 72 km/h is 20 m/s, and 3.6 km/h/s is 1 m/s², so figures can be worked by hand. */
export function lineWith({ vehicle = {}, ...changes } = {}) {
  const file = {
    version: 1,
    vehicle: { length: 100, maxSpeed: 72, acceleration: 3.6, braking: 3.6, ...vehicle },
    stations: [
      { name: 'A', at: 0 },
      { name: 'B', at: 2000, blocks: 8 },
    ],
    ...changes,
  };
  return parseLine(JSON.stringify(file, null, 1));
}

const whole = (min, max) => fc.integer({ min, max });
const spans = (value) => fc.array(fc.tuple(whole(0, 300), whole(1, 400), value), { maxLength: 5 });

function laidOut(list, key, end) {
  let to = 0;
  return list
    .map(([gap, length, value]) => {
      const from = to + gap;
      to = from + length;
      return { from, to, [key]: value };
    })
    .filter((span) => span.to <= end);
}

export const anyLine = fc
  .record({
    length: whole(10, 400),
    maxSpeed: whole(25, 130),
    acceleration: whole(20, 50),
    braking: whole(20, 50),
    reaction: whole(0, 5),
    allowance: whole(0, 20),
    margin: whole(0, 40),
    sections: fc.array(fc.tuple(whole(150, 1200), whole(1, 9), whole(0, 40_000)), { minLength: 1, maxLength: 3 }),
    steps: fc.array(fc.oneof(fc.constant(0), whole(15, 90)), { maxLength: 4 }),
    limits: spans(whole(15, 80)),
    gradients: spans(whole(-50, 50)),
  })
  .map(({ sections, steps, limits, gradients, acceleration, braking, reaction, ...vehicle }) => {
    let at = 0;
    const stations = sections.map(([distance, blocks, dwell], n) => {
      at += distance;
      return { name: `S${n + 1}`, at, blocks, platform: 100, dwell: `${dwell}ms` };
    });
    return lineWith({
      vehicle: { ...vehicle, acceleration: acceleration / 10, braking: braking / 10, reaction: `${reaction}s` },
      stations: [{ name: 'S0', at: 0, dwell: '0s' }, ...stations],
      steps: steps.toSorted((a, b) => a - b),
      limits: laidOut(limits, 'speed', at),
      gradients: laidOut(gradients, 'permille', at),
    });
  });
