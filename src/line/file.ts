import { parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, type Place, quoted } from '../base/errors.js';
import type { Locate, Located } from '../base/files/check.js';
import { readYaml } from '../base/files/yaml.js';
import { accelerationOn, brakingOn } from './braking.js';
import { type LineFile, lineSchema } from './schema.js';
import {
  type Block,
  fromKmh,
  type Line,
  overlaps,
  type Span,
  type SpeedStep,
  type Station,
  type Vehicle,
} from './track.js';

const BUNDLED = ['line2', 'agt'];
const SHORTEST_BLOCK = 10;
/**
 * On a gradient, a train must be able to accelerate and brake at this rate at least. Otherwise it would in effect
 * stall, or run away.
 */
const LEAST_RATE = fromKmh(0.1);

/** Reads a line file, or a bundled line by its name: `line2` or `agt`. */
export function readLine(fileOrName: string): Line {
  const file = BUNDLED.includes(fileOrName)
    ? fileURLToPath(new URL(`../../examples/lines/${fileOrName}.yaml`, import.meta.url))
    : fileOrName;
  return lineFrom(readYaml(file, lineSchema));
}

/** Turns a file's figures into the model's, and refuses a line that could not be built or run. */
export function lineFrom({ value: file, at }: Located<LineFile>): Line {
  const vehicle: Vehicle = {
    ...file.vehicle,
    maxSpeed: fromKmh(file.vehicle.maxSpeed),
    acceleration: fromKmh(file.vehicle.acceleration),
    braking: fromKmh(file.vehicle.braking),
    reaction: file.vehicle.reaction / 1000,
    allowance: file.vehicle.allowance / 100,
  };
  const stations = stationsOf(file, at);
  const firstPlatform = Math.min(...stations.map((station) => station.from));
  const lastMark = Math.max(...stations.map((station) => station.to));
  const blocks = file.blocks ? listedBlocks(file, file.start ?? 0, at) : equalBlocks(file, at);
  const extent = {
    from: file.start ?? Math.min(firstPlatform, ...blocks.map((block) => block.from)),
    to: file.end ?? Math.max(lastMark + vehicle.margin, ...blocks.map((block) => block.to)),
  };
  checkPlaces(file, extent, at);
  checkGradients(file, vehicle, at);
  const steps = stepsFrom(file.steps, (index) => at('steps', index));
  const inOrder = <Each extends Span>(spans: Each[]) => spans.toSorted((a, b) => a.from - b.from);
  const limits = inOrder(file.limits).map((limit) => ({ ...limit, speed: fromKmh(limit.speed) }));
  return {
    name: file.name ?? parse(at().file).name,
    track: { ...extent, stations, limits, gradients: inOrder(file.gradients) },
    vehicle,
    blocks,
    steps,
    unsetRoutes: file.unsetRoutes.toSorted((a, b) => a.at - b.at),
  };
}

export function stepsFrom(written: LineFile['steps'], at?: (index: number) => Place): SpeedStep[] {
  let nearer = 0;
  return written.map((step, index) => {
    const kmh = step === 'stop' ? 0 : typeof step === 'number' ? step : step.speed;
    if (kmh < nearer) {
      const problem = `the speed step ${kmh} is further from the train than ${nearer}, but slower`;
      throw new InputError(problem, 'List the steps going back from the train: stop, 45, 65.', at?.(index));
    }
    if (kmh > 0 && kmh < 5)
      throw new InputError(`the speed step ${kmh} is too slow`, 'Give 0, or 5 or more.', at?.(index));
    nearer = kmh;
    return { aspect: typeof step === 'object' ? step.aspect : String(kmh || 'stop'), speed: fromKmh(kmh) };
  });
}

function stationsOf(file: LineFile, at: Locate): Station[] {
  refuseRepeats(file.stations, 'stations', at);
  return file.stations.map(({ name, localName, at: mark, platform = file.vehicle.length, dwell }, index) => {
    const before = file.stations[index - 1];
    if (before && mark - platform < before.at) {
      const [problem, mend] =
        mark <= before.at
          ? ['is not beyond', 'List the stations in running order. "at" counts from the start of the line.']
          : [`has a ${platform} m platform that overlaps`, 'Move it, or give it a shorter "platform".'];
      throw new InputError(
        `${quoted(name)} at ${mark} m ${problem} ${quoted(before.name)} at ${before.at} m`,
        mend,
        at('stations', index, 'at'),
      );
    }
    return { name, localName, from: mark - platform, to: mark, dwell: (dwell ?? file.dwell) / 1000 };
  });
}

