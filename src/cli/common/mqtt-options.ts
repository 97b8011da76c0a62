import type { Command } from 'commander';
import type { BrokerSettings } from '../../app/centre/broker.js';
import type { CentreSettings } from '../../app/centre/link.js';
import { PLATFORM_ID } from '../../app/centre/protocol.js';
import { InputError, messageOf, quoted } from '../../base/errors.js';
import { readText } from '../../base/files/text.js';

const PASSWORD_VARIABLE = 'PSDCTL_MQTT_PASSWORD';
const MOST_PEM_BYTES = 1024 * 1024;

export interface BrokerOptions {
  mqtt?: string;
  mqttUser?: string;
  mqttPasswordFile?: string;
  mqttCa?: string;
  mqttCert?: string;
  mqttKey?: string;
}

export interface CentreOptions extends BrokerOptions {
  mqttId?: string;
  mqttCommands?: boolean;
}

/** Adds the broker's flags. No flag takes the password itself, because `ps` would show it. */
export function addBrokerOptions(command: Command): Command {
  return command
    .option('--mqtt <url>', "the control centre's MQTT 5 broker: mqtt://HOST[:PORT], or mqtts:// for TLS")
    .option('--mqtt-user <name>', `log in as this user, with the password in ${PASSWORD_VARIABLE} or a file`)
    .option('--mqtt-password-file <file>', 'take the password from this file')
    .option('--mqtt-ca <file>', "trust this CA certificate for the broker, in place of Node's own list")
    .option('--mqtt-cert <file>', 'show this client certificate')
    .option('--mqtt-key <file>', "the client certificate's key");
}

export function addCentreOptions(command: Command): Command {
  return addBrokerOptions(command)
    .option('--mqtt-id <id>', "this platform's name in topics, which no other platform may share")
    .option('--mqtt-commands', 'accept hold and dwell commands from the broker');
}

/** Returns undefined if no --mqtt flag is given. */
export async function centreSettings(options: CentreOptions): Promise<CentreSettings | undefined> {
  if (!Object.keys(options).some((option) => option.startsWith('mqtt'))) return undefined;
  const broker = await brokerSettings(options);
  const { mqttId: platform, mqttCommands: commands = false } = options;
  if (platform !== undefined && PLATFORM_ID.test(platform)) return { broker, platform, commands };
  throw new InputError(
    platform === undefined ? 'the platform needs an id on the broker' : `${quoted(platform)} cannot be a platform's id`,
    'Give --mqtt-id up to 64 letters, digits, ".", "-" or "_", such as gwanghwamun-1.',
  );
}

export function checkPlatformIds(ids: readonly string[]): void {
  const wrong = ids.find((id) => !PLATFORM_ID.test(id));
  if (wrong !== undefined)
    throw new InputError(`${quoted(wrong)} cannot be a platform's id`, 'Give one that "psdctl watch" lists.');
}

export async function brokerSettings(options: BrokerOptions): Promise<BrokerSettings> {
  const address = parseAddress(options.mqtt);
  return { ...address, ...login(options), ...(await certificates(options, address.protocol)) };
}

/** No message here repeats the URL, which may have a password in it. */
function parseAddress(written: string | undefined): Pick<BrokerSettings, 'protocol' | 'host' | 'port'> {
  const form = 'Give --mqtt mqtt://HOST[:PORT], or mqtts://HOST[:PORT] for TLS.';
  if (written === undefined) throw new InputError('no broker is named', form);
  if (written.includes('@')) {
    const mend = `Use --mqtt-user, with the password in ${PASSWORD_VARIABLE} or --mqtt-password-file.`;
    throw new InputError("the broker's URL has a login in it, which anyone on this machine could read", mend);
  }
  const [, scheme = 'mqtt', bracketed, plain, port] =
    /^(?:(mqtts?):\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+))(?::([1-9]\d*))?\/?$/.exec(written.toLowerCase()) ?? [];
  const host = bracketed ?? plain;
  if (!host || Number(port) > 65_535) throw new InputError("the broker's URL is not understood", form);
  const secure = scheme === 'mqtts';
  return { protocol: secure ? 'mqtts' : 'mqtt', host, port: Number(port ?? (secure ? 8883 : 1883)) };
}

function login({ mqttUser: username, mqttPasswordFile: file }: BrokerOptions): Partial<BrokerSettings> {
  if (username === undefined) {
    if (file !== undefined) throw new InputError('there is a password but no user', 'Add --mqtt-user NAME.');
    return {};
  }
  if (file === undefined) return { username, password: process.env[PASSWORD_VARIABLE] };
  const password = readText(file, 4096).replace(/\n+$/, '');
  if (/^.+$/.test(password)) return { username, password };
  throw new InputError('this is not a password', 'Put the password alone on one line.', { file });
}

async function certificates(options: BrokerOptions, protocol: string): Promise<Partial<BrokerSettings>> {
  const { mqttCa, mqttCert, mqttKey } = options;
  if ((mqttCa ?? mqttCert ?? mqttKey) === undefined) return {};
  if (protocol !== 'mqtts') throw new InputError('certificates are for TLS', "Begin the broker's URL with mqtts://.");
  if ((mqttCert === undefined) !== (mqttKey === undefined)) {
    throw new InputError('a client certificate and its key go together', 'Give both --mqtt-cert and --mqtt-key.');
  }
  const { X509Certificate, createPrivateKey } = await import('node:crypto');
  const ca = readPem(mqttCa, 'a certificate', (pem) => new X509Certificate(pem));
  const cert = readPem(mqttCert, 'a certificate', (pem) => new X509Certificate(pem));
  const key = readPem(mqttKey, 'a key with no passphrase', (pem) => createPrivateKey({ key: pem, passphrase: '' }));
  if (cert && key && !new X509Certificate(cert).checkPrivateKey(createPrivateKey(key))) {
    throw new InputError('the key does not belong to the client certificate', 'Check --mqtt-cert and --mqtt-key.');
  }
  return { ca, cert, key };
}

function readPem(file: string | undefined, what: string, check: (pem: string) => unknown): string | undefined {
  if (file === undefined) return undefined;
  const pem = readText(file, MOST_PEM_BYTES);
  try {
    check(pem);
    return pem;
  } catch (error) {
    throw new InputError(`cannot use it: ${messageOf(error)}`, `Give ${what}, in PEM form.`, { file });
  }
}
