import { createSecretKey, type KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import { readText } from '../../base/files/text.js';

const VARIABLE = 'PSDCTL_LINK_KEY';
const MAKE_ONE = 'Make one with "openssl rand -hex 16 > link.key"';

/** Reads the door link's key from its file, or else from the environment. A KeyObject hides the key if it is logged. */
export function loadKey(keyFile: string | undefined, folder: string): KeyObject {
  const file = keyFile === undefined ? undefined : resolve(folder, keyFile);
  if (file !== undefined && !existsSync(file)) {
    throw new InputError("the door link's key file does not exist", `${MAKE_ONE}, or correct "keyFile".`, { file });
  }
  const written = file === undefined ? process.env[VARIABLE] : readText(file, 1024);
  if (written === undefined) {
    throw new InputError(
      'the door link has no key',
      `${MAKE_ONE} and give it "keyFile: link.key", or set ${VARIABLE}.`,
    );
  }
  // No message may quote what was written: a key with one digit wrong is still a secret.
  if (!/^[0-9a-f]{32}$/i.test(written.trim())) {
    const problem = `${file === undefined ? VARIABLE : "the door link's key"} is not 32 hexadecimal digits`;
    throw new InputError(problem, `${MAKE_ONE}.`, file === undefined ? undefined : { file });
  }
  return createSecretKey(Buffer.from(written.trim(), 'hex'));
}