function equalBlocks({ stations }: LineFile, at: Locate): Block[] {
  const spans = stations.flatMap(({ name, at: mark, blocks: count }, index) => {
    const place = at('stations', index, 'blocks');
    const start = stations[index - 1]?.at;
    if (start === undefined) {
      if (!count) return [];
      throw new InputError(
        'no section leads to the first station',
        'Give every station but the first the number of "blocks" that lead to it.',
        place,
      );
    }
    if (!count) {
      const mend = 'Give the station a count, such as "blocks: 5", or list every block under a top-level "blocks".';
      throw new InputError(`the section that ends at ${quoted(name)} has no blocks`, mend, place);
    }
    if ((mark - start) / count < SHORTEST_BLOCK) {
      const problem = `${count} blocks in ${mark - start} m would be under ${SHORTEST_BLOCK} m each`;
      throw new InputError(problem, 'Give fewer.', place);
    }
    const boundary = (n: number) => (n === count ? mark : start + ((mark - start) * n) / count);
    return Array.from({ length: count }, (_, n) => ({ from: boundary(n), to: boundary(n + 1) }));
  });
  return spans.map((span, index) => ({ name: `${index + 1}T`, ...span }));
}

function listedBlocks({ blocks = [], stations, end }: LineFile, start: number, at: Locate): Block[] {
  let to = start;
  const laid = blocks.map(({ name, length, topSpeed }, index) => {
    const from = to;
    // Rounded, so that lengths with decimals add up to the marks that the file gives.
    to = Math.round((from + length) * 1e6) / 1e6;
    return { name: name ?? `${index + 1}T`, from, to, topSpeed: topSpeed && fromKmh(topSpeed) };
  });
  refuseRepeats(laid, 'blocks', at);
  if (end !== undefined && end < to) {
    throw new InputError(`the blocks run to ${to} m, past the end at ${end} m`, 'Move "end", or remove it.', at('end'));
  }
  stations.forEach((station, index) => {
    if (station.blocks) {
      const mend = 'Keep either the top-level list or the counts at the stations.';
      throw new InputError('blocks are both listed and counted', mend, at('stations', index, 'blocks'));
    }
    if (station.at < start || station.at > to) {
      const problem = `${quoted(station.name)} at ${station.at} m is outside the blocks, which cover ${start} to ${to} m`;
      throw new InputError(problem, 'Add blocks, or move the station.', at('stations', index, 'at'));
    }
  });
  return laid;
}

function refuseRepeats(items: { name: string }[], key: string, at: Locate): void {
  const seen = new Set<string>();
  items.forEach(({ name }, index) => {
    if (seen.has(name)) throw new InputError(`two ${key} are named ${quoted(name)}`, 'Rename one.', at(key, index));
    seen.add(name);
  });
}

function checkPlaces(file: LineFile, line: Span, at: Locate): void {
  for (const key of ['stations', 'limits', 'gradients', 'unsetRoutes'] as const) {
    file[key].forEach((item, index) => {
      const { from, to } = 'at' in item ? { from: item.at, to: item.at } : item;
      if (!('at' in item) && to <= from) {
        const problem = `${key}[${index + 1}] runs from ${from} m to ${to} m`;
        throw new InputError(problem, 'Make "to" greater than "from".', at(key, index));
      }
      if (from < line.from || to > line.to) {
        const problem = `${key}[${index + 1}] is off the line, which runs from ${line.from} m to ${line.to} m`;
        throw new InputError(problem, 'Move it, or lengthen the line with "start" and "end".', at(key, index));
      }
    });
  }
}

function checkGradients({ gradients }: LineFile, vehicle: Vehicle, at: Locate): void {
  gradients.forEach(({ from, to, permille }, index) => {
    const place = at('gradients', index);
    const other = gradients.slice(0, index).find((each) => overlaps(each, { from, to }));
    if (other) {
      const problem = `this gradient overlaps the one from ${other.from} m to ${other.to} m`;
      throw new InputError(problem, 'Give each stretch one gradient.', place);
    }
    if (accelerationOn(vehicle, permille) < LEAST_RATE) {
      throw new InputError(
        `the train cannot start on a climb of ${permille}‰`,
        'Ease it, or raise "acceleration".',
        place,
      );
    }
    if (brakingOn(vehicle, permille) < LEAST_RATE) {
      throw new InputError(`the train cannot stop on a fall of ${-permille}‰`, 'Ease it, or raise "braking".', place);
    }
  });
}
