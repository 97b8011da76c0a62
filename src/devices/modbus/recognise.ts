// What `doctor` can learn of a Modbus unit's quirks, by reading only.
import { until } from '../../base/time/until.js';
import type { ProbeContext, Quirk, Seen } from '../device.js';
import { Port } from '../serial/port.js';
import { ANY_READ, type Ask, firstToAnswer, isAnswer, withReadOnlyLink } from './asking.js';
import { linkedAmong, modesRead } from './modes.js';
import { levelOf, namesOf, type Point, pointOf } from './points.js';
import { PROFILES, profileOf, WAVESHARE_MODES } from './profiles.js';
import { type Items, TABLES } from './protocol.js';
import { bytesReversed } from './scan.js';
import { lineOf, type ModbusSettings, mostCoils, type RtuSettings, type UnitSpec } from './settings.js';

const LONGEST_WAIT_MS = 500;
const GAPS_MS = [10, 30, 100];
const IN_A_ROW = 6;
const FACTORY_UNITS = [255, 254];
/** An ADAM module has its model number in this register, in hexadecimal: 0x6050 means an ADAM-6050. */
const ADAM_NAME = { code: TABLES.register.readCode, address: 210, count: 1 };
/** Waveshare's modes are 0 to 3, and its largest board has 32 relays. */
const WAVESHARE = { lastMode: 3, mostCoils: 32 };

export async function recognise(
  spec: UnitSpec,
  seen: Seen,
  all: ModbusSettings[],
  context: ProbeContext,
): Promise<Quirk[]> {
  const settings = { ...spec.settings, timeout: Math.min(spec.settings.timeout, LONGEST_WAIT_MS) };
  const gaveNoAnswer = ['no-reply', 'garbled', 'not-modbus', 'refused-connection'].includes(seen.cause ?? '');
  const neighbours = all.filter((other) => other !== spec.settings && lineOf(other) === lineOf(settings));
  const words = (gaveNoAnswer || seen.unsteady) && (await diagnoseNoAnswer(settings, neighbours, context));
  if (words) return [{ words }];
  if (seen.cause) return [];
  const points = (direction: string) =>
    spec.wires.flatMap((wire) => (wire.direction === direction ? pointOf(wire) : []));
  return withReadOnlyLink(settings, context, async (ask) => [
    ...(await linkedRelays(ask, settings, points('output'))),
    ...(await reversedBytes(ask, settings, points('output'))),
    ...(settings.profile ? [] : await openReadsOne(ask, points('input'), seen)),
  ]);
}

async function diagnoseNoAnswer(settings: ModbusSettings, neighbours: ModbusSettings[], context: ProbeContext) {
  const inARow = (changes: object) =>
    withReadOnlyLink({ ...settings, ...changes }, context, async (ask) => {
      let count = 0;
      while (count < IN_A_ROW && isAnswer(await ask(ANY_READ))) count++;
      return count;
    });
  const answers = await inARow({});
  if (answers === IN_A_ROW) return undefined;
  for (const gap of answers ? GAPS_MS : []) {
    // The test uses a slightly shorter gap, so that the advised one has a margin.
    if ((await inARow({ gap: 0.9 * gap })) < IN_A_ROW) continue;
    return `It is deaf for a while after each reply, and answers every time with "gap: ${gap}ms".`;
  }
  if (answers) return undefined;
  for (const framing of settings.type === 'modbus-tcp' ? ['rtu', 'ascii', 'tcp'] : ['ascii', 'rtu']) {
    if (framing !== settings.framing && (await inARow({ framing }))) return `It answers with "framing: ${framing}".`;
  }
  if (settings.type === 'modbus-rtu' && (await inARow({ framing: 'ascii', dataBits: 7, parity: 'even' }))) {
    return 'It answers with "framing: ascii, dataBits: 7, parity: even".';
  }
  const free = FACTORY_UNITS.filter((unit) => [settings, ...neighbours].every((other) => other.unit !== unit));
  const unit = await firstToAnswer(settings, free, context);
  if (unit) return `Something answers as "unit: ${unit}", as some modules do when new. If it is this one, write that.`;
  const model = settings.type === 'modbus-rtu' && (await adamInItsOwnMode(settings, context));
  return model && `It is an ADAM-${model}. ${PROFILES['adam-4055'].whenSilent}`;
}

