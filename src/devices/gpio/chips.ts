import { readdirSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { codeOf, messageOf, printable } from '../../base/errors.js';
import { tryOrUndefined } from '../../base/system/try-or-undefined.js';
import type { Failure } from '../../core/loop/device.js';
import type { HeldLine } from '../device.js';
import { failuresOf } from '../failure.js';
import type { ChipInfo, GpioBinding } from './binding.js';
import { linuxGpio } from './linux.js';

/**
 * Maps the label of each Pi model's header chip to its kernel module. The chip is found by label, because its number
 * varies with the model and the kernel.
 */
const HEADER_CHIPS: Record<string, string> = {
  'pinctrl-rp1': 'pinctrl_rp1',
  'pinctrl-bcm2711': 'pinctrl_bcm2835',
  'pinctrl-bcm2835': 'pinctrl_bcm2835',
};

export const isHeader = ({ label }: ChipInfo): boolean => Object.hasOwn(HEADER_CHIPS, label);
export const bindingIn = ({ gpioBinding }: { gpioBinding?: unknown }) => (gpioBinding ?? linuxGpio) as GpioBinding;

export const gpioFailure = failuresOf({
  permission: () => [
    '"id -nG" must list gpio. A service needs "SupplementaryGroups=gpio". Do not run as root instead.',
  ],
  'no-chip': () => ['"psdctl doctor" with no rig lists the chips that are here.'],
  'line-in-use': () => [
    'If it is the service: "sudo systemctl stop psdctl". I2C, SPI, 1-Wire and the UART are turned off in raspi-config.',
  ],
  'wrong-address': () => ['Pins go by their GPIO (BCM) numbers, and not by their places on the header.'],
  other: () => [],
});

export function chipFailure(path: string, error: unknown): Failure {
  const [name, code] = [printable(path), codeOf(error) ?? ''];
  if (['EACCES', 'EPERM'].includes(code)) {
    return gpioFailure(
      'permission',
      `${name} may not be opened by this user. Run "sudo usermod -aG gpio $USER", then log in again.`,
    );
  }
  if (['ENOENT', 'ENODEV', 'ENXIO'].includes(code))
    return gpioFailure('no-chip', `${name} is not there. Check "chip".`);
  if (['ENOTTY', 'EISDIR'].includes(code)) return gpioFailure('no-chip', `${name} is not a GPIO chip. Check "chip".`);
  return gpioFailure(
    'other',
    `${name} failed (${printable(messageOf(error))}). It needs Linux 5.10 or later, and lines that can report edges.`,
  );
}

/** Returns the path of a chip that the rig names by path or as `gpiochipN`. Undefined if it is named by label. */
export const pathNamed = (named = '') => (/^(\/|gpiochip\d+$)/.test(named) ? resolve('/dev', named) : undefined);

/** Finds the chip that a rig names by path or label. If the rig names none, finds the chip of the Pi's header. */
export function findChip(binding: GpioBinding, named: string | undefined): ChipInfo | Failure {
  const given = pathNamed(named);
  let failure: Failure | undefined;
  for (const path of given ? [given] : binding.paths()) {
    try {
      const chip = binding.info(path);
      if (given || (named === undefined ? isHeader(chip) : chip.label === named)) return chip;
    } catch (error) {
      failure ??= chipFailure(path, error);
    }
  }
  const sought = named === undefined ? "a Raspberry Pi's header" : `labelled ${printable(named)}`;
  return (
    failure ?? gpioFailure('no-chip', `no GPIO chip here is ${sought}. Name one with "chip", such as /dev/gpiochip0.`)
  );
}

/** Whether the kernel stops driving the chip's outputs when their process ends. Undefined if it does not say. */
export function releasesOutputs({ label }: ChipInfo, modules = '/sys/module'): boolean | undefined {
  const setting = tryOrUndefined(() =>
    readFileSync(`${modules}/${HEADER_CHIPS[label]}/parameters/persist_gpio_outputs`, 'utf8'),
  );
  return setting === undefined ? undefined : setting.trim() === 'N';
}

/** Lists those of `pins` that are in use. Only `doctor` sets `withProcesses`, because that reads all of /proc. */
export function heldLines(
  binding: GpioBinding,
  { path }: ChipInfo,
  pins: readonly number[],
  withProcesses = false,
): HeldLine[] {
  const held = pins.flatMap((pin) => {
    const holder = tryOrUndefined(() => binding.holder(path, pin));
    return holder === undefined ? [] : { pin, holder };
  });
  const processes = withProcesses && held.length ? processesOn(basename(path)) : undefined;
  return held.map((line) => ({ ...line, process: processes?.get(line.pin) ?? null }));
}

function processesOn(chip: string): Map<number, HeldLine['process']> {
  const found = new Map<number, HeldLine['process']>();
  const names = (folder: string) => tryOrUndefined(() => readdirSync(folder)) ?? [];
  const text = (file: string) => tryOrUndefined(() => readFileSync(file, 'utf8')) ?? '';
  for (const id of names('/proc').filter(Number)) {
    for (const info of names(`/proc/${id}/fdinfo`).map((fd) => text(`/proc/${id}/fdinfo/${fd}`))) {
      if (!info.includes(`gpio-chip:\t${chip}\n`)) continue;
      const process = { id: Number(id), name: text(`/proc/${id}/comm`).trim() };
      for (const [, pin] of info.matchAll(/gpio-line:\t(\d+)/g)) found.set(Number(pin), process);
    }
  }
  return found;
}
