import { accessSync, constants, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { tryOrUndefined } from '../../base/system/try-or-undefined.js';

export interface PortInfo {
  path: string;
  /** Names that stay the same when the device is unplugged and plugged in again. The best name is first. */
  stableNames: string[];
  /** The maker and product name that the device reports. */
  product: string | null;
  /** Vendor and product, such as `2341:0043`. */
  usbId: string | null;
  serialNumber: string | null;
  /** The kernel's driver. */
  driver: string | null;
  /** Whether this user may open it. */
  permitted: boolean;
}

/** Lists the serial ports without opening any. `root` is the folder that holds /dev and /sys. */
export async function listPorts(root = '/'): Promise<PortInfo[]> {
  if (process.platform === 'linux') return linuxPorts(root);
  const ports = await (await import('serialport')).SerialPort.list();
  return ports.map(({ path, manufacturer, vendorId, productId, serialNumber }) => ({
    path,
    stableNames: [],
    product: manufacturer ?? null,
    usbId: vendorId ? `${vendorId}:${productId}` : null,
    serialNumber: serialNumber ?? null,
    driver: null,
    permitted: true,
  }));
}

/**
 * Reads the ports from /sys. The serialport library's own list needs udevadm, shows 32 UARTs that do not exist, and
 * lacks the names that a user has given to ports.
 */
function linuxPorts(root: string): PortInfo[] {
  const named = (file: string) => `/${relative(root, file)}`;
  const links = ['dev', 'dev/serial/by-id', 'dev/serial/by-path']
    .flatMap((folder) => filesIn(join(root, folder)))
    .filter((file) => !/^std(in|out|err)$/.test(basename(file)))
    .map((file) => ({ file, target: targetOf(file) }));

  return filesIn(join(root, 'sys/class/tty')).flatMap((tty): PortInfo[] => {
    const device = targetOf(join(tty, 'device'));
    const node = join(root, 'dev', basename(tty));
    const target = targetOf(node);
    if (!device || !target || attribute(tty, 'type') === '0') return [];
    const usb = ancestorWith(device, (folder) => attribute(folder, 'idVendor'));
    const ofUsb = (name: string) => (usb ? attribute(usb, name) : undefined);
    // Newer kernels put two layers of their own between a UART and its driver.
    const driven = ancestorWith(device, (folder) => !/^(port|ctrl)?$/.test(driverOf(folder) ?? ''));
    return [
      {
        path: named(node),
        stableNames: links
          .filter((link) => link.target === target && link.file !== node)
          .map(({ file }) => named(file)),
        product: [ofUsb('manufacturer'), ofUsb('product')].filter(Boolean).join(' ') || null,
        usbId: usb ? `${ofUsb('idVendor')}:${ofUsb('idProduct')}` : null,
        serialNumber: ofUsb('serial') ?? null,
        driver: (driven && driverOf(driven)) ?? null,
        permitted: tryOrUndefined(() => accessSync(node, constants.R_OK | constants.W_OK) ?? true) ?? false,
      },
    ];
  });
}

const filesIn = (folder: string) =>
  (tryOrUndefined(() => readdirSync(folder)) ?? [])
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => join(folder, name));

const targetOf = (file: string) => tryOrUndefined(() => realpathSync(file));

const attribute = (folder: string, name: string) =>
  tryOrUndefined(() => readFileSync(join(folder, name), 'utf8').trim());

const driverOf = (folder: string) => tryOrUndefined(() => basename(realpathSync(join(folder, 'driver'))));

function ancestorWith(folder: string, test: (folder: string) => unknown): string | undefined {
  if (test(folder)) return folder;
  return dirname(folder) === folder ? undefined : ancestorWith(dirname(folder), test);
}