/** Asks for the module's name in Advantech's own protocol. */
async function adamInItsOwnMode(settings: RtuSettings, context: ProbeContext): Promise<string | undefined> {
  const unit = settings.unit.toString(16).toUpperCase().padStart(2, '0');
  let heard = '';
  const model = () => new RegExp(`!${unit}(\\w{4,8})\\r`).exec(heard)?.[1];
  const port = new Port(settings, context, {
    opened: () => void port.write(Buffer.from(`\r$${unit}M\r`)),
    received: (bytes) => (heard = (heard + bytes.toString('latin1')).slice(-80)),
    closed: () => {},
  });
  port.open();
  await until(context, () => model() !== undefined, LONGEST_WAIT_MS);
  await port.close();
  return model();
}

const itemsOf = (outcome: Awaited<ReturnType<Ask>>): Items => (typeof outcome === 'string' ? [] : outcome);

async function linkedRelays(ask: Ask, { profile }: ModbusSettings, outputs: Point[]): Promise<Quirk[]> {
  const register = profileOf(profile)?.modeRegister;
  if (!outputs.length || (profile && register === undefined && !profile.startsWith('waveshare'))) return [];
  const outcome = await ask(modesRead(register ?? WAVESHARE_MODES));
  if (register !== undefined && !isAnswer(outcome))
    return [{ words: 'It ignores a read of its mode registers, so they are unchecked.' }];
  const modes = itemsOf(outcome);
  const linked = linkedAmong(outputs, modes);
  if (!linked.length) return [];
  const fault = `${namesOf(linked)} follows an input, whatever psdctl orders`;
  if (register !== undefined) {
    return [
      {
        cause: 'wrong-mode',
        words: `${fault}. With "profile: ${profile}", "psdctl off" or "psdctl run" sets its control mode to normal.`,
      },
    ];
  }
  if (modes.some((mode) => Number(mode) > WAVESHARE.lastMode)) return [];
  return [
    {
      words: `If this is a Waveshare module, ${fault}. Write "profile: waveshare-relay-d" or "profile: waveshare-io-8ch", which set its control mode to normal.`,
    },
  ];
}

/** Looks for a module that sends its coil bytes in reverse order. This can be seen only while some coil is on. */
async function reversedBytes(ask: Ask, settings: ModbusSettings, outputs: Point[]): Promise<Quirk[]> {
  const bytes = Math.ceil(
    (Math.max(0, ...outputs.map(({ table, address }) => (table === 'coil' ? address : 0))) + 1) / 8,
  );
  if (bytes < 2 || 8 * bytes > WAVESHARE.mostCoils || mostCoils(settings)) return [];
  const read = async (address: number, count: number) => itemsOf(await ask({ ...ANY_READ, address, count }));
  const whole = await read(0, 8 * bytes);
  const parts: Items[] = [];
  for (let byte = 0; byte < bytes; byte++) parts.push(await read(8 * byte, 8));
  if (String(whole) === String(parts) || String(bytesReversed(whole)) !== String(parts)) return [];
  return [
    {
      words:
        'It gives the bytes of its coils backwards, so the outputs shown here are muddled. Write "coilsPerRequest: 8".',
    },
  ];
}

async function openReadsOne(ask: Ask, inputs: Point[], { levels }: Seen): Promise<Quirk[]> {
  if (!inputs.length) return [];
  const profile = `adam-${Number(itemsOf(await ask(ADAM_NAME))[0]).toString(16)}`;
  if (profile === 'adam-6050' || profile === 'adam-6060') {
    return [
      { words: `It is an ${profile.toUpperCase()}, on which an open input reads 1. Write "profile: ${profile}".` },
    ];
  }
  if (inputs.length < 3 || inputs.some((input) => levels[input.signal] !== levelOf(input, 0xffff))) return [];
  return [
    {
      words:
        'Every input is at 1 on the module. If nothing is connected, an open input reads 1, as with "profile: adam-6060", and a contact that permits needs "invert: true".',
    },
  ];
}
