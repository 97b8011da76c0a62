import type { Command } from 'commander';
import { InputError } from '../../base/errors.js';
import { readText } from '../../base/files/text.js';
import type { Listen } from '../../base/web/access.js';

export interface WebOptions {
  listen?: string;
  tokenFile?: string;
}

/** Adds the flags of a command that serves a page. No flag takes the token itself, because `ps` would show it. */
export function addWebOptions(command: Command): Command {
  return command
    .option('--listen <address>', 'serve the page on this address, not 127.0.0.1; beyond loopback it needs a token')
    .option('--token-file <file>', "take the page's token from this file, rather than make a new one at each start");
}

export function listenOn(port: number, { listen, tokenFile }: WebOptions): Listen {
  return { port, host: listen, token: tokenFile === undefined ? undefined : readToken(tokenFile) };
}

function readToken(file: string): string {
  const token = readText(file, 1024).trim();
  if (/^[\w-]{16,256}$/.test(token)) return token;
  const mend = 'Give 16 to 256 letters, digits, "-" or "_". `openssl rand -hex 16` makes a good one.';
  throw new InputError('this is not a usable token', mend, { file });
}
